import { Doubles } from './doubles';

/** sin(2 pi turns), to 9 digits. */
function sineOfTurns(turns: v128): v128 {
  const wrapped = f64x2.sub(turns, f64x2.nearest(turns));
  // Mirrors the outer quarters of the cycle onto the inner ones.
  const folded = f64x2.pmax(
    f64x2.pmin(wrapped, f64x2.sub(f64x2.splat(0.5), wrapped)),
    f64x2.sub(f64x2.splat(-0.5), wrapped),
  );
  const x = f64x2.mul(folded, f64x2.splat(2 * Math.PI));
  const square = f64x2.mul(x, x);
  let sum = Doubles.horner(f64x2.splat(1.0 / 6227020800), square, -1.0 / 39916800);
  sum = Doubles.horner(Doubles.horner(sum, square, 1.0 / 362880), square, -1.0 / 5040);
  sum = Doubles.horner(Doubles.horner(sum, square, 1.0 / 120), square, -1.0 / 6);
  return f64x2.mul(x, Doubles.horner(sum, square, 1));
}

// eslint-disable-next-line @typescript-eslint/no-extraneous-class
export class Harmonics {
  /** The curve at two points within ±1. `gone` is the frames of the glide that are left, negated. */
  @inline
  static at(x: v128, settings: usize, count: i32, gone: v128, hasContrast: bool): v128 {
    const steps = settings + ((<usize>count) << 3);
    let y = f64x2.splat(0);
    for (let index = 2; index < count; index++) {
      y = f64x2.mul(
        x,
        f64x2.add(y, Doubles.mulAdd(Doubles.at(steps, index), gone, Doubles.at(settings, index))),
      );
    }
    if (hasContrast) {
      const blend = Doubles.mulAdd(Doubles.at(steps, 0), gone, Doubles.at(settings, 0));
      const contrast = Doubles.mulAdd(Doubles.at(steps, 1), gone, Doubles.at(settings, 1));
      const turns = Doubles.dot(
        y,
        f64x2.splat(0.25),
        f64x2.mul(contrast, f64x2.splat(0.5 / Math.PI)),
        sineOfTurns(y),
      );
      y = Doubles.mulAdd(blend, f64x2.sub(sineOfTurns(turns), y), y);
    }
    return y;
  }
}
