/** The largest absolute sample. */
export function peak(samples: usize, frames: i32): f32 {
  const end = (<usize>frames) << 2;
  // Magnitudes order like their bit patterns, and the integer maximum is the faster one.
  let highest = i32x4.splat(0);
  let at: usize = 0;
  for (; at + 16 <= end; at += 16) highest = i32x4.max_s(highest, f32x4.abs(v128.load(samples + at)));
  let result = max(
    max(f32x4.extract_lane(highest, 0), f32x4.extract_lane(highest, 1)),
    max(f32x4.extract_lane(highest, 2), f32x4.extract_lane(highest, 3)),
  );
  for (; at < end; at += 4) result = max(result, abs(load<f32>(samples + at)));
  return result;
}

/** The sum of first[i] * second[i], in single precision: for meters, not for audio. */
export function sumOfProducts(first: usize, second: usize, frames: i32): f32 {
  const end = (<usize>frames) << 2;
  let sums = f32x4.splat(0);
  let at: usize = 0;
  for (; at + 16 <= end; at += 16) {
    sums = f32x4.add(sums, f32x4.mul(v128.load(first + at), v128.load(second + at)));
  }
  let sum = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1);
  sum += f32x4.extract_lane(sums, 2) + f32x4.extract_lane(sums, 3);
  for (; at < end; at += 4) sum += load<f32>(first + at) * load<f32>(second + at);
  return sum;
}

/** How many samples at the start are exactly 0. */
export function leadingZeros(samples: usize, frames: i32): i32 {
  const end = (<usize>frames) << 2;
  let at: usize = 0;
  while (at + 16 <= end && !v128.any_true(f32x4.abs(v128.load(samples + at)))) at += 16;
  while (at < end && load<f32>(samples + at) === 0) at += 4;
  return <i32>(at >> 2);
}

/** How many samples at the end are no larger than `floor`. */
export function trailingQuiet(samples: usize, frames: i32, floor: f32): i32 {
  const floors = f32x4.splat(floor);
  let at = (<usize>frames) << 2;
  while (at >= 16 && !v128.any_true(f32x4.gt(f32x4.abs(v128.load(samples + at - 16)), floors))) at -= 16;
  while (at > 0 && abs(load<f32>(samples + at - 4)) <= floor) at -= 4;
  return frames - <i32>(at >> 2);
}
