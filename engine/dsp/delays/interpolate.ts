/** The cubic through four neighbouring samples, `fraction` of the way from `here` to `next`. It never adds gain. */
export function cubicInterpolate(
  before: number,
  here: number,
  next: number,
  after: number,
  fraction: number,
): number {
  const square = (before + next) / 2 - here;
  const cube = (after - before) / 6 + (here - next) / 2;
  return here + fraction * (next - here - square - cube + fraction * (square + fraction * cube));
}
