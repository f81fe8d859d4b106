// File bytes to samples. These may read three frames past the end of the source, but never write past the target.

/** A swizzle that brings the stored word at the start of each lane to the top of that lane. */
function wordOrder(bytes: i32, isBigEndian: bool): v128 {
  const order = isBigEndian ? 0x00010203 : 0x03020100 << (32 - 8 * bytes);
  return i8x16.add(i32x4.splat(order), i32x4(0, 0x04040404, 0x08080808, 0x0c0c0c0c));
}

function gather(source: usize, stride: usize): v128 {
  let words = v128.load32_zero(source);
  words = v128.load32_lane(source + stride, words, 1);
  words = v128.load32_lane(source + 2 * stride, words, 2);
  return v128.load32_lane(source + 3 * stride, words, 3);
}

function storeUpTo(target: usize, values: v128, count: i32): void {
  if (count >= 4) {
    v128.store(target, values);
    return;
  }
  v128.store32_lane(target, values, 0);
  if (count > 1) v128.store32_lane(target + 4, values, 1);
  if (count > 2) v128.store32_lane(target + 8, values, 2);
}

/**
 * One channel of integers of up to four bytes. Each is moved to the top of 32 bits and multiplied by `gain`.
 * `padBits` lie above the sample in its stored word. With `isWide`, the target is 64-bit and has room for three more.
 */
export function decodePcmIntegers(
  target: usize,
  isWide: bool,
  source: usize,
  stride: usize,
  frames: i32,
  bytes: i32,
  bits: i32,
  padBits: i32,
  isBigEndian: bool,
  isSigned: bool,
  gain: f32,
): void {
  const order = wordOrder(bytes, isBigEndian);
  const mask = i32x4.splat(-1 << (32 - bits));
  const flip = i32x4.splat(isSigned ? 0 : i32.MIN_VALUE);
  const gains = f32x4.splat(gain);
  const wideGains = f64x2.splat(gain);
  for (let left = frames; left > 0; left -= 4, source += 4 * stride) {
    const words = i32x4.shl(i8x16.swizzle(gather(source, stride), order), padBits);
    const values = v128.xor(v128.and(words, mask), flip);
    if (isWide) {
      const upper = i64x2.shuffle(values, values, 1, 1);
      v128.store(target, f64x2.mul(f64x2.convert_low_i32x4_s(values), wideGains));
      v128.store(target, f64x2.mul(f64x2.convert_low_i32x4_s(upper), wideGains), 16);
      target += 32;
    } else {
      storeUpTo(target, f32x4.mul(f32x4.convert_i32x4_s(values), gains), left);
      target += 16;
    }
  }
}

/** Both channels of signed 16-bit or 24-bit stereo at once, scaled as `decodePcmIntegers` does. */
export function decodePcmStereo(
  left: usize,
  right: usize,
  source: usize,
  frames: i32,
  bytes: i32,
  isBigEndian: bool,
  gain: f32,
): void {
  // Each load holds two frames, which the swizzle spreads to left, left, right, right. Index 128 gives a zero byte.
  const step = bytes * 0x01010101;
  const unused = bytes === 2 ? 0x8080 : 0x80;
  const first = i32x4.splat((isBigEndian ? 0x00010203 : 0x03020100 << (32 - 8 * bytes)) | unused);
  const order = i8x16.add(first, i32x4.mul(i32x4.splat(step), i32x4(0, 2, 1, 3)));
  const gains = f32x4.splat(gain);
  const pairBytes = <usize>(4 * bytes);
  const end = (<usize>frames) << 2;
  for (let at: usize = 0; at < end; at += 16, source += 2 * pairBytes) {
    const early = i8x16.swizzle(v128.load(source), order);
    const late = i8x16.swizzle(v128.load(source + pairBytes), order);
    const lefts = f32x4.mul(f32x4.convert_i32x4_s(i64x2.shuffle(early, late, 0, 2)), gains);
    const rights = f32x4.mul(f32x4.convert_i32x4_s(i64x2.shuffle(early, late, 1, 3)), gains);
    if (at + 16 <= end) {
      v128.store(left + at, lefts);
      v128.store(right + at, rights);
    } else {
      storeUpTo(left + at, lefts, (<i32>(end - at)) >> 2);
      storeUpTo(right + at, rights, (<i32>(end - at)) >> 2);
    }
  }
}

/** One channel of 32-bit floats, as they are. */
export function decodePcmFloats(
  target: usize,
  source: usize,
  stride: usize,
  frames: i32,
  isBigEndian: bool,
): void {
  const order = wordOrder(4, isBigEndian);
  for (let left = frames; left > 0; left -= 4, source += 4 * stride, target += 16) {
    storeUpTo(target, i8x16.swizzle(gather(source, stride), order), left);
  }
}

/** One channel of 64-bit floats. Returns how many were not finite, and so became 0. */
export function decodePcmDoubles(
  target: usize,
  isWide: bool,
  source: usize,
  stride: usize,
  frames: i32,
  isBigEndian: bool,
): i32 {
  let replaced = 0;
  for (let frame: usize = 0; frame < <usize>frames; frame++, source += stride) {
    const word = load<u64>(source);
    let value = reinterpret<f64>(isBigEndian ? bswap<u64>(word) : word);
    if (!isFinite<f32>(<f32>value)) {
      value = 0;
      replaced++;
    }
    if (isWide) store<f64>(target + (frame << 3), value);
    else store<f32>(target + (frame << 2), <f32>value);
  }
  return replaced;
}

/** One channel of bytes, each looked up among 256 floats. */
export function decodePcmTable(
  target: usize,
  source: usize,
  stride: usize,
  frames: i32,
  table: usize,
  gain: f32,
): void {
  for (let left = frames; left > 0; left--, source += stride, target += 4) {
    store<f32>(target, load<f32>(table + ((<usize>load<u8>(source)) << 2)) * gain);
  }
}
