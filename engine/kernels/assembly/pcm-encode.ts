// Samples to file bytes. These work in whole vectors: sources and targets need room for three more frames.

/** Rounds to integers of `bits` bits, ties to even, and clips. */
export function quantisePcm(target: usize, source: usize, frames: i32, bits: i32): void {
  const gains = f32x4.splat(<f32>((<u32>1) << (bits - 1)));
  const lowest = i32x4.splat(-1 << (bits - 1));
  const highest = v128.not(lowest);
  const end = (<usize>frames) << 2;
  for (let at: usize = 0; at < end; at += 16) {
    const rounded = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(v128.load(source + at), gains)));
    v128.store(target + at, i32x4.max_s(i32x4.min_s(rounded, highest), lowest));
  }
}

/** Stores one channel of 32-bit words as `(word + bias) << shift`, in their lowest `bytes` bytes. */
export function encodePcmWords(
  target: usize,
  stride: usize,
  source: usize,
  frames: i32,
  bytes: i32,
  bias: i32,
  shift: i32,
  isBigEndian: bool,
): void {
  for (let left = frames; left > 0; left--, source += 4, target += stride) {
    let word = (load<u32>(source) + bias) << shift;
    if (isBigEndian) word = bswap<u32>(word) >> (32 - 8 * bytes);
    if (bytes === 4) store<u32>(target, word);
    else if (bytes === 1) store<u8>(target, word);
    else {
      store<u16>(target, word);
      if (bytes === 3) store<u8>(target, word >> 16, 2);
    }
  }
}

/** Interleaves two channels of 32-bit words into their lowest `bytes` bytes. `order` holds the swizzle for two frames. */
export function encodePcmStereo(
  target: usize,
  left: usize,
  right: usize,
  frames: i32,
  bytes: i32,
  order: usize,
): void {
  const swizzle = v128.load(order);
  const pairBytes = <usize>(4 * bytes);
  const end = (<usize>frames) << 2;
  for (let at: usize = 0; at < end; at += 16, target += 2 * pairBytes) {
    const lefts = v128.load(left + at);
    const rights = v128.load(right + at);
    v128.store(target, i8x16.swizzle(i32x4.shuffle(lefts, rights, 0, 4, 1, 5), swizzle));
    v128.store(target + pairBytes, i8x16.swizzle(i32x4.shuffle(lefts, rights, 2, 6, 3, 7), swizzle));
  }
}

export function encodePcmDoubles(
  target: usize,
  stride: usize,
  source: usize,
  frames: i32,
  isBigEndian: bool,
): void {
  for (let left = frames; left > 0; left--, source += 8, target += stride) {
    const word = load<u64>(source);
    store<u64>(target, isBigEndian ? bswap<u64>(word) : word);
  }
}
