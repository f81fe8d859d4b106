// Weighs the hills of a spectrum so that they keep its envelope. Hill `n` runs from `edges[n]` up to `edges[n + 1]`.
import { Curves } from './support/curves';
import { Doubles } from './support/doubles';

/** 30 dB, in nepers of power. More would raise the noise above a voice's band. */
const MOST_CHANGE = 6.9;

/** Writes each hill's power, and the bin on which that is centred, as doubles. One more hill is written, of no power. */
export function formantsMeasureHills(
  sums: usize,
  centres: usize,
  power: usize,
  edges: usize,
  hills: i32,
): void {
  let bin = 0;
  for (const last = edges + ((<usize>hills) << 2); edges < last; edges += 4, sums += 8, centres += 8) {
    let sum = 1e-30;
    let moment: f64 = 0;
    for (const end = load<i32>(edges, 4); bin < end; bin++) {
      const level = <f64>load<f32>(power + ((<usize>bin) << 2));
      sum += level;
      moment += bin * level;
    }
    store<f64>(sums, sum);
    store<f64>(centres, moment / sum);
  }
  store<f64>(sums, 0);
  store<f64>(centres, 0);
}

/**
 * Replaces each hill's centre by its gain, and returns the gain that then restores the total power. `envelope` has
 * the logarithm of the power of `points` harmonics, from the first, which lie `spacing` bins apart.
 */
export function formantsChooseGains(
  centres: usize,
  sums: usize,
  hills: i32,
  envelope: usize,
  points: i32,
  spacing: f64,
  pitchRatio: f64,
): f64 {
  let before = f64x2(1e-30, 0);
  let after = before;
  for (let at: usize = 0; at < (<usize>hills) << 3; at += 16) {
    const harmonic = f64x2.div(v128.load(centres + at), f64x2.splat(spacing));
    const moved = Curves.polyline(envelope, points, Doubles.horner(harmonic, f64x2.splat(pitchRatio), -1));
    const change = f64x2.sub(moved, Curves.polyline(envelope, points, f64x2.sub(harmonic, f64x2.splat(1))));
    const held = f64x2.pmin(f64x2.pmax(change, f64x2.splat(-2 * MOST_CHANGE)), f64x2.splat(MOST_CHANGE));
    const gain = Curves.expOfMinusTwice(f64x2.mul(held, f64x2.splat(-0.25)));
    v128.store(centres + at, gain);
    before = f64x2.add(before, v128.load(sums + at));
    after = Doubles.mulAdd(f64x2.mul(v128.load(sums + at), gain), gain, after);
  }
  return sqrt(Doubles.sum(before) / Doubles.sum(after));
}

/** Gives each bin its hill's gain, times `makeUp`. It writes up to seven bins past the last. */
export function formantsSpreadGains(
  gains: usize,
  hillGains: usize,
  edges: usize,
  hills: i32,
  makeUp: f64,
): void {
  for (const last = edges + ((<usize>hills) << 2); edges < last; edges += 4, hillGains += 8) {
    const gain = f32x4.splat(<f32>(makeUp * <f32>load<f64>(hillGains)));
    const end = gains + ((<usize>load<i32>(edges, 4)) << 2);
    // Eight bins cover most hills in one turn, and the next hill writes over what is too much.
    for (let at = gains + ((<usize>load<i32>(edges)) << 2); at < end; at += 32) {
      v128.store(at, gain);
      v128.store(at, gain, 16);
    }
  }
}
