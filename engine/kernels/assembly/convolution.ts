/** sum += first * second, for packed spectra of `size` floats. */
export function addSpectrumProduct(sum: usize, first: usize, second: usize, size: i32): void {
  // DC and Nyquist are real, and share the first bin.
  const dc = load<f32>(sum) + load<f32>(first) * load<f32>(second);
  const nyquist = load<f32>(sum, 16) + load<f32>(first, 16) * load<f32>(second, 16);
  for (let at = sum, end = sum + ((<usize>size) << 2); at < end; at += 32, first += 32, second += 32) {
    const a = v128.load(first),
      b = v128.load(first, 16);
    const c = v128.load(second),
      d = v128.load(second, 16);
    v128.store(at, f32x4.add(v128.load(at), f32x4.sub(f32x4.mul(a, c), f32x4.mul(b, d))));
    v128.store(at, f32x4.add(v128.load(at, 16), f32x4.add(f32x4.mul(a, d), f32x4.mul(b, c))), 16);
  }
  store<f32>(sum, dc);
  store<f32>(sum, nyquist, 16);
}
