/** Helpers for pairs of doubles. They are methods because only a method may carry `@inline` in TypeScript. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
export class Doubles {
  /** Two neighbouring 32-bit samples. */
  @inline static loadPair(address: usize): v128 {
    return f64x2.promote_low_f32x4(v128.load64_zero(address));
  }

  @inline static storePair(address: usize, values: v128): void {
    v128.store64_lane(address, f32x4.demote_f64x2_zero(values), 0);
  }

  /** One 32-bit sample from each of two channels. */
  @inline static loadFrame(left: usize, right: usize): v128 {
    return f64x2.promote_low_f32x4(v128.load32_lane(right, v128.load32_zero(left), 1));
  }

  @inline static storeFrame(left: usize, right: usize, values: v128): void {
    const singles = f32x4.demote_f64x2_zero(values);
    v128.store32_lane(left, singles, 0);
    v128.store32_lane(right, singles, 1);
  }

  /** The double at `index` of a table, in both lanes. */
  @inline static at(table: usize, index: i32): v128 {
    return v128.load64_splat(table + ((<usize>index) << 3));
  }

  /** a * b + c */
  @inline static mulAdd(a: v128, b: v128, c: v128): v128 {
    return f64x2.add(f64x2.mul(a, b), c);
  }

  /** a * b + c * d */
  @inline static dot(a: v128, b: v128, c: v128, d: v128): v128 {
    return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
  }

  /** One step of Horner's rule. */
  @inline static horner(sum: v128, x: v128, coefficient: f64): v128 {
    return f64x2.add(f64x2.mul(sum, x), f64x2.splat(coefficient));
  }

  /** `share` of the way from `from` to `to`. */
  @inline static towards(from: v128, to: v128, share: v128): v128 {
    return f64x2.add(from, f64x2.mul(share, f64x2.sub(to, from)));
  }

  /** What storing in 32 bits would leave. */
  @inline static rounded(values: v128): v128 {
    return f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero(values));
  }

  @inline static sum(values: v128): f64 {
    return f64x2.extract_lane(values, 0) + f64x2.extract_lane(values, 1);
  }

  /** One double from each of two places. */
  @inline static gather(first: usize, second: usize): v128 {
    return v128.load64_lane(second, v128.load64_zero(first), 1);
  }

  @inline static storeEight(address: usize, a: v128, b: v128, c: v128, d: v128): void {
    v128.store(address, a);
    v128.store(address, b, 16);
    v128.store(address, c, 32);
    v128.store(address, d, 48);
  }

  /** The second lane of `earlier`, then the first lane of `later`. */
  @inline static straddle(earlier: v128, later: v128): v128 {
    return v128.shuffle<f64>(earlier, later, 1, 2);
  }

  /** With 0 in place of a lane that is more than 500 dB down. */
  @inline static flushed(values: v128): v128 {
    return v128.andnot(values, f64x2.lt(f64x2.abs(values), f64x2.splat(1e-25)));
  }

  /** A mask of the lanes that are more than 500 dB down, and so on their way to being denormal. */
  @inline static vanishing(first: v128, second: v128): v128 {
    return f64x2.lt(f64x2.add(f64x2.abs(first), f64x2.abs(second)), f64x2.splat(1e-25));
  }
}
