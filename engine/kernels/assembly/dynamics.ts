// A compressor's gain, in stages that each fill a buffer with slack: they may write three samples past `frames`.
// Levels are in octaves (log2 of an amplitude).
// `frames` is at least 1: the loops test at their end, because only then does V8 hoist constants out of them.
import { Doubles } from './support/doubles';

/** levels = the greater magnitude of `first` and `second`, sample by sample. */
export function linkPeaks(levels: usize, first: usize, second: usize, frames: i32): void {
  const end = (<usize>frames) << 2;
  let at: usize = 0;
  do {
    v128.store(levels + at, i32x4.max_s(f32x4.abs(v128.load(first + at)), f32x4.abs(v128.load(second + at))));
    at += 16;
  } while (at < end);
}

function hornerSingles(sum: v128, x: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(sum, x), f32x4.splat(coefficient));
}

/**
 * Turns amplitudes into the reduction that the static curve asks for, and returns the highest amplitude.
 * `slope` is 1 - 1/ratio. The logarithm is good to 0.0001 dB.
 */
export function compressorCurve(levels: usize, frames: i32, threshold: f32, knee: f32, slope: f32): f32 {
  const end = (<usize>frames) << 2;
  // The lanes past the end must not count towards the highest.
  v128.store(levels + end, f32x4.splat(0));
  const kneeStart = f32x4.splat(threshold - knee / 2);
  const kneeWidth = f32x4.splat(knee);
  const kneeScale = f32x4.splat(knee > 1e-6 ? 0.5 / knee : 0);
  const rootHalf = f32x4.splat(<f32>Math.SQRT1_2);
  const one = f32x4.splat(1);
  let highest = f32x4.splat(0);
  let at: usize = 0;
  do {
    const amplitude = v128.load(levels + at);
    highest = i32x4.max_s(highest, amplitude);
    // Splits the amplitude into a power of two and a mantissa within half an octave of 1.
    const exponent = i32x4.shr_s(i32x4.sub(amplitude, rootHalf), 23);
    const mantissa = i32x4.sub(amplitude, i32x4.shl(exponent, 23));
    const z = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
    const fraction = f32x4.mul(z, hornerSingles(f32x4.splat(0.98353), f32x4.mul(z, z), 2.885228));
    const level = f32x4.add(f32x4.convert_i32x4_s(exponent), fraction);
    const over = f32x4.pmax(f32x4.sub(level, kneeStart), f32x4.splat(0));
    const inKnee = f32x4.pmin(over, kneeWidth);
    const excess = f32x4.add(f32x4.mul(f32x4.mul(inKnee, inKnee), kneeScale), f32x4.sub(over, inKnee));
    // The inaudible floor keeps the smoothing that follows from decaying into denormals.
    v128.store(levels + at, hornerSingles(excess, f32x4.splat(slope), 1e-20));
    at += 16;
  } while (at < end);
  highest = i32x4.max_s(highest, v128.shuffle<f32>(highest, highest, 2, 3, 0, 1));
  return max(f32x4.extract_lane(highest, 0), f32x4.extract_lane(highest, 1));
}

/**
 * Smooths reductions x in place: held = max(x, x + release (held - x)), then y += (1 - attack) (held - y).
 * Both recurrences are unrolled to reach back two frames, so a pair of frames is one vector operation, and every
 * frame still gets the same arithmetic. `state` holds three vectors: x, held and y for the last two frames.
 */
export function compressorSmooth(
  reductions: usize,
  frames: i32,
  state: usize,
  attack: f64,
  release: f64,
): void {
  const releases = f64x2.splat(release);
  const releaseTwice = f64x2.splat(release * release);
  const releaseRest = f64x2.splat(1 - release);
  const attackTwice = f64x2.splat(attack * attack);
  const attackRest = f64x2.splat(1 - attack);
  const attackEarlier = f64x2.splat(attack * (1 - attack));
  let wanted = v128.load(state);
  let held = v128.load(state, 16);
  let smoothed = v128.load(state, 32);
  let earlierWanted = wanted;
  let earlierHeld = held;
  let earlierSmoothed = smoothed;
  let frame = 0;
  do {
    const at = reductions + ((<usize>frame) << 2);
    const x = Doubles.loadPair(at);
    const pull = f64x2.mul(releaseRest, x);
    const carried = f64x2.mul(releases, Doubles.straddle(wanted, x));
    const fresh = f64x2.pmax(x, f64x2.add(carried, pull));
    const nextHeld = f64x2.pmax(
      fresh,
      Doubles.mulAdd(releaseTwice, held, Doubles.mulAdd(releaseRest, carried, pull)),
    );
    const push = Doubles.dot(attackRest, nextHeld, attackEarlier, Doubles.straddle(held, nextHeld));
    const nextSmoothed = Doubles.mulAdd(attackTwice, smoothed, push);
    Doubles.storePair(at, nextSmoothed);
    earlierWanted = wanted;
    earlierHeld = held;
    earlierSmoothed = smoothed;
    wanted = x;
    held = nextHeld;
    smoothed = nextSmoothed;
    frame += 2;
  } while (frame < frames);
  if (frame > frames) {
    // The last lane lies past the end.
    wanted = Doubles.straddle(earlierWanted, wanted);
    held = Doubles.straddle(earlierHeld, held);
    smoothed = Doubles.straddle(earlierSmoothed, smoothed);
  }
  v128.store(state, wanted);
  v128.store(state, held, 16);
  v128.store(state, smoothed, 32);
}

/** Turns reductions into gains, in place, to 0.00001 dB. No reduction gives exactly 1. */
export function reductionsToGains(reductions: usize, frames: i32): void {
  const end = (<usize>frames) << 2;
  // Adding 1.5 * 2^23 rounds to a whole number, and leaves that number in the low bits.
  const rounder = f32x4.splat(12582912);
  let at: usize = 0;
  do {
    const reduction = f32x4.pmin(v128.load(reductions + at), f32x4.splat(100));
    const rounded = f32x4.sub(rounder, reduction);
    const x = f32x4.sub(f32x4.sub(rounder, rounded), reduction);
    let power = hornerSingles(f32x4.splat(0.00133908), x, 0.00967603);
    power = hornerSingles(power, x, 0.05550357);
    power = hornerSingles(power, x, 0.24022107);
    power = hornerSingles(hornerSingles(power, x, 0.69314719), x, 1);
    v128.store(reductions + at, i32x4.add(power, i32x4.shl(rounded, 23)));
    at += 16;
  } while (at < end);
}
