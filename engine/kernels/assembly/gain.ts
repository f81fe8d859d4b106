// Gain and summing. Vector lanes and scalar tails round alike, so results do not depend on block size.

/** Below this, a loop is done before V8 would have got through to the C library. */
const BULK_FRAMES = 512;

export function clear(target: usize, frames: i32): void {
  const end = (<usize>frames) << 2;
  if (frames > BULK_FRAMES || (frames & 7) !== 0) {
    memory.fill(target, 0, end);
    return;
  }
  for (let at: usize = 0; at < end; at += 32) {
    v128.store(target + at, f32x4.splat(0));
    v128.store(target + at, f32x4.splat(0), 16);
  }
}

/** In shared memory V8 does `memory.copy` one word at a time, so that is kept for ranges that need care. */
export function copy(target: usize, source: usize, frames: i32): void {
  const end = (<usize>frames) << 2;
  const overlapsAhead = target - source < end;
  if (overlapsAhead) {
    memory.copy(target, source, end);
    return;
  }
  let at: usize = 0;
  for (; at + 64 <= end; at += 64) {
    const to = target + at;
    const from = source + at;
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, 16), 16);
    v128.store(to, v128.load(from, 32), 32);
    v128.store(to, v128.load(from, 48), 48);
  }
  for (; at < end; at += 4) store<u32>(target + at, load<u32>(source + at));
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
  // Four vectors a turn, because V8 checks the stack on every turn of a loop.
  for (; at + 64 <= end; at += 64) {
    const to = target + at;
    const from = source + at;
    v128.store(to, f32x4.add(v128.load(to), f32x4.mul(v128.load(from), gains)));
    v128.store(to, f32x4.add(v128.load(to, 16), f32x4.mul(v128.load(from, 16), gains)), 16);
    v128.store(to, f32x4.add(v128.load(to, 32), f32x4.mul(v128.load(from, 32), gains)), 32);
    v128.store(to, f32x4.add(v128.load(to, 48), f32x4.mul(v128.load(from, 48), gains)), 48);
  }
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
  let steps = f32x4.add(f32x4.splat(<f32>firstStep), f32x4(0, 1, 2, 3));
  let frame = 0;
  for (; frame + 4 <= frames; frame += 4, steps = f32x4.add(steps, f32x4.splat(4))) {
    const at = (<usize>frame) << 2;
    const gains = f32x4.add(f32x4.splat(from), f32x4.mul(f32x4.splat(step), steps));
    v128.store(target + at, f32x4.mul(v128.load(source + at), gains));
  }
  for (; frame < frames; frame++) {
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
  let steps = f32x4.add(f32x4.splat(<f32>firstStep), f32x4(0, 1, 2, 3));
  let frame = 0;
  for (; frame + 4 <= frames; frame += 4, steps = f32x4.add(steps, f32x4.splat(4))) {
    const at = (<usize>frame) << 2;
    const gains = f32x4.add(f32x4.splat(from), f32x4.mul(f32x4.splat(step), steps));
    v128.store(target + at, f32x4.add(v128.load(target + at), f32x4.mul(v128.load(source + at), gains)));
  }
  for (; frame < frames; frame++) {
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
  for (; at + 64 <= end; at += 64) {
    // A sum of finite samples may overflow, which only costs the closer look below.
    const early = f32x4.add(v128.load(samples + at), v128.load(samples + at, 16));
    const values = f32x4.add(early, f32x4.add(v128.load(samples + at, 32), v128.load(samples + at, 48)));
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
