/** Writes the lowest and the highest sample of each `framesPerBin` frames, as pairs `strideBytes` apart. */
export function binExtremes(
  target: usize,
  strideBytes: i32,
  samples: usize,
  frames: i32,
  framesPerBin: i32,
): void {
  const last = samples + ((<usize>frames) << 2);
  for (let at = samples; at < last; target += strideBytes) {
    const end = min(last, at + ((<usize>framesPerBin) << 2));
    let lows = v128.load32_splat(at);
    let highs = lows;
    for (; at + 16 <= end; at += 16) {
      const values = v128.load(at);
      lows = f32x4.pmin(lows, values);
      highs = f32x4.pmax(highs, values);
    }
    for (; at < end; at += 4) {
      const values = v128.load32_splat(at);
      lows = f32x4.pmin(lows, values);
      highs = f32x4.pmax(highs, values);
    }
    lows = f32x4.pmin(lows, f32x4.shuffle(lows, lows, 2, 3, 0, 1));
    highs = f32x4.pmax(highs, f32x4.shuffle(highs, highs, 2, 3, 0, 1));
    store<f32>(target, min(f32x4.extract_lane(lows, 0), f32x4.extract_lane(lows, 1)));
    store<f32>(target, max(f32x4.extract_lane(highs, 0), f32x4.extract_lane(highs, 1)), 4);
  }
}
