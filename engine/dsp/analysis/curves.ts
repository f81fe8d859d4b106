import { WavedeskError } from '../../errors.ts';

/** The height at `x` of straight lines through some points, whose `xs` rise. It is level beyond the ends. */
export function interpolatePoints(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  if (xs.length === 0 || xs.length !== ys.length)
    throw new WavedeskError('xs and ys must be equally long, and not empty.');
  let low = 0;
  let high = xs.length - 1;
  if (x <= xs[low]) return ys[low];
  if (x >= xs[high]) return ys[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= x) low = middle;
    else high = middle;
  }
  return ys[low] + ((ys[high] - ys[low]) * (x - xs[low])) / (xs[high] - xs[low]);
}
