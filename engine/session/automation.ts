import { curveSegment } from '../dsp/envelopes/shapes.ts';
import type { AutomationPoint, FrameRange } from './types.ts';

/** How many points lie at or before `frame`. */
export function countPointsUpTo(points: readonly AutomationPoint[], frame: number): number {
  let low = 0;
  let high = points.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (points[middle].at <= frame) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A lane's value at a frame. It holds its first value before the first point, and its last after the last. */
export function automationValueAt(points: readonly AutomationPoint[], frame: number): number {
  const count = countPointsUpTo(points, frame);
  if (count === 0) return points[0].value;
  const from = points[count - 1];
  if (count === points.length) return from.value;
  const to = points[count];
  const position = (frame - from.at) / (to.at - from.at);
  return curveSegment(from.value, to.value, position, from.curve);
}

const heldLanes = new WeakMap<readonly AutomationPoint[], AutomationPoint[]>();

/** A switch holds until its next point. This gives that shape as points: off or on, with a step at each change. */
export function heldPoints(points: readonly AutomationPoint[]): AutomationPoint[] {
  const stateOf = ({ value }: AutomationPoint): number => Number(value >= 0.5);
  const held =
    heldLanes.get(points) ??
    points.flatMap((point, index) => {
      const [before, here] = [points[index - 1] ?? point, { at: point.at, value: stateOf(point), curve: 0 }];
      const needsStep = before.at !== point.at && stateOf(before) !== here.value;
      return needsStep ? [{ ...here, value: stateOf(before) }, here] : [here];
    });
  heldLanes.set(points, held);
  return held;
}

/** Adds a point that leaves the lane's shape as it is. */
export function pinAt(points: readonly AutomationPoint[], at: number): AutomationPoint[] {
  const count = countPointsUpTo(points, at);
  if (points.length === 0 || points[count - 1]?.at === at) return [...points];
  const pin = { at, value: automationValueAt(points, at), curve: 0 };
  const pinned = [...points.slice(0, count), pin, ...points.slice(count)];
  if (count > 0 && count < points.length) {
    // Any part of an exponential segment is one too, with its share of the curve.
    const from = points[count - 1];
    const share = (at - from.at) / (points[count].at - from.at);
    pinned[count - 1] = { ...from, curve: from.curve * share };
    pin.curve = from.curve * (1 - share);
  }
  return pinned;
}

/** Sets the lane's value at a frame, with a new point if there is none. */
export function withPoint(
  points: readonly AutomationPoint[],
  at: number,
  value: number,
): { points: AutomationPoint[]; index: number } {
  const pinned = points.length > 0 ? pinAt(points, at) : [{ at, value, curve: 0 }];
  const index = countPointsUpTo(pinned, at) - 1;
  pinned[index] = { ...pinned[index], value };
  return { points: pinned, index };
}

/** Puts `replacement` between `start` and `end`, and leaves the lane's shape outside them as it is. */
export function replaceWithin(
  points: readonly AutomationPoint[],
  { start, end }: FrameRange,
  replacement: readonly AutomationPoint[],
): AutomationPoint[] {
  const pinned = pinAt(pinAt(points, start), end);
  const before = pinned.slice(0, pinned.findIndex(({ at }) => at === start) + 1);
  const after = pinned.slice(
    Math.max(
      0,
      pinned.findLastIndex(({ at }) => at === end),
    ),
  );
  const joined = [...before, ...replacement, ...after];
  return joined.filter(
    (point, index) => point.at !== joined[index + 1]?.at || point.value !== joined[index + 1].value,
  );
}
