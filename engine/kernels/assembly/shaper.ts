// Waveshaping, two samples at a time. Both kernels may read and write one sample past `frames`.
// `frames` is at least 1: the loops test at their end, because only then does V8 hoist constants out of them.
import { Curves } from './support/curves';
import { Doubles } from './support/doubles';

/** Between samples closer than this, a difference of areas is mostly rounding error. */
const CLOSEST = 1e-6;

export function shapePlain(target: usize, source: usize, frames: i32, shape: i32, table: usize): void {
  const end = (<usize>frames) << 2;
  let at: usize = 0;
  do {
    Doubles.storePair(target + at, Curves.value(shape, table, Doubles.loadPair(source + at)));
    at += 8;
  } while (at < end);
}

/** Gives the mean of the curve between each sample and the one before it. It cannot work in place. */
export function shapeAntialiased(
  target: usize,
  source: usize,
  frames: i32,
  shape: i32,
  table: usize,
  previous: f64,
): void {
  const end = (<usize>frames) << 2;
  let earlier = f64x2.splat(previous);
  let earlierAreas = earlier;
  let hasEarlierAreas = false;
  let at: usize = 0;
  do {
    const samples = Doubles.loadPair(source + at);
    const before = Doubles.straddle(earlier, samples);
    const distances = f64x2.sub(samples, before);
    const areClose = f64x2.lt(f64x2.abs(distances), f64x2.splat(CLOSEST));
    let means = distances;
    if (i64x2.all_true(areClose)) {
      hasEarlierAreas = false;
    } else {
      if (!hasEarlierAreas) earlierAreas = Curves.area(shape, table, earlier);
      const areas = Curves.area(shape, table, samples);
      means = f64x2.div(f64x2.sub(areas, Doubles.straddle(earlierAreas, areas)), distances);
      earlierAreas = areas;
      hasEarlierAreas = true;
    }
    if (v128.any_true(areClose)) {
      const midpoints = f64x2.mul(f64x2.add(samples, before), f64x2.splat(0.5));
      means = v128.bitselect(Curves.value(shape, table, midpoints), means, areClose);
    }
    Doubles.storePair(target + at, means);
    earlier = samples;
    at += 8;
  } while (at < end);
}
