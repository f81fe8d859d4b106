// Linear-phase filtering for oversamplers. These kernels work in whole vectors: they may read and write up to
// 32 samples past `frames`, so every buffer needs that much slack.

function mirroredSum(newer: usize, older: usize, offset: usize): v128 {
  return f32x4.add(v128.load(newer + offset), v128.load(older + offset));
}

/**
 * A filter of `2 * pairs` symmetric taps, of which `taps` holds the first half.
 * The `2 * pairs - 1` samples before `source` are its history.
 */
export function symmetricFir(target: usize, source: usize, frames: i32, taps: usize, pairs: i32): void {
  const end = (<usize>frames) << 2;
  const span = (<usize>(2 * pairs - 1)) << 2;
  for (let at: usize = 0; at < end; at += 64) {
    let first = f32x4.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    let older = source + at - span;
    let tapAddress = taps;
    for (let newer = source + at; newer > older; newer -= 4) {
      const tap = v128.load32_splat(tapAddress);
      first = f32x4.add(first, f32x4.mul(tap, f32x4.add(v128.load(newer), v128.load(older))));
      second = f32x4.add(second, f32x4.mul(tap, mirroredSum(newer, older, 16)));
      third = f32x4.add(third, f32x4.mul(tap, mirroredSum(newer, older, 32)));
      fourth = f32x4.add(fourth, f32x4.mul(tap, mirroredSum(newer, older, 48)));
      older += 4;
      tapAddress += 4;
    }
    v128.store(target + at, first);
    v128.store(target + at, second, 16);
    v128.store(target + at, third, 32);
    v128.store(target + at, fourth, 48);
  }
}

/** target = even[0], odd[0], even[1], odd[1], ... */
export function weavePhases(target: usize, even: usize, odd: usize, frames: i32): void {
  const end = (<usize>frames) << 2;
  for (let at: usize = 0; at < end; at += 16) {
    const evens = v128.load(even + at);
    const odds = v128.load(odd + at);
    v128.store(target + (at << 1), v128.shuffle<f32>(evens, odds, 0, 4, 1, 5));
    v128.store(target + (at << 1), v128.shuffle<f32>(evens, odds, 2, 6, 3, 7), 16);
  }
}

/** The inverse of `weavePhases`. */
export function splitPhases(even: usize, odd: usize, source: usize, frames: i32): void {
  const end = (<usize>frames) << 2;
  for (let at: usize = 0; at < end; at += 16) {
    const first = v128.load(source + (at << 1));
    const second = v128.load(source + (at << 1), 16);
    v128.store(even + at, v128.shuffle<f32>(first, second, 0, 2, 4, 6));
    v128.store(odd + at, v128.shuffle<f32>(first, second, 1, 3, 5, 7));
  }
}
