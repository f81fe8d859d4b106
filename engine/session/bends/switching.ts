// Making a clip follow the tempo, or stop, without moving any of its sound. `span` covers it and its edit group.
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import { repeats } from '../clips.ts';
import { clipTiming } from '../schema.ts';
import type { Clip, FrameRange, Session } from '../types.ts';
import { paceFor } from './follow.ts';
import { originOf } from './kit.ts';
import { cornersOf, ownAtPlayed, tapeAtPlayed } from './maps.ts';
import { NO_BENDS, type WarpMarker } from './types.ts';
import { checkedWarp, tidyFrame } from './warp.ts';

/** A ramp that becomes markers keeps time to within this. */
const BAKING_SECONDS = 0.0002;

/** Markers that put the tape where it is now heard, once its pace is `pace`. */
function warpUnder(clip: Clip, pace: Clip['pace'], end: number, sampleRate: number): WarpMarker[] {
  const tolerance = BAKING_SECONDS * sampleRate;
  const corners = [...cornersOf(clip, tolerance), ...cornersOf({ ...clip, warp: [], pace }, tolerance), end];
  const warp = corners
    .sort((first, second) => first - second)
    .filter((played, index) => played > (corners[index - 1] ?? 0) + 1)
    .map((played) => ({
      source: tidyFrame(tapeAtPlayed(clip, played)),
      at: tidyFrame(ownAtPlayed({ pace }, played) / clip.stretch),
    }));
  return checkedWarp(clip, warp);
}

/** It sounds as it did. Where the tempo varies that takes markers, which say where in the sound its beats are. */
export function startFollowing(clip: Clip, span: FrameRange, session: Session): Clip {
  const map = tempoMapOf(session);
  const bpm = map.bpmAtBeat(map.beatNear(span.start));
  if (repeats(clip) || clip.length === 0) return { ...clip, bpm };
  const start = Math.max(span.start, originOf(clip));
  const pace = paceFor(bpm, start - originOf(clip), start, span.end, session);
  if (pace.length === 0 && clip.pace.length === 0) return { ...clip, bpm };
  return { ...clip, bpm, pace, warp: warpUnder(clip, pace, span.end - originOf(clip), session.sampleRate) };
}

/** It sounds as it did. Its pace becomes a stretch, or where that varies, markers. */
export function stopFollowing(clip: Clip, span: FrameRange, { sampleRate }: Session): Clip {
  const free = { ...clip, bpm: null, pace: NO_BENDS.pace };
  if (clip.pace.length === 0) return free;
  const stretch = clip.stretch / clip.pace[0].rate;
  if (clip.pace.length === 1 && clipTiming.stretch.safeParse(stretch).success)
    return { ...free, stretch, stretchMode: 'studio' };
  return { ...free, warp: warpUnder(clip, free.pace, span.end - originOf(clip), sampleRate) };
}
