// A clip's warp markers and speed curve, as they lie on the timeline.
import { SpeedCurve, type SpeedPoint } from '../../../engine/dsp/resample/speed-curve.ts';
import { clamp } from '../../../engine/dsp/units.ts';
import { originOf } from '../../../engine/session/bends/kit.ts';
import { onceEach, playedAtTape } from '../../../engine/session/bends/maps.ts';
import { markerFramesOf } from '../../../engine/session/bends/warp.ts';
import { clipEnd } from '../../../engine/session/clips.ts';
import type { Clip } from '../../../engine/session/types.ts';
import type { Band } from '../paint/scene.ts';

/** Markers are picked up in a strip this high along the bottom of the clip. */
export const MARKER_HEIGHT = 9;
/** The top of the clip is this speed, its middle is 1 and its bottom is 0. */
const TOP_SPEED = 4;
const MARGIN_PIXELS = 4;

export const shownMarkersOf = onceEach((clip: Clip): number[] =>
  markerFramesOf(clip)
    .map(Math.round)
    .filter((frame) => frame >= clip.start && frame <= clipEnd(clip)),
);

/** From the clip's start on, where a point stands in for any that have been trimmed off. */
export const shownSpeedsOf = onceEach((clip: Clip): SpeedPoint[] => {
  const all = clip.speedCurve.map(({ at, speed }) => ({
    at: Math.round(originOf(clip) + playedAtTape(clip, at)),
    speed,
  }));
  const shown = all.filter(({ at }) => at >= clip.start);
  if (shown.length === all.length || shown[0]?.at === clip.start) return shown;
  return [{ at: clip.start, speed: new SpeedCurve(all).speedAt(clip.start) }, ...shown];
});

/** Below 1 the scale is even in speed, and above it in pitch. */
export function yOfSpeed(speed: number, { top, height }: Band): number {
  const share = speed <= 1 ? speed / 2 : Math.min(1, (1 + Math.log(speed) / Math.log(TOP_SPEED)) / 2);
  return top + MARGIN_PIXELS + (1 - share) * (height - 2 * MARGIN_PIXELS);
}

export function speedAtY(y: number, { top, height }: Band): number {
  const share = clamp(1 - (y - top - MARGIN_PIXELS) / (height - 2 * MARGIN_PIXELS), 0, 1);
  return share <= 0.5 ? 2 * share : TOP_SPEED ** (2 * share - 1);
}
