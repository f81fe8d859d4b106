import { areInStep, clipEnd, cropClip } from '../../engine/session/clips.ts';
import type { Clip, FrameRange, Track } from '../../engine/session/types.ts';

/** The parts of a take that its track plays. */
export function piecesInUse(track: Track, take: Clip): Clip[] {
  return track.clips
    .filter((clip) => areInStep(take, clip))
    .flatMap((clip) => cropClip(take, { start: clip.start, end: clipEnd(clip) }) ?? []);
}

/** The take after the one that a track plays in a range, or before it, among those that have audio there. */
export function neighbourTake(track: Track, range: FrameRange, direction: -1 | 1): Clip | undefined {
  const middle = (range.start + range.end) / 2;
  const covers = (clip: Clip): boolean => clip.start <= middle && middle < clipEnd(clip);
  const takes = track.takes.filter(covers);
  const playing = track.clips.findLast(covers);
  const index = takes.findIndex((take) => playing && areInStep(take, playing));
  return takes.at(index < 0 ? Math.min(0, direction) : (index + direction) % takes.length);
}
