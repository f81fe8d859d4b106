// The shaping curves and their antiderivatives. All are odd, so each is given for a magnitude.
import { Doubles } from './doubles';

// The order of DISTORTION_SHAPES in engine/dsp/distortion/curves.ts.
const SOFT = 0;
const HARD = 1;
const TANH = 2;
const FOLD_CELLS = 5;

/** `table` describes the curve, in doubles: see `curveTable` in engine/dsp/distortion/shaper.ts. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
export class Curves {
  @inline static value(shape: i32, table: usize, x: v128): v128 {
    const magnitude = f64x2.pmin(f64x2.abs(x), Doubles.at(table, 0));
    let y = magnitude;
    if (shape === SOFT) {
      const bend = f64x2.mul(Curves.softPower(table, magnitude), Doubles.at(table, 3));
      y = f64x2.sub(magnitude, f64x2.mul(magnitude, bend));
    } else if (shape === TANH) {
      const decay = Curves.expOfMinusTwice(magnitude);
      y = f64x2.div(f64x2.sub(f64x2.splat(1), decay), f64x2.add(f64x2.splat(1), decay));
    } else if (shape !== HARD) {
      for (let cell = 0; cell < FOLD_CELLS; cell++) {
        const row = table + 16 + <usize>cell * 24;
        const line = Doubles.mulAdd(Doubles.at(row, 1), magnitude, Doubles.at(row, 2));
        y = f64x2.add(y, v128.and(line, f64x2.gt(magnitude, Doubles.at(row, 0))));
      }
    }
    return v128.xor(y, v128.and(x, i64x2.splat(i64.MIN_VALUE)));
  }

  /** The area under the curve from 0 to x, give or take a constant. */
  @inline static area(shape: i32, table: usize, x: v128): v128 {
    const magnitude = f64x2.pmin(f64x2.abs(x), Doubles.at(table, 0));
    const half = f64x2.splat(0.5);
    const square = f64x2.mul(magnitude, magnitude);
    let area = f64x2.mul(square, half);
    if (shape === SOFT) {
      const bend = f64x2.mul(Curves.softPower(table, magnitude), Doubles.at(table, 4));
      area = f64x2.sub(area, f64x2.mul(square, bend));
    } else if (shape === TANH) {
      area = f64x2.add(magnitude, Curves.logOfOnePlus(Curves.expOfMinusTwice(magnitude)));
    } else if (shape !== HARD) {
      for (let cell = 0; cell < FOLD_CELLS; cell++) {
        const row = table + 16 + <usize>cell * 24;
        const threshold = Doubles.at(row, 0);
        const end = f64x2.pmax(magnitude, threshold);
        const middle = f64x2.mul(f64x2.add(end, threshold), half);
        const height = Doubles.mulAdd(Doubles.at(row, 1), middle, Doubles.at(row, 2));
        area = Doubles.mulAdd(f64x2.sub(end, threshold), height, area);
      }
    }
    return Doubles.mulAdd(f64x2.sub(f64x2.abs(x), magnitude), Doubles.at(table, 1), area);
  }

  /** (n x)^(degree - 1). The floor keeps a high power of a quiet sample from being denormal. */
  @inline static softPower(table: usize, magnitude: v128): v128 {
    const scaled = f64x2.pmax(f64x2.mul(magnitude, Doubles.at(table, 2)), f64x2.splat(1e-8));
    const square = f64x2.mul(scaled, scaled);
    let power = square;
    for (let count = <i32>load<f64>(table, 40); count > 1; count--) power = f64x2.mul(power, square);
    return power;
  }

  /** Straight lines through a table of at least two doubles, level beyond its ends. NaN reads its start. */
  @inline static polyline(table: usize, points: i32, places: v128): v128 {
    const place = f64x2.pmin(f64x2.pmax(f64x2.splat(0), places), f64x2.splat(points - 1));
    const point = f64x2.pmin(f64x2.floor(place), f64x2.splat(points - 2));
    const first = table + ((<usize>(<i32>f64x2.extract_lane(point, 0))) << 3);
    const second = table + ((<usize>(<i32>f64x2.extract_lane(point, 1))) << 3);
    return Doubles.towards(
      Doubles.gather(first, second),
      Doubles.gather(first + 8, second + 8),
      f64x2.sub(place, point),
    );
  }

  /** e^(-2 x) for x from -20 to 20, to 13 digits, which a difference of close areas needs. */
  @inline static expOfMinusTwice(x: v128): v128 {
    // Adding 1.5 * 2^52 rounds to a whole number, and leaves that number in the low bits.
    const rounder = f64x2.splat(6755399441055744);
    const octaves = f64x2.mul(x, f64x2.splat(-2 * Math.LOG2E));
    const rounded = f64x2.add(octaves, rounder);
    const r = f64x2.mul(f64x2.sub(octaves, f64x2.sub(rounded, rounder)), f64x2.splat(Math.LN2));
    // The Padé approximant of order 5 is (even + odd) / (even - odd).
    const square = f64x2.mul(r, r);
    const even = Doubles.horner(Doubles.horner(f64x2.splat(30), square, 3360), square, 30240);
    const odd = f64x2.mul(r, Doubles.horner(f64x2.add(square, f64x2.splat(420)), square, 15120));
    return i64x2.add(f64x2.div(f64x2.add(even, odd), f64x2.sub(even, odd)), i64x2.shl(rounded, 52));
  }

  /** ln(1 + x) for x from 0 to 1, less a constant: the series of 2 atanh, centred on the root of 2. */
  @inline static logOfOnePlus(x: v128): v128 {
    const z = f64x2.div(f64x2.add(x, f64x2.splat(1 - Math.SQRT2)), f64x2.add(x, f64x2.splat(1 + Math.SQRT2)));
    const square = f64x2.mul(z, z);
    const fourth = f64x2.mul(square, square);
    const low = Doubles.horner(f64x2.splat(2.0 / 3), square, 2);
    const middle = Doubles.horner(f64x2.splat(2.0 / 7), square, 2.0 / 5);
    const high = Doubles.mulAdd(
      f64x2.splat(2.0 / 13),
      fourth,
      Doubles.horner(f64x2.splat(2.0 / 11), square, 2.0 / 9),
    );
    return f64x2.mul(z, Doubles.mulAdd(Doubles.mulAdd(high, fourth, middle), fourth, low));
  }
}
