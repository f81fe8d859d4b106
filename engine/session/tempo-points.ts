// The points of the tempo map, of which the first tempo and metre are one, and the edits that change them.
import { tempoMapOf, type Timing } from '../tempo/tempo-map.ts';
import type { Metre, Tempo, TempoChange } from '../tempo/types.ts';
import type { Edit } from './edits/types.ts';

export type TempoSettings = Partial<Pick<Tempo, 'bpm' | keyof Metre>>;

export const pointsOf = ({ changes = [], ...first }: Tempo): TempoChange[] => [
  { beat: 0, ...first },
  ...changes,
];

export const hasMetre = ({ beatsPerBar, beatUnit }: TempoSettings): boolean =>
  (beatsPerBar ?? beatUnit) !== undefined;

/** The edit that makes `change` of a point. */
export function pointEdit({ beat: replaces }: TempoChange, change: TempoChange): Edit {
  const { bpm, beatsPerBar, beatUnit } = change;
  if (replaces === 0) return { type: 'setTempo', changes: { bpm, beatsPerBar, beatUnit } };
  return { type: 'setTempoChange', change, replaces };
}

function pointInForce(timing: Timing, frame: number, isMetre: boolean): TempoChange {
  const beat = Math.max(0, tempoMapOf(timing).beatNear(Math.round(frame)));
  return pointsOf(timing.tempo).findLast(
    (point) => point.beat <= beat && (isMetre ? hasMetre(point) : point.bpm !== undefined),
  ) as TempoChange;
}

/** The tempo and the metre that were last stated at or before a frame. */
export function statedAt(timing: Timing, frame: number): Required<TempoSettings> {
  const { beatsPerBar, beatUnit } = tempoMapOf(timing).metreAt(pointInForce(timing, frame, true).beat);
  return { bpm: pointInForce(timing, frame, false).bpm ?? timing.tempo.bpm, beatsPerBar, beatUnit };
}

/** Changes one of those where it was stated. */
export function editInForce(timing: Timing, frame: number, settings: TempoSettings): Edit {
  const point = pointInForce(timing, frame, hasMetre(settings));
  return point.beat === 0
    ? { type: 'setTempo', changes: settings }
    : pointEdit(point, { ...point, ...settings });
}
