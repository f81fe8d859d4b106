// Sums over runs of doubles.
import { Doubles } from './support/doubles';

/**
 * target[i] = Σ weights[k] × source[i + direction × k], added in the order of k. That is a correlation for a
 * direction of 1, and a filter for -1. It is quickest where `count` is a multiple of 12.
 */
export function slidingSums(
  target: usize,
  source: usize,
  count: i32,
  weights: usize,
  weightCount: i32,
  direction: i32,
): void {
  const end = (<usize>count) << 3;
  const weightsEnd = weights + ((<usize>weightCount) << 3);
  const stride = <usize>(direction << 3);
  let at: usize = 0;
  for (; at + 96 <= end; at += 96) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    for (let next = weights, from = source + at; next < weightsEnd; next += 8, from += stride) {
      const weight = v128.load64_splat(next);
      a = Doubles.mulAdd(weight, v128.load(from), a);
      b = Doubles.mulAdd(weight, v128.load(from, 16), b);
      c = Doubles.mulAdd(weight, v128.load(from, 32), c);
      d = Doubles.mulAdd(weight, v128.load(from, 48), d);
      e = Doubles.mulAdd(weight, v128.load(from, 64), e);
      f = Doubles.mulAdd(weight, v128.load(from, 80), f);
    }
    v128.store(target + at, a);
    v128.store(target + at, b, 16);
    v128.store(target + at, c, 32);
    v128.store(target + at, d, 48);
    v128.store(target + at, e, 64);
    v128.store(target + at, f, 80);
  }
  for (; at < end; at += 8) {
    let sum: f64 = 0;
    for (let next = weights, from = source + at; next < weightsEnd; next += 8, from += stride)
      sum += load<f64>(next) * load<f64>(from);
    store<f64>(target + at, sum);
  }
}

/** target[i] = Σ taps[k] × source[factor × i + k]. `tapCount` is a multiple of 8. */
export function decimateDoubles(
  target: usize,
  source: usize,
  count: i32,
  taps: usize,
  tapCount: i32,
  factor: i32,
): void {
  for (
    const end = target + ((<usize>count) << 3);
    target < end;
    target += 8, source += (<usize>factor) << 3
  ) {
    let early = f64x2.splat(0);
    let late = early;
    for (let at: usize = 0; at < (<usize>tapCount) << 3; at += 64) {
      const tap = taps + at;
      const from = source + at;
      early = f64x2.add(
        early,
        Doubles.dot(v128.load(tap), v128.load(from), v128.load(tap, 16), v128.load(from, 16)),
      );
      late = f64x2.add(
        late,
        Doubles.dot(v128.load(tap, 32), v128.load(from, 32), v128.load(tap, 48), v128.load(from, 48)),
      );
    }
    store<f64>(target, Doubles.sum(f64x2.add(early, late)));
  }
}

/** The sum of the magnitudes, each counted up to `limit`. */
export function sumOfLimitedSizes(source: usize, count: i32, limit: f64): f64 {
  const end = source + ((<usize>count) << 3);
  const limits = f64x2.splat(limit);
  let early = f64x2.splat(0);
  let late = early;
  for (; source + 32 <= end; source += 32) {
    early = f64x2.add(early, f64x2.pmin(f64x2.abs(v128.load(source)), limits));
    late = f64x2.add(late, f64x2.pmin(f64x2.abs(v128.load(source, 16)), limits));
  }
  let sum = Doubles.sum(f64x2.add(early, late));
  for (; source < end; source += 8) sum += min(abs(load<f64>(source)), limit);
  return sum;
}

/** Turns 32-bit samples into doubles. */
export function widen(target: usize, source: usize, count: i32): void {
  const end = source + ((<usize>count) << 2);
  for (; source + 16 <= end; source += 16, target += 32) {
    v128.store(target, Doubles.loadPair(source));
    v128.store(target, Doubles.loadPair(source + 8), 16);
  }
  for (; source < end; source += 4, target += 8) store<f64>(target, load<f32>(source));
}
