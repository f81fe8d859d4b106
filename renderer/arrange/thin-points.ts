import type { AutomationPoint } from '../../engine/session/types.ts';

/** Drops the points that lie within `tolerance` of a straight line between those that are kept. */
export function thinPoints(
  points: readonly AutomationPoint[],
  heightOf: (value: number) => number,
  tolerance: number,
): AutomationPoint[] {
  if (points.length <= 2) return [...points];
  const [first, last] = [points[0], points[points.length - 1]];
  const errors = points.map(({ at, value }) => {
    const onLine = first.value + ((last.value - first.value) * (at - first.at)) / (last.at - first.at);
    return Math.abs(heightOf(value) - heightOf(onLine));
  });
  const worst = errors.indexOf(Math.max(...errors));
  if (errors[worst] <= tolerance) return [first, last];
  const thinned = (part: readonly AutomationPoint[]): AutomationPoint[] =>
    thinPoints(part, heightOf, tolerance);
  return [...thinned(points.slice(0, worst + 1)), ...thinned(points.slice(worst)).slice(1)];
}
