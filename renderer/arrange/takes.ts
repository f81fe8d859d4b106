import { areInStep, clipEnd, cropClip } from '../../engine/session/clips.ts';
import type { Clip, Track } from '../../engine/session/types.ts';

/** The parts of a take that its track plays. */
export function piecesInUse(track: Track, take: Clip): Clip[] {
  return track.clips
    .filter((clip) => areInStep(take, clip))
    .flatMap((clip) => cropClip(take, { start: clip.start, end: clipEnd(clip) }) ?? []);
}
