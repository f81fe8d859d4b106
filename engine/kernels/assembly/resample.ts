import { POINT_BYTES } from './fft/passes';
import { Doubles } from './support/doubles';

// By FFT. Four stretches of one channel, `hop` frames apart, ride in the two lanes' real and imaginary parts;
// the filter is real, so they never mix.

export function resampleGather(points: usize, samples: usize, count: i32, hop: i32): void {
  const gap = (<usize>hop) << 2;
  for (const end = points + <usize>count * POINT_BYTES; points < end; points += POINT_BYTES, samples += 4) {
    const real = v128.load32_lane(samples + gap, v128.load32_zero(samples), 1);
    const imaginary = v128.load32_lane(samples + 3 * gap, v128.load32_zero(samples + 2 * gap), 1);
    v128.store(points, f64x2.promote_low_f32x4(real));
    v128.store(points, f64x2.promote_low_f32x4(imaginary), 16);
  }
}

export function resampleScatter(samples: usize, points: usize, hop: i32): void {
  const gap = (<usize>hop) << 2;
  for (const end = samples + gap; samples < end; points += POINT_BYTES, samples += 4) {
    const real = f32x4.demote_f64x2_zero(v128.load(points));
    const imaginary = f32x4.demote_f64x2_zero(v128.load(points, 16));
    v128.store32_lane(samples, real, 0);
    v128.store32_lane(samples + gap, real, 1);
    v128.store32_lane(samples + 2 * gap, imaginary, 0);
    v128.store32_lane(samples + 3 * gap, imaginary, 1);
  }
}

/** Inlined steps of both methods. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
class Taps {
  @inline static scalePoint(target: usize, source: usize, gain: v128): void {
    v128.store(target, f64x2.mul(v128.load(source), gain));
    v128.store(target, f64x2.mul(v128.load(source, 16), gain), 16);
  }

  @inline static weightedSum(samples: usize, weights: usize, count: i32): f64 {
    let low = f64x2.splat(0);
    let high = f64x2.splat(0);
    for (const end = samples + ((<usize>count) << 2); samples < end; samples += 16, weights += 32) {
      low = f64x2.add(low, f64x2.mul(f64x2.promote_low_f32x4(v128.load64_zero(samples)), v128.load(weights)));
      high = f64x2.add(
        high,
        f64x2.mul(f64x2.promote_low_f32x4(v128.load64_zero(samples, 8)), v128.load(weights, 16)),
      );
    }
    const sums = f64x2.add(low, high);
    return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  }
}

/** Filters a spectrum into one of another size, mirrored, so that a forward transform of it is the inverse. */
export function resampleSpectrum(
  target: usize,
  targetCount: i32,
  source: usize,
  sourceCount: i32,
  gains: usize,
  bins: i32,
): void {
  const targetEnd = target + <usize>targetCount * POINT_BYTES;
  const sourceEnd = source + <usize>sourceCount * POINT_BYTES;
  Taps.scalePoint(target, source, v128.load64_splat(gains));
  for (let bin: usize = 1; bin < <usize>bins; bin++) {
    const gain = v128.load64_splat(gains + (bin << 3));
    const at = bin * POINT_BYTES;
    Taps.scalePoint(targetEnd - at, source + at, gain);
    Taps.scalePoint(target + at, sourceEnd - at, gain);
  }
  memory.fill(target + <usize>bins * POINT_BYTES, 0, <usize>(targetCount - 2 * bins + 1) * POINT_BYTES);
}

// By direct interpolation. The table holds the filter as cubic pieces: for each of `phases` fractions of a
// frame, four rows (constant term first) of `taps` 64-bit coefficients. A second layout follows.

/** The `taps` weights for an output that lies `fraction` of a frame past the middle one. */
function plainWeights(weights: usize, table: usize, taps: i32, phases: i32, fraction: f64): void {
  const rowBytes = (<usize>taps) << 3;
  const place = (1 - fraction) * phases;
  const phase = min(<i32>place, phases - 1);
  const x = f64x2.splat(place - phase);
  let row = table + <usize>phase * 4 * rowBytes;
  for (const end = weights + rowBytes; weights < end; weights += 16, row += 16) {
    let value = f64x2.add(f64x2.mul(v128.load(row + 3 * rowBytes), x), v128.load(row + 2 * rowBytes));
    value = f64x2.add(f64x2.mul(value, x), v128.load(row + rowBytes));
    v128.store(weights, f64x2.add(f64x2.mul(value, x), v128.load(row)));
  }
}

/**
 * The same for a filter whose band is narrowed by `band`, so that it spans `count` frames. Its table is
 * `pieces`: the same cubics in order of time, and then one of zeros.
 */
function stretchedWeights(
  weights: usize,
  count: i32,
  pieces: usize,
  taps: i32,
  phases: i32,
  fraction: f64,
  band: f64,
): void {
  // Places have 32 bits of fraction, which leaves errors over 200 dB down.
  const unit = 4294967296.0 * phases;
  const step = <i64>nearest(band * unit);
  let place = <i64>nearest((<f64>(taps >> 1) - fraction * band) * unit) - step * ((count >> 1) - 1);
  const outside = <u32>(taps * phases);
  const bands = f64x2.splat(band);
  const end = weights + ((<usize>count) << 3);
  do {
    const next = place + step;
    const first = pieces + (min(<u32>(place >> 32), outside) << 5);
    const second = pieces + (min(<u32>(next >> 32), outside) << 5);
    const fractions = i32x4.shr_u(i32x4.replace_lane(i32x4.splat(<i32>place), 1, <i32>next), 1);
    const x = f64x2.mul(f64x2.convert_low_i32x4_s(fractions), f64x2.splat(1 / 2147483648.0));
    const low0 = v128.load(first),
      high0 = v128.load(first, 16);
    const low1 = v128.load(second),
      high1 = v128.load(second, 16);
    let value = Doubles.mulAdd(
      v128.shuffle<f64>(high0, high1, 1, 3),
      x,
      v128.shuffle<f64>(high0, high1, 0, 2),
    );
    value = Doubles.mulAdd(value, x, v128.shuffle<f64>(low0, low1, 1, 3));
    v128.store(weights, f64x2.mul(Doubles.mulAdd(value, x, v128.shuffle<f64>(low0, low1, 0, 2)), bands));
    place = next + step;
    weights += 16;
  } while (weights < end);
}

/**
 * Makes `frames` outputs for every channel. Each has four 64-bit numbers in `places`: the input frame at or
 * before it, the fraction past that, the band, and the frames that it reaches to either side (an even number).
 */
export function resampleSinc(
  output: usize,
  outputStride: i32,
  input: usize,
  inputStride: i32,
  channelCount: i32,
  places: usize,
  frames: i32,
  table: usize,
  taps: i32,
  phases: i32,
  weights: usize,
): void {
  for (let frame = 0; frame < frames; frame++, places += 32) {
    const band = load<f64>(places, 16);
    const reach = <i32>load<f64>(places, 24);
    if (band === 1) plainWeights(weights, table, taps, phases, load<f64>(places, 8));
    else
      stretchedWeights(
        weights,
        2 * reach,
        table + <usize>(taps * phases) * 32,
        taps,
        phases,
        load<f64>(places, 8),
        band,
      );
    const first = <i32>load<f64>(places) + 1 - reach;
    for (let channel = 0; channel < channelCount; channel++) {
      const value = Taps.weightedSum(
        input + ((<usize>(channel * inputStride + first)) << 2),
        weights,
        2 * reach,
      );
      store<f32>(output + ((<usize>(channel * outputStride + frame)) << 2), <f32>value);
    }
  }
}
