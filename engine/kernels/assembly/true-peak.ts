/**
 * Raises each of `peaks` to the magnitude of three points between samples[i + reach - 1] and the next sample:
 * the middle, and a mirrored pair. `weights` holds three numbers for each distance from the middle: for the
 * middle, and the even and odd parts of the pair's filter. It works in whole steps of 8 frames, and passes over
 * a step if none of the samples beside its points is above `floor`.
 */
export function raiseToInterpolated(
  peaks: usize,
  samples: usize,
  frames: i32,
  weights: usize,
  reach: i32,
  floor: f32,
): void {
  const weightsEnd = weights + <usize>reach * 12;
  const floors = f32x4.splat(floor);
  for (const end = peaks + ((<usize>frames) << 2); peaks < end; peaks += 32, samples += 32) {
    const near = samples + ((<usize>reach) << 2) - 4;
    const highest = i32x4.max_s(
      i32x4.max_s(f32x4.abs(v128.load(near)), f32x4.abs(v128.load(near, 16))),
      f32x4.abs(v128.load(near, 20)),
    );
    if (!v128.any_true(f32x4.gt(highest, floors))) continue;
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

/** The largest magnitude of a second difference among the samples. */
export function sharpestBend(samples: usize, frames: i32): f32 {
  const end = samples + ((<usize>frames) << 2) - 8;
  let sharpest = i32x4.splat(0);
  for (; samples + 16 <= end; samples += 16) {
    const middle = v128.load(samples, 4);
    const bend = f32x4.add(f32x4.sub(v128.load(samples), middle), f32x4.sub(v128.load(samples, 8), middle));
    sharpest = i32x4.max_s(sharpest, f32x4.abs(bend));
  }
  let result = max(
    max(f32x4.extract_lane(sharpest, 0), f32x4.extract_lane(sharpest, 1)),
    max(f32x4.extract_lane(sharpest, 2), f32x4.extract_lane(sharpest, 3)),
  );
  for (; samples < end; samples += 4)
    result = max(result, abs(load<f32>(samples) - 2 * load<f32>(samples, 4) + load<f32>(samples, 8)));
  return result;
}
