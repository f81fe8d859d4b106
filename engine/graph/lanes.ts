import type { AutomationPoint } from '../session/types.ts';

/** Where each figure of a point lies in a lane's `figures`. */
export const [AT, VALUE, CURVE, POINT_FIGURES] = Array(4).keys();

/** Automation points in shared memory, so that a plan reaches another thread without them being copied. */
export interface Lane {
  /** Tells lanes apart, also once they have crossed to another thread. */
  readonly serial: number;
  readonly lowest: number;
  readonly highest: number;
  readonly figures: Float64Array;
}

export interface ControlPlan {
  readonly value: number;
  /** When not null, this replaces `value`. */
  readonly lane: Lane | null;
}

export const constant = (value: number): ControlPlan => ({ value, lane: null });

const lanes = new WeakMap<readonly AutomationPoint[], Lane>();
let laneCount = 0;

/** Points that an edit has not touched keep their lane. There must be at least one. */
export function laneOf(points: readonly AutomationPoint[]): Lane {
  const known = lanes.get(points);
  if (known) return known;
  const figures = new Float64Array(new SharedArrayBuffer(8 * POINT_FIGURES * points.length));
  let [lowest, highest] = [Infinity, -Infinity];
  points.forEach(({ at, value, curve }, index) => {
    figures[index * POINT_FIGURES + AT] = at;
    figures[index * POINT_FIGURES + VALUE] = value;
    figures[index * POINT_FIGURES + CURVE] = curve;
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
  });
  const lane = { serial: ++laneCount, lowest, highest, figures };
  lanes.set(points, lane);
  return lane;
}
