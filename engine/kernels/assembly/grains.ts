// Grain rendering. Every sample is a function of its grain's age alone, so block size changes nothing.

const FIXED_ONE: f64 = 4294967296;

/** Writes a stretch of a grain's window from a table, and adds it and its square to the running totals. */
export function grainWindow(
  target: usize,
  weights: usize,
  squares: usize,
  table: usize,
  tableStep: f64,
  age: i32,
  frames: i32,
): void {
  const step = <i64>(tableStep * FIXED_ONE);
  let position = step * age + (step >> 1);
  for (let at: usize = 0; at < (<usize>frames) << 2; at += 4, position += step) {
    const entry = table + ((<usize>(position >> 32)) << 2);
    const from = load<f32>(entry);
    const fraction = <f32>(<i32>((<u32>position) >> 8)) * <f32>(1.0 / 16777216);
    const weight = from + (load<f32>(entry, 4) - from) * fraction;
    store<f32>(target + at, weight);
    store<f32>(weights + at, load<f32>(weights + at) + weight);
    store<f32>(squares + at, load<f32>(squares + at) + weight * weight);
  }
}

/**
 * Reads a ring at `start + rate * age` through a polyphase sinc table of `phases + 1` rows of `taps`, which
 * is a multiple of 4. The ring's first samples must repeat after its end. Positions are held
 * between `lowest` and `highest`.
 */
export function grainRead(
  target: usize,
  ring: usize,
  ringFrames: i32,
  lowest: i32,
  highest: i32,
  start: f64,
  rate: f64,
  age: i32,
  frames: i32,
  table: usize,
  taps: i32,
  phases: i32,
): void {
  const step = <i64>(rate * FIXED_ONE);
  const rowBytes = (<usize>taps) << 2;
  let position = <i64>(start * FIXED_ONE) + step * age;
  let lap = 0;
  for (let at: usize = 0; at < (<usize>frames) << 2; at += 4, position += step) {
    const first = min(max(<i32>(position >> 32), lowest), highest) - (taps >> 1) + 1;
    while (first < lap) lap -= ringFrames;
    while (first >= lap + ringFrames) lap += ringFrames;
    const samples = ring + ((<usize>(first - lap)) << 2);
    const row = table + <usize>((<u64>(<u32>position) * phases + 0x80000000) >> 32) * rowBytes;
    let sums = f32x4.splat(0);
    for (let tap: usize = 0; tap < rowBytes; tap += 16) {
      sums = f32x4.add(sums, f32x4.mul(v128.load(samples + tap), v128.load(row + tap)));
    }
    sums = f32x4.add(sums, f32x4.shuffle(sums, sums, 2, 3, 0, 1));
    store<f32>(target + at, f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1));
  }
}

/** target += source * source * gain */
export function grainAddPower(target: usize, source: usize, frames: i32, gain: f32): void {
  const end = (<usize>frames) << 2;
  const gains = f32x4.splat(gain);
  let at: usize = 0;
  for (; at + 16 <= end; at += 16) {
    const samples = v128.load(source + at);
    v128.store(target + at, f32x4.add(v128.load(target + at), f32x4.mul(f32x4.mul(samples, samples), gains)));
  }
  for (; at < end; at += 4) {
    const sample = load<f32>(source + at);
    store<f32>(target + at, load<f32>(target + at) + sample * sample * gain);
  }
}

/**
 * Replaces `weights` with the gain that gives a sum of grains the power of their source. Dividing by the
 * summed windows is right for grains in phase; what the rest lose is measured and made up. `state` holds
 * two pairs of 64-bit smoothers, each pair being the wanted and the actual power.
 */
export function grainNormalise(
  weights: usize,
  squares: usize,
  grainPower: usize,
  sumPower: usize,
  frames: i32,
  fullWeight: f64,
  smoothing: f64,
  state: usize,
): void {
  const rate = f64x2.splat(smoothing);
  // The same small power on both sides keeps out denormals, and makes the gain 1 in silence.
  const floor = f64x2.splat(1e-20);
  let first = v128.load(state);
  let second = v128.load(state, 16);
  for (let at: usize = 0; at < (<usize>frames) << 2; at += 4) {
    const weight = <f64>load<f32>(weights + at);
    const square = <f64>load<f32>(squares + at) + 1e-30;
    const base = 1 / (weight > fullWeight ? weight : fullWeight);
    const share = (weight * weight) / square;
    const powers = f64x2(<f64>load<f32>(grainPower + at) * share, <f64>load<f32>(sumPower + at));
    const input = f64x2.add(f64x2.mul(powers, f64x2.splat(base * base)), floor);
    first = f64x2.add(first, f64x2.mul(rate, f64x2.sub(input, first)));
    second = f64x2.add(second, f64x2.mul(rate, f64x2.sub(first, second)));
    const makeUp = f64x2.extract_lane(second, 0) / f64x2.extract_lane(second, 1);
    // Grains that all but cancel are raised by at most 12 dB more than unrelated ones would be.
    store<f32>(weights + at, <f32>(base * sqrt(min(makeUp, 16 * share))));
  }
  v128.store(state, first);
  v128.store(state, second, 16);
}
