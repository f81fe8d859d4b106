// How the points of the tempo map read on the ruler, and where they can be moved to.
import { clamp } from '../../../engine/dsp/units.ts';
import { hasMetre, pointsOf } from '../../../engine/session/tempo-points.ts';
import { tempoMapOf, type Timing } from '../../../engine/tempo/tempo-map.ts';
import { BPM_RANGE, type TempoChange } from '../../../engine/tempo/types.ts';

export const bpmText = (bpm: number): string => String(Number(bpm.toFixed(2)));

/** Such as `↘ 90 · 3/4`. */
export function pointText(timing: Timing, point: TempoChange): string {
  const { bpm, ramp, rampBpm = bpm ?? 0, beat } = point;
  const { beatsPerBar, beatUnit } = tempoMapOf(timing).metreAt(beat);
  const before = pointsOf(timing.tempo).findLast((other) => other.beat < beat && other.bpm !== undefined);
  const arrow = ramp ? (rampBpm < (before?.bpm ?? 0) ? '↘ ' : '↗ ') : '';
  const reached = ramp && rampBpm !== bpm ? `${bpmText(rampBpm)}, ` : '';
  return [
    bpm !== undefined && arrow + reached + bpmText(bpm),
    hasMetre(point) && `${beatsPerBar}/${beatUnit}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function withBpm(point: TempoChange, bpm: number): TempoChange {
  return { ...point, bpm: Number(clamp(bpm, BPM_RANGE.min, BPM_RANGE.max).toFixed(3)) };
}

/**
 * The nearest beat to `wanted` that a point can move to, between its neighbours: a bar line for a change of metre, and
 * otherwise a beat of the metre, or with `isFine` a quarter of one.
 */
export function landingOf(timing: Timing, point: TempoChange, wanted: number, isFine = false): number {
  const points = pointsOf(timing.tempo);
  const index = points.findIndex(({ beat }) => beat === point.beat);
  const [low, high] = [points[index - 1].beat, points[index + 1]?.beat ?? Infinity];
  const metre = tempoMapOf(timing).metreAt(low);
  const step = stepOf(timing, point, isFine);
  const steps = (beat: number): number => (beat - metre.beat) / step;
  const [first, last] = [Math.floor(steps(low) + 1e-9) + 1, Math.ceil(steps(high) - 1e-9) - 1];
  return first > last ? point.beat : metre.beat + clamp(Math.round(steps(wanted)), first, last) * step;
}

/** How many beats a point moves at a time. */
export function stepOf(timing: Timing, point: TempoChange, isFine = false): number {
  const { barBeats, countBeats } = tempoMapOf(timing).metreAt(point.beat - 1e-6);
  if (hasMetre(point)) return isFine ? countBeats : barBeats;
  return isFine ? countBeats / 4 : countBeats;
}
