import { Fft, POINT_BYTES } from './fft/passes';

export function fftPass64(
  radix: i32,
  target: usize,
  source: usize,
  groups: i32,
  run: i32,
  twiddles: usize,
): void {
  if (radix === 4) Fft.pass<f64>(4, target, source, groups, run, twiddles);
  else if (radix === 2) Fft.pass<f64>(2, target, source, groups, run, twiddles);
  else if (radix === 3) Fft.pass<f64>(3, target, source, groups, run, twiddles);
  else if (radix === 5) Fft.pass<f64>(5, target, source, groups, run, twiddles);
  else Fft.pass<f64>(7, target, source, groups, run, twiddles);
}

/** For powers of two only. */
export function fftPass32(
  radix: i32,
  target: usize,
  source: usize,
  groups: i32,
  run: i32,
  twiddles: usize,
): void {
  if (radix === 4) Fft.pass<f32>(4, target, source, groups, run, twiddles);
  else Fft.pass<f32>(2, target, source, groups, run, twiddles);
}

// A real transform of 8n samples reads them as 4n complex ones, whose four interleaved quarters fill the lanes
// of n points. The kernels below lead into and out of that form.

/** Pairs of samples become points. */
export function fftPackReal(points: usize, samples: usize, count: i32): void {
  for (const end = points + <usize>count * POINT_BYTES; points < end; points += POINT_BYTES, samples += 32) {
    const low = v128.load(samples);
    const high = v128.load(samples, 16);
    v128.store(points, v128.shuffle<f32>(low, high, 0, 2, 4, 6));
    v128.store(points, v128.shuffle<f32>(low, high, 1, 3, 5, 7), 16);
  }
}

/** Points become pairs of samples, imaginary part first, which completes an inverse. */
export function fftUnpackReal(samples: usize, points: usize, count: i32): void {
  for (const end = points + <usize>count * POINT_BYTES; points < end; points += POINT_BYTES, samples += 32) {
    const real = v128.load(points);
    const imaginary = v128.load(points, 16);
    v128.store(samples, v128.shuffle<f32>(imaginary, real, 0, 4, 1, 5));
    v128.store(samples, v128.shuffle<f32>(imaginary, real, 2, 6, 3, 7), 16);
  }
}

/** Steps on four bins at a time, all inlined. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
class Bins {
  @inline static turnedReal(point: usize, twiddle: usize): v128 {
    return f32x4.sub(
      f32x4.mul(v128.load(point), v128.load(twiddle)),
      f32x4.mul(v128.load(point, 16), v128.load(twiddle, 16)),
    );
  }

  @inline static turnedImaginary(point: usize, twiddle: usize): v128 {
    return f32x4.add(
      f32x4.mul(v128.load(point), v128.load(twiddle, 16)),
      f32x4.mul(v128.load(point, 16), v128.load(twiddle)),
    );
  }

  @inline static lowHalves(first: v128, second: v128): v128 {
    return v128.shuffle<f64>(first, second, 0, 2);
  }

  @inline static highHalves(first: v128, second: v128): v128 {
    return v128.shuffle<f64>(first, second, 1, 3);
  }

  /** Lanes 0 and 1 of two vectors, plus `sign` times lanes 2 and 3: the first half of a radix-4 butterfly. */
  @inline static foldLanes(first: v128, second: v128, sign: i32): v128 {
    return sign > 0
      ? f32x4.add(Bins.lowHalves(first, second), Bins.highHalves(first, second))
      : f32x4.sub(Bins.lowHalves(first, second), Bins.highHalves(first, second));
  }

  @inline static evenLanes(first: v128, second: v128): v128 {
    return v128.shuffle<f32>(first, second, 0, 2, 4, 6);
  }

  @inline static oddLanes(first: v128, second: v128): v128 {
    return v128.shuffle<f32>(first, second, 1, 3, 5, 7);
  }

  /**
   * Turns the transform of paired samples into the real signal's bins, or back, since the two steps have the
   * same form. Bin 0 holds DC and, as its imaginary part, Nyquist. Going back, it swaps real and imaginary parts,
   * which makes the forward transform that follows an inverse one.
   */
  @inline static untangle(
    target: usize,
    source: usize,
    count: i32,
    twiddles: usize,
    gain: f32,
    isInverse: bool,
  ): void {
    const bytes = <usize>count * POINT_BYTES;
    const gains = f32x4.splat(gain);
    const realAt: usize = isInverse ? 16 : 0;
    const imaginaryAt: usize = 16 - realAt;
    let laterReal = v128.load(source);
    let laterImaginary = v128.load(source, 16);
    let mirrorReal = laterReal;
    let mirrorImaginary = laterImaginary;
    // One point past the middle, because mirrored bins lie one lane off the points.
    for (let at: usize = 0; at <= bytes >> 1; at += POINT_BYTES) {
      const earlierReal = v128.load(source + bytes - POINT_BYTES - at);
      const earlierImaginary = v128.load(source + bytes - POINT_BYTES - at, 16);
      const otherReal = v128.shuffle<f32>(earlierReal, laterReal, 4, 3, 2, 1);
      const otherImaginary = v128.shuffle<f32>(earlierImaginary, laterImaginary, 4, 3, 2, 1);
      laterReal = earlierReal;
      laterImaginary = earlierImaginary;
      const real = v128.load(source + at);
      const imaginary = v128.load(source + at, 16);
      const evenReal = f32x4.mul(f32x4.add(real, otherReal), gains);
      const evenImaginary = f32x4.mul(f32x4.sub(imaginary, otherImaginary), gains);
      const oddReal = f32x4.sub(real, otherReal);
      const oddImaginary = f32x4.add(imaginary, otherImaginary);
      const cosine = v128.load(twiddles + at);
      const sine = v128.load(twiddles + at, 16);
      const turnReal = f32x4.sub(f32x4.mul(oddReal, cosine), f32x4.mul(oddImaginary, sine));
      const turnImaginary = f32x4.add(f32x4.mul(oddReal, sine), f32x4.mul(oddImaginary, cosine));
      v128.store(target + at + realAt, f32x4.add(evenReal, turnReal));
      v128.store(target + at + imaginaryAt, f32x4.add(evenImaginary, turnImaginary));
      const nextReal = f32x4.sub(evenReal, turnReal);
      const nextImaginary = f32x4.sub(turnImaginary, evenImaginary);
      if (at > 0) {
        v128.store(target + bytes - at + realAt, v128.shuffle<f32>(mirrorReal, nextReal, 4, 3, 2, 1));
        v128.store(
          target + bytes - at + imaginaryAt,
          v128.shuffle<f32>(mirrorImaginary, nextImaginary, 4, 3, 2, 1),
        );
      }
      mirrorReal = nextReal;
      mirrorImaginary = nextImaginary;
    }
    const edgeGain = isInverse ? gain : 2 * gain;
    store<f32>(target + realAt, (load<f32>(source) + load<f32>(source, 16)) * edgeGain);
    store<f32>(target + imaginaryAt, (load<f32>(source) - load<f32>(source, 16)) * edgeGain);
  }
}

