import type { ModulatedRange } from '../modulators/modulated-value.ts';
import type { AutomationPoint } from '../session/types.ts';

/** Where each figure of a point lies in a lane's `figures`. */
export const [AT, VALUE, CURVE, POINT_FIGURES] = Array(4).keys();

/** Automation points in shared memory, so that a plan reaches another thread without them being copied. */
export interface PointLane {
  /** Tells lanes apart, also once they have crossed to another thread. */
  readonly serial: number;
  readonly lowest: number;
  readonly highest: number;
  readonly figures: Float64Array;
}

/** A parameter's own value or automation, with modulators added. */
export interface ModulatedLane {
  /** Differs once anything that shapes it does. */
  readonly serial: string;
  readonly lowest: number;
  readonly highest: number;
  /** When not null, this replaces `value`. */
  readonly base: PointLane | null;
  readonly value: number;
  readonly range: ModulatedRange;
  readonly terms: readonly { readonly key: string; readonly depth: number }[];
  /** Whether a follower has a part in it. */
  readonly followsSound: boolean;
}

/** Whatever moves a parameter along the timeline. */
export type Lane = PointLane | ModulatedLane;

export const isModulated = (lane: Lane): lane is ModulatedLane => 'terms' in lane;

export interface ControlPlan {
  readonly value: number;
  /** When not null, this replaces `value`. */
  readonly lane: Lane | null;
}

export const constant = (value: number): ControlPlan => ({ value, lane: null });

const lanes = new WeakMap<readonly AutomationPoint[], PointLane>();
let laneCount = 0;

/** Points that an edit has not touched keep their lane. There must be at least one. */
export function laneOf(points: readonly AutomationPoint[]): PointLane {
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
