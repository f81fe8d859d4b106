/** Helpers for four frames of an oscillator. A phase is an integer that wraps once a cycle. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
export class Cycles {
  @inline static advanced(phase: i32, step: i32, counts: v128): v128 {
    return i32x4.add(i32x4.splat(phase), i32x4.mul(i32x4.splat(step), counts));
  }

  @inline static ramp(from: f32, step: f32, frames: v128): v128 {
    return f32x4.add(f32x4.splat(from), f32x4.mul(f32x4.splat(step), frames));
  }

  @inline static add(address: usize, samples: v128): void {
    v128.store(address, f32x4.add(v128.load(address), samples));
  }

  /** Six times the cubic B-spline through a cycle of 2^`bits` points, which has one more before it and two after. */
  @inline static read(table: usize, bits: i32, phases: v128): v128 {
    const places = i32x4.shl(i32x4.shr_u(phases, 32 - bits), 2);
    const fractions = f32x4.convert_i32x4_s(i32x4.shr_u(i32x4.shl(phases, bits), 8));
    const t = f32x4.mul(fractions, f32x4.splat(1.0 / 16777216));
    const first = v128.load(table + <usize>i32x4.extract_lane(places, 0));
    const second = v128.load(table + <usize>i32x4.extract_lane(places, 1));
    const third = v128.load(table + <usize>i32x4.extract_lane(places, 2));
    const fourth = v128.load(table + <usize>i32x4.extract_lane(places, 3));
    const early12 = f32x4.shuffle(first, second, 0, 4, 1, 5);
    const early34 = f32x4.shuffle(third, fourth, 0, 4, 1, 5);
    const late12 = f32x4.shuffle(first, second, 2, 6, 3, 7);
    const late34 = f32x4.shuffle(third, fourth, 2, 6, 3, 7);
    const a = v128.shuffle<f64>(early12, early34, 0, 2);
    const b = v128.shuffle<f64>(early12, early34, 1, 3);
    const c = v128.shuffle<f64>(late12, late34, 0, 2);
    const d = v128.shuffle<f64>(late12, late34, 1, 3);
    const three = f32x4.splat(3);
    const outer = f32x4.add(a, c);
    const twice = f32x4.add(b, b);
    const cubic = f32x4.add(f32x4.sub(d, a), f32x4.mul(three, f32x4.sub(b, c)));
    const square = f32x4.add(f32x4.mul(cubic, t), f32x4.mul(three, f32x4.sub(outer, twice)));
    const linear = f32x4.add(f32x4.mul(square, t), f32x4.mul(three, f32x4.sub(c, a)));
    return f32x4.add(f32x4.mul(linear, t), f32x4.add(outer, f32x4.add(twice, twice)));
  }
}
