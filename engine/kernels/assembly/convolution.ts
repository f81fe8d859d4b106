// eslint-disable-next-line @typescript-eslint/no-extraneous-class
class Product {
  /** sum + (a + bi)(c + di), the real part. */
  @inline static real(sum: v128, a: v128, b: v128, c: v128, d: v128): v128 {
    return f32x4.add(sum, f32x4.sub(f32x4.mul(a, c), f32x4.mul(b, d)));
  }

  @inline static imaginary(sum: v128, a: v128, b: v128, c: v128, d: v128): v128 {
    return f32x4.add(sum, f32x4.add(f32x4.mul(a, d), f32x4.mul(b, c)));
  }
}

/** Adds to `sum` the products of one or more `pairs` of addresses, all of packed spectra of `size` floats. */
export function addSpectrumProducts(sum: usize, pairs: usize, pairCount: i32, size: i32): void {
  const pairsEnd = pairs + ((<usize>pairCount) << 3);
  // DC and Nyquist are real, and share the first bin.
  let dc = load<f32>(sum);
  let nyquist = load<f32>(sum, 16);
  for (let pair = pairs; pair < pairsEnd; pair += 8) {
    dc += load<f32>(load<usize>(pair)) * load<f32>(load<usize>(pair, 4));
    nyquist += load<f32>(load<usize>(pair), 16) * load<f32>(load<usize>(pair, 4), 16);
  }
  // Sixteen bins stay in registers while every pair is added.
  for (let at: usize = 0; at < (<usize>size) << 2; at += 128) {
    const target = sum + at;
    let real0 = v128.load(target);
    let imaginary0 = v128.load(target, 16);
    let real1 = v128.load(target, 32);
    let imaginary1 = v128.load(target, 48);
    let real2 = v128.load(target, 64);
    let imaginary2 = v128.load(target, 80);
    let real3 = v128.load(target, 96);
    let imaginary3 = v128.load(target, 112);
    let pair = pairs;
    do {
      const first = load<usize>(pair) + at;
      const second = load<usize>(pair, 4) + at;
      let a = v128.load(first);
      let b = v128.load(first, 16);
      let c = v128.load(second);
      let d = v128.load(second, 16);
      real0 = Product.real(real0, a, b, c, d);
      imaginary0 = Product.imaginary(imaginary0, a, b, c, d);
      a = v128.load(first, 32);
      b = v128.load(first, 48);
      c = v128.load(second, 32);
      d = v128.load(second, 48);
      real1 = Product.real(real1, a, b, c, d);
      imaginary1 = Product.imaginary(imaginary1, a, b, c, d);
      a = v128.load(first, 64);
      b = v128.load(first, 80);
      c = v128.load(second, 64);
      d = v128.load(second, 80);
      real2 = Product.real(real2, a, b, c, d);
      imaginary2 = Product.imaginary(imaginary2, a, b, c, d);
      a = v128.load(first, 96);
      b = v128.load(first, 112);
      c = v128.load(second, 96);
      d = v128.load(second, 112);
      real3 = Product.real(real3, a, b, c, d);
      imaginary3 = Product.imaginary(imaginary3, a, b, c, d);
      pair += 8;
    } while (pair < pairsEnd);
    v128.store(target, real0);
    v128.store(target, imaginary0, 16);
    v128.store(target, real1, 32);
    v128.store(target, imaginary1, 48);
    v128.store(target, real2, 64);
    v128.store(target, imaginary2, 80);
    v128.store(target, real3, 96);
    v128.store(target, imaginary3, 112);
  }
  store<f32>(sum, dc);
  store<f32>(sum, nyquist, 16);
}
