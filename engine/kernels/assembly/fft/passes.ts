// Stockham FFT passes. A point is a vector of real parts and then a vector of imaginary parts, and every lane
// holds a transform of its own, so the same code serves four 32-bit signals or two 64-bit ones.

export const POINT_BYTES: usize = 32;

/** Butterflies and their parts, all inlined. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
export class Fft {
  /** Stores a point, turned by the twiddle factor at `twiddles[index]`. An address of 0 stands for no turn. */
  @inline static put<T>(target: usize, real: v128, imaginary: v128, twiddles: usize, index: usize): void {
    if (twiddles === 0) {
      v128.store(target, real);
      v128.store(target, imaginary, 16);
    } else {
      const cosine = v128.load_splat<T>(twiddles + index * 2 * sizeof<T>());
      const sine = v128.load_splat<T>(twiddles + index * 2 * sizeof<T>(), sizeof<T>());
      v128.store(target, v128.sub<T>(v128.mul<T>(real, cosine), v128.mul<T>(imaginary, sine)));
      v128.store(target, v128.add<T>(v128.mul<T>(real, sine), v128.mul<T>(imaginary, cosine)), 16);
    }
  }

  /** Stores even - i odd as output `index`, and even + i odd as its mirror image. */
  @inline static putPair<T>(
    target: usize,
    stride: usize,
    twiddles: usize,
    index: usize,
    mirror: usize,
    evenReal: v128,
    evenImaginary: v128,
    oddReal: v128,
    oddImaginary: v128,
  ): void {
    Fft.put<T>(
      target + index * stride,
      v128.add<T>(evenReal, oddImaginary),
      v128.sub<T>(evenImaginary, oddReal),
      twiddles,
      index - 1,
    );
    Fft.put<T>(
      target + mirror * stride,
      v128.sub<T>(evenReal, oddImaginary),
      v128.add<T>(evenImaginary, oddReal),
      twiddles,
      mirror - 1,
    );
  }

  @inline static sum<T>(first: usize, second: usize): v128 {
    return v128.add<T>(v128.load(first), v128.load(second));
  }

  @inline static difference<T>(first: usize, second: usize): v128 {
    return v128.sub<T>(v128.load(first), v128.load(second));
  }

  @inline static sumImaginary<T>(first: usize, second: usize): v128 {
    return v128.add<T>(v128.load(first, 16), v128.load(second, 16));
  }

  @inline static differenceImaginary<T>(first: usize, second: usize): v128 {
    return v128.sub<T>(v128.load(first, 16), v128.load(second, 16));
  }

  @inline static blend2<T>(a: v128, aWeight: v128, b: v128, bWeight: v128): v128 {
    return v128.add<T>(v128.mul<T>(a, aWeight), v128.mul<T>(b, bWeight));
  }

  @inline static blend3<T>(a: v128, aWeight: v128, b: v128, bWeight: v128, c: v128, cWeight: v128): v128 {
    return v128.add<T>(Fft.blend2<T>(a, aWeight, b, bWeight), v128.mul<T>(c, cWeight));
  }

  @inline static butterfly2<T>(
    target: usize,
    stride: usize,
    source: usize,
    gap: usize,
    twiddles: usize,
  ): void {
    Fft.put<T>(target, Fft.sum<T>(source, source + gap), Fft.sumImaginary<T>(source, source + gap), 0, 0);
    Fft.put<T>(
      target + stride,
      Fft.difference<T>(source, source + gap),
      Fft.differenceImaginary<T>(source, source + gap),
      twiddles,
      0,
    );
  }

  @inline static butterfly3<T>(
    target: usize,
    stride: usize,
    source: usize,
    gap: usize,
    twiddles: usize,
  ): void {
    const cosine = v128.splat<T>(<T>-0.5);
    const sine = v128.splat<T>(<T>0.8660254037844386);
    const b = source + gap;
    const c = b + gap;
    const real = v128.load(source);
    const imaginary = v128.load(source, 16);
    const sumReal = Fft.sum<T>(b, c);
    const sumImaginary = Fft.sumImaginary<T>(b, c);
    const oddReal = v128.mul<T>(Fft.difference<T>(b, c), sine);
    const oddImaginary = v128.mul<T>(Fft.differenceImaginary<T>(b, c), sine);
    Fft.put<T>(target, v128.add<T>(real, sumReal), v128.add<T>(imaginary, sumImaginary), 0, 0);
    Fft.putPair<T>(
      target,
      stride,
      twiddles,
      1,
      2,
      v128.add<T>(real, v128.mul<T>(sumReal, cosine)),
      v128.add<T>(imaginary, v128.mul<T>(sumImaginary, cosine)),
      oddReal,
      oddImaginary,
    );
  }

  @inline static butterfly4<T>(
    target: usize,
    stride: usize,
    source: usize,
    gap: usize,
    twiddles: usize,
  ): void {
    const b = source + gap;
    const c = b + gap;
    const d = c + gap;
    const acReal = Fft.sum<T>(source, c);
    const evenReal = Fft.difference<T>(source, c);
    const acImaginary = Fft.sumImaginary<T>(source, c);
    const evenImaginary = Fft.differenceImaginary<T>(source, c);
    const bdReal = Fft.sum<T>(b, d);
    const oddReal = Fft.difference<T>(b, d);
    const bdImaginary = Fft.sumImaginary<T>(b, d);
    const oddImaginary = Fft.differenceImaginary<T>(b, d);
    Fft.put<T>(target, v128.add<T>(acReal, bdReal), v128.add<T>(acImaginary, bdImaginary), 0, 0);
    Fft.put<T>(
      target + 2 * stride,
      v128.sub<T>(acReal, bdReal),
      v128.sub<T>(acImaginary, bdImaginary),
      twiddles,
      1,
    );
    Fft.putPair<T>(target, stride, twiddles, 1, 3, evenReal, evenImaginary, oddReal, oddImaginary);
  }

  @inline static butterfly5<T>(
    target: usize,
    stride: usize,
    source: usize,
    gap: usize,
    twiddles: usize,
  ): void {
    const cos1 = v128.splat<T>(<T>0.30901699437494745);
    const cos2 = v128.splat<T>(<T>-0.8090169943749475);
    const sin1 = v128.splat<T>(<T>0.9510565162951535);
    const sin2 = v128.splat<T>(<T>0.5877852522924731);
    const sin4 = v128.splat<T>(<T>-0.9510565162951535);
    const b = source + gap;
    const c = b + gap;
    const d = c + gap;
    const e = d + gap;
    const real = v128.load(source);
    const imaginary = v128.load(source, 16);
    // s and t are the real and imaginary sums of mirrored inputs; u and v are their differences.
    const s1 = Fft.sum<T>(b, e),
      u1 = Fft.difference<T>(b, e);
    const s2 = Fft.sum<T>(c, d),
      u2 = Fft.difference<T>(c, d);
    const t1 = Fft.sumImaginary<T>(b, e),
      v1 = Fft.differenceImaginary<T>(b, e);
    const t2 = Fft.sumImaginary<T>(c, d),
      v2 = Fft.differenceImaginary<T>(c, d);
    Fft.put<T>(
      target,
      v128.add<T>(real, v128.add<T>(s1, s2)),
      v128.add<T>(imaginary, v128.add<T>(t1, t2)),
      0,
      0,
    );
    Fft.putPair<T>(
      target,
      stride,
      twiddles,
      1,
      4,
      v128.add<T>(real, Fft.blend2<T>(s1, cos1, s2, cos2)),
      v128.add<T>(imaginary, Fft.blend2<T>(t1, cos1, t2, cos2)),
      Fft.blend2<T>(u1, sin1, u2, sin2),
      Fft.blend2<T>(v1, sin1, v2, sin2),
    );
    Fft.putPair<T>(
      target,
      stride,
      twiddles,
      2,
      3,
      v128.add<T>(real, Fft.blend2<T>(s1, cos2, s2, cos1)),
      v128.add<T>(imaginary, Fft.blend2<T>(t1, cos2, t2, cos1)),
      Fft.blend2<T>(u1, sin2, u2, sin4),
      Fft.blend2<T>(v1, sin2, v2, sin4),
    );
  }

  @inline static butterfly7<T>(
    target: usize,
    stride: usize,
    source: usize,
    gap: usize,
    twiddles: usize,
  ): void {
    const cos1 = v128.splat<T>(<T>0.6234898018587336);
    const cos2 = v128.splat<T>(<T>-0.22252093395631434);
    const cos3 = v128.splat<T>(<T>-0.9009688679024191);
    const sin1 = v128.splat<T>(<T>0.7818314824680298);
    const sin2 = v128.splat<T>(<T>0.9749279121818236);
    const sin3 = v128.splat<T>(<T>0.43388373911755823);
    const sin4 = v128.splat<T>(<T>-0.43388373911755823);
    const sin6 = v128.splat<T>(<T>-0.7818314824680298);
    const b = source + gap;
    const c = b + gap;
    const d = c + gap;
    const e = d + gap;
    const f = e + gap;
    const g = f + gap;
    const real = v128.load(source);
    const imaginary = v128.load(source, 16);
    const s1 = Fft.sum<T>(b, g),
      u1 = Fft.difference<T>(b, g);
    const s2 = Fft.sum<T>(c, f),
      u2 = Fft.difference<T>(c, f);
    const s3 = Fft.sum<T>(d, e),
      u3 = Fft.difference<T>(d, e);
    const t1 = Fft.sumImaginary<T>(b, g),
      v1 = Fft.differenceImaginary<T>(b, g);
    const t2 = Fft.sumImaginary<T>(c, f),
      v2 = Fft.differenceImaginary<T>(c, f);
    const t3 = Fft.sumImaginary<T>(d, e),
      v3 = Fft.differenceImaginary<T>(d, e);
    Fft.put<T>(
      target,
      v128.add<T>(v128.add<T>(real, s1), v128.add<T>(s2, s3)),
      v128.add<T>(v128.add<T>(imaginary, t1), v128.add<T>(t2, t3)),
      0,
      0,
    );
    Fft.putPair<T>(
      target,
      stride,
      twiddles,
      1,
      6,
      v128.add<T>(real, Fft.blend3<T>(s1, cos1, s2, cos2, s3, cos3)),
      v128.add<T>(imaginary, Fft.blend3<T>(t1, cos1, t2, cos2, t3, cos3)),
      Fft.blend3<T>(u1, sin1, u2, sin2, u3, sin3),
      Fft.blend3<T>(v1, sin1, v2, sin2, v3, sin3),
    );
    Fft.putPair<T>(
      target,
      stride,
      twiddles,
      2,
      5,
      v128.add<T>(real, Fft.blend3<T>(s1, cos2, s2, cos3, s3, cos1)),
      v128.add<T>(imaginary, Fft.blend3<T>(t1, cos2, t2, cos3, t3, cos1)),
      Fft.blend3<T>(u1, sin2, u2, sin4, u3, sin6),
      Fft.blend3<T>(v1, sin2, v2, sin4, v3, sin6),
    );
    Fft.putPair<T>(
      target,
      stride,
      twiddles,
      3,
      4,
      v128.add<T>(real, Fft.blend3<T>(s1, cos3, s2, cos1, s3, cos2)),
      v128.add<T>(imaginary, Fft.blend3<T>(t1, cos3, t2, cos1, t3, cos2)),
      Fft.blend3<T>(u1, sin3, u2, sin6, u3, sin2),
      Fft.blend3<T>(v1, sin3, v2, sin6, v3, sin2),
    );
  }

  @inline static butterfly<T>(
    radix: usize,
    target: usize,
    stride: usize,
    source: usize,
    gap: usize,
    twiddles: usize,
  ): void {
    if (radix === 4) Fft.butterfly4<T>(target, stride, source, gap, twiddles);
    else if (radix === 2) Fft.butterfly2<T>(target, stride, source, gap, twiddles);
    else if (radix === 3) Fft.butterfly3<T>(target, stride, source, gap, twiddles);
    else if (radix === 5) Fft.butterfly5<T>(target, stride, source, gap, twiddles);
    else Fft.butterfly7<T>(target, stride, source, gap, twiddles);
  }

  /** One pass over `groups * radix * run` points. Call it with a literal radix, so that one butterfly is left. */
  @inline static pass<T>(
    radix: usize,
    target: usize,
    source: usize,
    groups: usize,
    run: usize,
    twiddles: usize,
  ): void {
    const stride = run * POINT_BYTES;
    const gap = groups * stride;
    const end = source + gap;
    let runEnd = source;
    // The first group turns by nothing, and the last pass has no other.
    runEnd += stride;
    do {
      Fft.butterfly<T>(radix, target, stride, source, gap, 0);
      target += POINT_BYTES;
      source += POINT_BYTES;
    } while (source < runEnd);
    while (source < end) {
      target += (radix - 1) * stride;
      twiddles += (radix - 1) * 2 * sizeof<T>();
      runEnd += stride;
      do {
        Fft.butterfly<T>(radix, target, stride, source, gap, twiddles);
        target += POINT_BYTES;
        source += POINT_BYTES;
      } while (source < runEnd);
    }
  }
}
