// Sample playback for the sampler and the SoundFont player.

const READ_BYTES: usize = 128;

/**
 * Writes 32 frames, read from `window` through a polyphase sinc table of `phases + 1` rows of `taps`, a multiple of 4.
 * It blends the two nearest rows. `motion` holds two doubles: the fraction of a frame at which to start, and the rate.
 * The window begins with the first frame that the first read touches.
 */
export function sampleRead(
  target: usize,
  window: usize,
  motion: usize,
  table: usize,
  taps: i32,
  phases: i32,
): void {
  const rowBytes = (<usize>taps) << 2;
  const step = <u64>(load<f64>(motion, 8) * 4294967296);
  let position = <u64>(load<f64>(motion) * 4294967296);
  for (let at: usize = 0; at < READ_BYTES; at += 4, position += step) {
    const place = <u64>(<u32>position) * phases;
    const blend = f32x4.splat(<f32>(<i32>((<u32>place) >> 8)) * <f32>(1.0 / 16777216));
    let row = table + <usize>(place >> 32) * rowBytes;
    let samples = window + ((<usize>(position >> 32)) << 2);
    let near = f32x4.splat(0);
    let far = f32x4.splat(0);
    const end = row + rowBytes;
    do {
      const four = v128.load(samples);
      near = f32x4.add(near, f32x4.mul(four, v128.load(row)));
      far = f32x4.add(far, f32x4.mul(four, v128.load(row + rowBytes)));
      row += 16;
      samples += 16;
    } while (row < end);
    let sums = f32x4.add(near, f32x4.mul(f32x4.sub(far, near), blend));
    sums = f32x4.add(sums, f32x4.shuffle(sums, sums, 2, 3, 0, 1));
    store<f32>(target + at, f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1));
  }
}
