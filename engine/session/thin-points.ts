import type { AutomationPoint } from './types.ts';

/** Drops the points that lie within `tolerance` of a straight line between those that are kept (Ramer, Douglas and Peucker). */
export function thinPoints(
  points: readonly AutomationPoint[],
  heightOf: (value: number) => number,
  tolerance: number,
): AutomationPoint[] {
  const kept = new Set([0, points.length - 1]);
  const spans = [[0, points.length - 1]];
  for (let span = spans.pop(); span; span = spans.pop()) {
    const [first, last] = span.map((index) => points[index]);
    let [worst, worstError] = [-1, tolerance];
    for (let index = span[0] + 1; index < span[1]; index++) {
      const { at, value } = points[index];
      const onLine = first.value + ((last.value - first.value) * (at - first.at)) / (last.at - first.at);
      const error = Math.abs(heightOf(value) - heightOf(onLine));
      if (error > worstError) [worst, worstError] = [index, error];
    }
    if (worst < 0) continue;
    kept.add(worst);
    spans.push([span[0], worst], [worst, span[1]]);
  }
  return points.filter((_, index) => kept.has(index));
}
