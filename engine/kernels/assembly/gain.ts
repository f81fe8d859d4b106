// Gain and summing. Vector lanes and scalar tails round alike, so results do not depend on block size.

export function clear(target: usize, frames: i32): void {
  memory.fill(target, 0, (<usize>frames) << 2);
}

export function copy(target: usize, source: usize, frames: i32): void {
  memory.copy(target, source, (<usize>frames) << 2);
}

/** target = source * gain */
export function scale(target: usize, source: usize, frames: i32, gain: f32): void {
  const end = (<usize>frames) << 2;
  const gains = f32x4.splat(gain);
  let at: usize = 0;
  for (; at + 16 <= end; at += 16) v128.store(target + at, f32x4.mul(v128.load(source + at), gains));
  for (; at < end; at += 4) store<f32>(target + at, load<f32>(source + at) * gain);
}

/** target += source * gain */
export function addScaled(target: usize, source: usize, frames: i32, gain: f32): void {
  const end = (<usize>frames) << 2;
  const gains = f32x4.splat(gain);
  let at: usize = 0;
  for (; at + 16 <= end; at += 16) {
    v128.store(target + at, f32x4.add(v128.load(target + at), f32x4.mul(v128.load(source + at), gains)));
  }
  for (; at < end; at += 4) store<f32>(target + at, load<f32>(target + at) + load<f32>(source + at) * gain);
}

/** target[i] = source[i] * (from + step * (firstStep + i)) */
export function scaleRamp(
  target: usize,
  source: usize,
  frames: i32,
  from: f32,
  step: f32,
  firstStep: i32,
): void {
  for (let frame = 0; frame < frames; frame++) {
    const at = (<usize>frame) << 2;
    store<f32>(target + at, load<f32>(source + at) * (from + step * <f32>(firstStep + frame)));
  }
}

/** target[i] += source[i] * (from + step * (firstStep + i)) */
export function addRamp(
  target: usize,
  source: usize,
  frames: i32,
  from: f32,
  step: f32,
  firstStep: i32,
): void {
  for (let frame = 0; frame < frames; frame++) {
    const at = (<usize>frame) << 2;
    const gain = from + step * <f32>(firstStep + frame);
    store<f32>(target + at, load<f32>(target + at) + load<f32>(source + at) * gain);
  }
}

/** target = source * gains, sample by sample */
export function multiply(target: usize, source: usize, gains: usize, frames: i32): void {
  const end = (<usize>frames) << 2;
  let at: usize = 0;
  for (; at + 16 <= end; at += 16) {
    v128.store(target + at, f32x4.mul(v128.load(source + at), v128.load(gains + at)));
  }
  for (; at < end; at += 4) store<f32>(target + at, load<f32>(source + at) * load<f32>(gains + at));
}

/** Replaces NaN and infinite samples with 0, and returns how many there were. */
export function zeroNonFinite(samples: usize, frames: i32): i32 {
  const end = (<usize>frames) << 2;
  // x - x has no bit set for any finite x.
  let residue = f32x4.splat(0);
  let at: usize = 0;
  for (; at + 16 <= end; at += 16) {
    const values = v128.load(samples + at);
    residue = v128.or(residue, f32x4.sub(values, values));
  }
  if (v128.any_true(residue)) at = 0;
  let count = 0;
  for (; at < end; at += 4) {
    if (isFinite<f32>(load<f32>(samples + at))) continue;
    store<f32>(samples + at, 0);
    count++;
  }
  return count;
}