/** Joins the four lanes' transforms into one, in which each point holds four neighbouring bins. */
export function fftJoinLanes(target: usize, points: usize, count: i32, twiddles: usize): void {
  const quarter = <usize>count * 8;
  for (const end = target + quarter; target < end; target += POINT_BYTES, points += 128, twiddles += 128) {
    const r0 = Bins.turnedReal(points, twiddles),
      i0 = Bins.turnedImaginary(points, twiddles);
    const r1 = Bins.turnedReal(points + 32, twiddles + 32),
      i1 = Bins.turnedImaginary(points + 32, twiddles + 32);
    const sumReal01 = Bins.foldLanes(r0, r1, 1),
      differenceReal01 = Bins.foldLanes(r0, r1, -1);
    const sumImaginary01 = Bins.foldLanes(i0, i1, 1),
      differenceImaginary01 = Bins.foldLanes(i0, i1, -1);
    const r2 = Bins.turnedReal(points + 64, twiddles + 64),
      i2 = Bins.turnedImaginary(points + 64, twiddles + 64);
    const r3 = Bins.turnedReal(points + 96, twiddles + 96),
      i3 = Bins.turnedImaginary(points + 96, twiddles + 96);
    const sumReal23 = Bins.foldLanes(r2, r3, 1),
      differenceReal23 = Bins.foldLanes(r2, r3, -1);
    const sumImaginary23 = Bins.foldLanes(i2, i3, 1),
      differenceImaginary23 = Bins.foldLanes(i2, i3, -1);

    let even = Bins.evenLanes(sumReal01, sumReal23);
    let odd = Bins.oddLanes(sumReal01, sumReal23);
    v128.store(target, f32x4.add(even, odd));
    v128.store(target + 2 * quarter, f32x4.sub(even, odd));
    even = Bins.evenLanes(sumImaginary01, sumImaginary23);
    odd = Bins.oddLanes(sumImaginary01, sumImaginary23);
    v128.store(target, f32x4.add(even, odd), 16);
    v128.store(target + 2 * quarter, f32x4.sub(even, odd), 16);
    even = Bins.evenLanes(differenceReal01, differenceReal23);
    odd = Bins.oddLanes(differenceImaginary01, differenceImaginary23);
    v128.store(target + quarter, f32x4.add(even, odd));
    v128.store(target + 3 * quarter, f32x4.sub(even, odd));
    even = Bins.evenLanes(differenceImaginary01, differenceImaginary23);
    odd = Bins.oddLanes(differenceReal01, differenceReal23);
    v128.store(target + quarter, f32x4.sub(even, odd), 16);
    v128.store(target + 3 * quarter, f32x4.add(even, odd), 16);
  }
}

export function fftUntangle(target: usize, source: usize, count: i32, twiddles: usize): void {
  Bins.untangle(target, source, count, twiddles, 0.5, false);
}

export function fftTangle(target: usize, source: usize, count: i32, twiddles: usize): void {
  Bins.untangle(target, source, count, twiddles, 0.125 / <f32>count, true);
}

/** Copies points into separate arrays of real and imaginary parts. */
export function fftSplit(real: usize, imaginary: usize, points: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 4; at += 16) {
    v128.store(real + at, v128.load(points + 2 * at));
    v128.store(imaginary + at, v128.load(points + 2 * at, 16));
  }
}

export function fftMerge(points: usize, real: usize, imaginary: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 4; at += 16) {
    v128.store(points + 2 * at, v128.load(real + at));
    v128.store(points + 2 * at, v128.load(imaginary + at), 16);
  }
}
