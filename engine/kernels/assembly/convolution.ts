/** The stretch of a sum that stays in the fastest cache while every product is added to it. */
const STRETCH_BYTES: usize = 8192;

// eslint-disable-next-line @typescript-eslint/no-extraneous-class
class Products {
  /** Adds a times b, and c times d if `isDouble`, at one point. V8 would run out of registers on any more at once. */
  @inline static addPoint(sum: usize, a: usize, b: usize, c: usize, d: usize, isDouble: bool): void {
    const aReal = v128.load(a);
    const aImaginary = v128.load(a, 16);
    const bReal = v128.load(b);
    const bImaginary = v128.load(b, 16);
    let real = f32x4.sub(f32x4.mul(aReal, bReal), f32x4.mul(aImaginary, bImaginary));
    let imaginary = f32x4.add(f32x4.mul(aReal, bImaginary), f32x4.mul(aImaginary, bReal));
    if (isDouble) {
      const cReal = v128.load(c);
      const cImaginary = v128.load(c, 16);
      const dReal = v128.load(d);
      const dImaginary = v128.load(d, 16);
      real = f32x4.add(real, f32x4.sub(f32x4.mul(cReal, dReal), f32x4.mul(cImaginary, dImaginary)));
      imaginary = f32x4.add(imaginary, f32x4.add(f32x4.mul(cReal, dImaginary), f32x4.mul(cImaginary, dReal)));
    }
    v128.store(sum, f32x4.add(v128.load(sum), real));
    v128.store(sum, f32x4.add(v128.load(sum, 16), imaginary), 16);
  }

  @inline static addStretch(sum: usize, pairs: usize, start: usize, end: usize, isDouble: bool): void {
    let a = load<usize>(pairs) + start;
    let b = load<usize>(pairs, 4) + start;
    let c = isDouble ? load<usize>(pairs, 8) + start : 0;
    let d = isDouble ? load<usize>(pairs, 12) + start : 0;
    for (let to = sum + start; to < sum + end; to += 128, a += 128, b += 128, c += 128, d += 128) {
      Products.addPoint(to, a, b, c, d, isDouble);
      Products.addPoint(to + 32, a + 32, b + 32, c + 32, d + 32, isDouble);
      Products.addPoint(to + 64, a + 64, b + 64, c + 64, d + 64, isDouble);
      Products.addPoint(to + 96, a + 96, b + 96, c + 96, d + 96, isDouble);
    }
  }
}

/** Adds to `sum` the products of `pairs` of addresses, all of block transforms of `size` floats. */
export function addSpectrumProducts(sum: usize, pairs: usize, pairCount: i32, size: i32): void {
  const bytes = (<usize>size) << 2;
  for (let start: usize = 0; start < bytes; start += STRETCH_BYTES) {
    const end = min(bytes, start + STRETCH_BYTES);
    let pair = pairs;
    for (let left = pairCount; left >= 2; left -= 2, pair += 16)
      Products.addStretch(sum, pair, start, end, true);
    if (pairCount & 1) Products.addStretch(sum, pair, start, end, false);
  }
}
