// Warp markers, as they are seen and moved on the timeline.
import { TimeMap } from '../../dsp/stretch/time-map.ts';
import { WavedeskError } from '../../errors.ts';
import { clipName } from '../clips.ts';
import type { Clip, FrameRange } from '../types.ts';
import { originOf } from './kit.ts';
import { ownAtPlayed, playedAtTape, tapeAtPlayed, warpMapOf } from './maps.ts';
import { BEND_LIMITS, isSoundWarp } from './schema.ts';
import type { WarpMarker } from './types.ts';

/** The sound that is heard at the timeline's frame `from` is to be heard at `to`. */
export interface Pin {
  readonly from: number;
  readonly to: number;
}

/** A pin this near to a marker means that marker. */
const SAME_FRAMES = 1;

/** Enough for any sound, and short in a file. */
export const tidyFrame = (frame: number): number => Math.round(frame * 1000) / 1000;

/** Where on the timeline each of a clip's markers is. Some may lie outside it. */
export const markerFramesOf = (clip: Clip): number[] =>
  clip.warp.map(({ source }) => originOf(clip) + playedAtTape(clip, source));

export function checkedWarp(clip: Clip, warp: WarpMarker[]): WarpMarker[] {
  const { points, slope } = BEND_LIMITS;
  if (warp.length > points) throw new WavedeskError(`A clip can hold at most ${points} warp markers.`);
  if (isSoundWarp(warp)) return warp;
  throw new WavedeskError(
    `"${clipName(clip)}" cannot be warped so: markers keep their order, and the sound between two lasts from 1/${slope} to ${slope} times as long.`,
  );
}

/**
 * A clip's markers with one at each pin, which are in order. Those between two pins go along. The markers outside them,
 * or else the ends of `span`, stay where they are.
 */
export function pinned(clip: Clip, given: readonly Pin[], span: FrameRange): WarpMarker[] {
  const origin = originOf(clip);
  const frames = markerFramesOf(clip);
  const pins = given.filter(({ from }) => from > origin);
  if (pins.length === 0) return clip.warp;
  const [first, last] = [pins[0], pins[pins.length - 1]];
  const holding = (frame: number): Pin => ({ from: frame, to: frame });
  if (first.from !== first.to) {
    const marker = frames.findLast((frame) => frame < first.from - SAME_FRAMES) ?? origin;
    pins.unshift(holding(span.start < first.from - SAME_FRAMES ? Math.max(marker, span.start) : marker));
  }
  if (last.from !== last.to) {
    const marker = frames.find((frame) => frame > last.from + SAME_FRAMES) ?? Infinity;
    const bound = span.end > last.from + SAME_FRAMES ? Math.min(marker, span.end) : marker;
    pins.push(bound < Infinity ? holding(bound) : { from: last.from + 1e12, to: last.to + 1e12 });
  }
  if (
    pins.some(({ from, to }, index) => index > 0 && !(from > pins[index - 1].from && to > pins[index - 1].to))
  )
    throw new WavedeskError('A warp marker cannot pass another, or an end of its clip.');

  const moves =
    pins.length > 1 && new TimeMap(pins.map(({ from, to }) => ({ inputFrame: from, outputFrame: to })));
  const atOf = (frame: number): number => tidyFrame(ownAtPlayed(clip, frame - origin) / clip.stretch);
  const markers = [...clip.warp];
  let next = 0;
  for (const { from, to } of pins) {
    for (; frames[next] < from - SAME_FRAMES; next++)
      if (moves && frames[next] > pins[0].from)
        markers[next] = { source: markers[next].source, at: atOf(moves.outputAt(frames[next])) };
    if (frames[next] <= from + SAME_FRAMES) {
      if (from !== to) markers[next] = { source: markers[next].source, at: atOf(to) };
      next++;
    } else if (from > origin && from < 1e12)
      markers.push({ source: tidyFrame(tapeAtPlayed(clip, from - origin)), at: atOf(to) });
  }
  return checkedWarp(
    clip,
    markers.sort((earlier, later) => earlier.source - later.source),
  );
}

/** The markers of the same sound played backwards. `ownFrames` is its whole length, at its own tempo. */
export function mirroredWarp({ warp, stretch }: Clip, ownFrames: number): WarpMarker[] {
  if (warp.length === 0) return warp;
  const end = { source: warpMapOf(warp).inputAt(ownFrames / stretch), at: ownFrames / stretch };
  return [{ source: 0, at: 0 }, ...warp]
    .filter(({ source }) => source < end.source - SAME_FRAMES)
    .map(({ source, at }) => ({ source: tidyFrame(end.source - source), at: tidyFrame(end.at - at) }))
    .reverse();
}
