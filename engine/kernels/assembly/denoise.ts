// The denoiser's steps on each bin. Spectra are stored in 32 bits and worked on as pairs of doubles, so each
// needs room for a whole pair at its end. engine/dsp/repair/denoiser.ts and noise-tracker.ts say what they are for.
import { Doubles } from './support/doubles';

/** The weight of the hop before in a bin's ratio of signal to noise. It keeps the noise that is left from warbling. */
const STEADINESS = 0.97;
/** A bin's ratio to the noise counts up to this among its neighbours', so that one harmonic cannot vouch for them. */
const MOST_RATIO = 4.0;
/** Noise alone seldom gives a higher mean. */
const CHANCE_RATIO = 1.4;
/** Smoothed noise seldom rises further than this above its own minimum. */
const NOISE_SPREAD = 5.0;
const TINY = 1e-20;

/** target += first × second, rounded once. `count` is even. */
export function addProducts(target: usize, first: usize, second: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 8) {
    const sum = Doubles.mulAdd(
      Doubles.loadPair(first + at),
      Doubles.loadPair(second + at),
      Doubles.loadPair(target + at),
    );
    Doubles.storePair(target + at, sum);
  }
}

/** power += |bin|², rounded once. */
export function noiseAddPower(power: usize, real: usize, imaginary: usize, bins: i32): void {
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 8) {
    const x = Doubles.loadPair(real + at);
    const y = Doubles.loadPair(imaginary + at);
    Doubles.storePair(power + at, f64x2.add(Doubles.loadPair(power + at), Doubles.dot(x, x, y, y)));
  }
}

/** Takes one hop into each bin's running figures. `power` has one more bin on either side. */
export function noiseTrack(
  power: usize,
  smoothed: usize,
  mean: usize,
  quietShare: usize,
  lowest: usize,
  span: usize,
  bins: i32,
  powerWeight: f64,
  noiseWeight: f64,
  memoryHops: f64,
  takesMinima: bool,
): void {
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 8) {
    const below = f64x2.add(Doubles.loadPair(power + at - 4), Doubles.loadPair(power + at));
    const near = f64x2.div(f64x2.add(below, Doubles.loadPair(power + at + 4)), f64x2.splat(3));
    const level = Doubles.rounded(
      Doubles.towards(Doubles.loadPair(smoothed + at), near, f64x2.splat(powerWeight)),
    );
    Doubles.storePair(smoothed + at, level);
    let least = Doubles.loadPair(lowest + at);
    if (takesMinima) {
      least = f64x2.pmin(least, level);
      Doubles.storePair(lowest + at, least);
      Doubles.storePair(span + at, f64x2.pmin(Doubles.loadPair(span + at), level));
    }
    const ceiling = f64x2.mul(f64x2.splat(NOISE_SPREAD), least);
    const isQuiet = v128.and(f64x2.lt(level, ceiling), f64x2.lt(near, f64x2.add(ceiling, ceiling)));
    const average = Doubles.towards(
      Doubles.loadPair(mean + at),
      near,
      v128.and(f64x2.splat(noiseWeight), isQuiet),
    );
    Doubles.storePair(mean + at, f64x2.pmin(average, f64x2.mul(f64x2.splat(0.6), ceiling)));
    const share = Doubles.loadPair(quietShare + at);
    const change = f64x2.div(f64x2.sub(v128.and(f64x2.splat(1), isQuiet), share), f64x2.splat(memoryHops));
    Doubles.storePair(quietShare + at, f64x2.add(share, change));
  }
}

/** Holds each bin to `ratio` times the least within `reach` of it. It goes four at a time, and reads past both ends. */
export function noiseCutPeaks(noise: usize, mean: usize, bins: i32, reach: i32, ratio: f32): void {
  const reachBytes = (<usize>reach) << 2;
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 16) {
    const own = v128.load(mean + at);
    let least = own;
    for (let away: usize = 4; away <= reachBytes; away += 4)
      least = f32x4.pmin(least, f32x4.pmin(v128.load(mean + at - away), v128.load(mean + at + away)));
    v128.store(noise + at, f32x4.pmin(own, f32x4.mul(f32x4.splat(ratio), least)));
  }
}

/** sums[n] = the sum of the ratios to the noise of the bins up to n, as doubles. */
export function noiseSumRatios(sums: usize, power: usize, noises: usize, bins: i32, noiseScale: f64): void {
  let sum: f64 = 0;
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 8) {
    const noise = Doubles.horner(Doubles.loadPair(noises + at), f64x2.splat(noiseScale), TINY);
    const ratios = f64x2.pmin(f64x2.div(Doubles.loadPair(power + at), noise), f64x2.splat(MOST_RATIO));
    store<f64>(sums + 2 * at, (sum += f64x2.extract_lane(ratios, 0)));
    store<f64>(sums + 2 * at, (sum += f64x2.extract_lane(ratios, 1)), 8);
  }
}

/** The Wiener gains. A bin's breadth, the mean ratio around it, is `(sumsAfter - sumsBefore) / widths`, in doubles. */
export function noiseChooseGains(
  gains: usize,
  cleanPower: usize,
  power: usize,
  noises: usize,
  sumsBefore: usize,
  sumsAfter: usize,
  widths: usize,
  bins: i32,
  noiseScale: f64,
  leastGain: f64,
): void {
  for (let at: usize = 0; at < (<usize>bins) << 2; at += 8) {
    const heard = Doubles.loadPair(power + at);
    const noise = Doubles.horner(Doubles.loadPair(noises + at), f64x2.splat(noiseScale), TINY);
    const excess = f64x2.pmax(f64x2.sub(heard, noise), f64x2.splat(0));
    const recent = Doubles.dot(
      f64x2.splat(STEADINESS),
      Doubles.loadPair(cleanPower + at),
      f64x2.splat(1 - STEADINESS),
      excess,
    );
    const ratios = f64x2.sub(v128.load(sumsAfter + 2 * at), v128.load(sumsBefore + 2 * at));
    const breadth = f64x2.div(ratios, v128.load(widths + 2 * at));
    const expected = f64x2.pmax(recent, f64x2.mul(noise, f64x2.sub(breadth, f64x2.splat(CHANCE_RATIO))));
    const firstGain = f64x2.div(expected, f64x2.add(expected, noise));
    // The mean power of the signal, given what was heard: the estimate's own, and its variance.
    const refined = f64x2.mul(firstGain, Doubles.mulAdd(firstGain, heard, noise));
    const gain = f64x2.div(refined, f64x2.add(refined, noise));
    Doubles.storePair(cleanPower + at, f64x2.mul(f64x2.mul(gain, gain), heard));
    Doubles.storePair(gains + at, f64x2.pmax(gain, f64x2.splat(leastGain)));
  }
}
