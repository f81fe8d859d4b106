// Another program's tempo map as ours.
import { WavedeskError } from '../errors.ts';
import { LIMITS } from '../session/schema.ts';
import { withChanges } from '../tempo/changes.ts';
import {
  BEAT_UNITS,
  BPM_RANGE,
  TICKS_PER_QUARTER,
  type Metre,
  type Tempo,
  type TempoChange,
} from '../tempo/types.ts';
import type { Report } from './report.ts';

/** A point of an envelope of tempo. Two on one beat are the two sides of a step. */
export interface TempoPoint {
  readonly beat: number;
  readonly bpm: number;
  /** It ramps to the next point, by the same amount on each beat. */
  readonly isRamp: boolean;
}

export type MetrePoint = Metre & { readonly beat: number };

export function checkedBpm(bpm: number): number {
  if (bpm > 0 && bpm < Infinity) return bpm;
  throw new WavedeskError(`The project's tempo must be above 0, not ${bpm}.`);
}

/** The mean tempo, over time, of a ramp that goes by the same amount on each beat. */
export const meanBpmOf = (from: number, to: number): number =>
  from === to ? from : (to - from) / Math.log(to / from);

/** For a beat that was worked out from rounded seconds. */
export function onTick(beat: number): number {
  const tick = Math.round(beat * TICKS_PER_QUARTER) / TICKS_PER_QUARTER;
  return Math.abs(tick - beat) < 1e-5 ? tick : beat;
}

/** The points of each list are in order, and the first of each holds from the start. What changes nothing is left out. */
export function tempoFrom(points: readonly TempoPoint[], metres: readonly MetrePoint[]): Tempo {
  const changes: TempoChange[] = [];
  for (const [index, { beat, bpm, isRamp }] of points.entries()) {
    const [before = points[0], last, next] = [points[index - 1], changes.at(-1), points[index + 1]];
    const leavesRamp = isRamp && next && next.bpm !== bpm && next.beat > beat;
    if (last?.beat === beat)
      changes[changes.length - 1] = { ...last, bpm, rampBpm: last.rampBpm ?? last.bpm };
    else if (bpm !== before.bpm || leavesRamp)
      changes.push({ beat, bpm, ramp: before.isRamp && bpm !== before.bpm && beat > before.beat });
  }
  const { beat: _beat, ...first } = metres[0];
  const differing = metres.filter((metre, index) => {
    const before = metres[index - 1];
    const bars = before && ((metre.beat - before.beat) * before.beatUnit) / (4 * before.beatsPerBar);
    return (
      before &&
      (metre.beatsPerBar !== before.beatsPerBar ||
        metre.beatUnit !== before.beatUnit ||
        !Number.isInteger(bars))
    );
  });
  return withChanges({ bpm: points[0].bpm, ...first }, [...changes, ...differing]);
}

/** As much of a tempo map as a session can hold. */
export function heldTempo({ changes = [], ...first }: Tempo, report: Report): Tempo {
  const held = <Point extends Partial<TempoChange>>(point: Point): Point => {
    const { bpm, rampBpm, beatsPerBar, beatUnit } = point;
    const inRange = (value: number): number => report.within(value, BPM_RANGE, 'The tempo', `${value} bpm`);
    return {
      ...point,
      ...(bpm !== undefined && { bpm: inRange(bpm) }),
      ...(rampBpm !== undefined && { rampBpm: inRange(rampBpm) }),
      ...(beatsPerBar !== undefined && {
        beatsPerBar: report.within(
          Math.round(beatsPerBar),
          { min: 1, max: 64 },
          'The bar',
          `${beatsPerBar} beats`,
        ),
      }),
      ...(beatUnit !== undefined && { beatUnit: BEAT_UNITS.find((unit) => unit >= beatUnit) ?? 32 }),
    };
  };
  const kept = changes.filter(({ beat }) => beat <= LIMITS.beat).slice(0, LIMITS.tempoChanges);
  if (kept.length < changes.length) report.add(`The tempo map was cut to its first ${kept.length} changes`);
  return withChanges(held(first), kept.map(held));
}
