/**
 * Raises each of `peaks` to the magnitude of three points between samples[i + reach - 1] and the next sample:
 * the middle, and a mirrored pair. `weights` holds three numbers for each distance from the middle: for the
 * middle, and the even and odd parts of the pair's filter. It works in whole steps of 8 frames.
 */
export function raiseToInterpolated(
  peaks: usize,
  samples: usize,
  frames: i32,
  weights: usize,
  reach: i32,
): void {
  const weightsEnd = weights + <usize>reach * 12;
  for (const end = peaks + ((<usize>frames) << 2); peaks < end; peaks += 32, samples += 32) {
    let middle0 = f32x4.splat(0),
      even0 = middle0,
      odd0 = middle0;
    let middle1 = middle0,
      even1 = middle0,
      odd1 = middle0;
    let after = samples + ((<usize>reach) << 2);
    let before = after - 4;
    for (let weight = weights; weight < weightsEnd; weight += 12, before -= 4, after += 4) {
      const forMiddle = v128.load32_splat(weight);
      const forEven = v128.load32_splat(weight, 4);
      const forOdd = v128.load32_splat(weight, 8);
      let early = v128.load(before);
      let late = v128.load(after);
      middle0 = f32x4.add(middle0, f32x4.mul(f32x4.add(early, late), forMiddle));
      even0 = f32x4.add(even0, f32x4.mul(f32x4.add(early, late), forEven));
      odd0 = f32x4.add(odd0, f32x4.mul(f32x4.sub(early, late), forOdd));
      early = v128.load(before, 16);
      late = v128.load(after, 16);
      middle1 = f32x4.add(middle1, f32x4.mul(f32x4.add(early, late), forMiddle));
      even1 = f32x4.add(even1, f32x4.mul(f32x4.add(early, late), forEven));
      odd1 = f32x4.add(odd1, f32x4.mul(f32x4.sub(early, late), forOdd));
    }
    // The pair is even + odd and even - odd, and the larger of their magnitudes is |even| + |odd|.
    const highest0 = i32x4.max_s(f32x4.abs(middle0), f32x4.add(f32x4.abs(even0), f32x4.abs(odd0)));
    const highest1 = i32x4.max_s(f32x4.abs(middle1), f32x4.add(f32x4.abs(even1), f32x4.abs(odd1)));
    v128.store(peaks, i32x4.max_s(v128.load(peaks), highest0));
    v128.store(peaks, i32x4.max_s(v128.load(peaks, 16), highest1), 16);
  }
}

/** Raises each of `peaks` to its sample's magnitude, in whole steps of 4 frames. */
export function raiseToSamples(peaks: usize, samples: usize, frames: i32): void {
  for (const end = peaks + ((<usize>frames) << 2); peaks < end; peaks += 16, samples += 16) {
    v128.store(peaks, i32x4.max_s(v128.load(peaks), f32x4.abs(v128.load(samples))));
  }
}
