// The taps of the chorus and the flanger, on two channels at a time.
import { Doubles } from './support/doubles';

/** How many frames of the ring's start are repeated after its end, so that a tap never wraps. */
const GUARD_FRAMES = 3;

/**
 * `ring` holds `mask + 1` frames and the guard, each a pair of doubles, and is written next at `head`. The phases,
 * leads, centres, swings and feedbacks are doubles, one for each frame. A lone channel is given as both.
 */
export function sweptDelayRun(
  left: usize,
  right: usize,
  leftNumber: f64,
  rightNumber: f64,
  frames: i32,
  ring: usize,
  mask: i32,
  head: i32,
  longestFrames: f64,
  voices: i32,
  phases: usize,
  leads: usize,
  centres: usize,
  swings: usize,
  feedbacks: usize,
): void {
  const one = f64x2.splat(1);
  const half = f64x2.splat(0.5);
  // The voices drift apart, so it is their powers that add.
  const gain = f64x2.splat(1 / sqrt(<f64>voices));
  for (let frame = 0; frame < frames; frame++, left += 4, right += 4, head = (head + 1) & mask) {
    // The channels' lead is a part of one voice's share of the cycle, or their taps would coincide.
    const lead = f64x2.mul(f64x2(leftNumber, rightNumber), Doubles.at(leads, frame));
    const phase = f64x2.add(Doubles.at(phases, frame), f64x2.div(lead, f64x2.splat(voices)));
    let sum = f64x2.splat(0);
    for (let voice = 0; voice < voices; voice++) {
      // The curve that `sweepAt` draws, in engine/effects/sweep.ts.
      const cycles = f64x2.add(f64x2.add(phase, f64x2.splat(<f64>voice / voices)), f64x2.splat(0.25));
      const distance = f64x2.abs(f64x2.sub(f64x2.sub(cycles, f64x2.floor(cycles)), half));
      const triangle = Doubles.horner(distance, f64x2.splat(-4), 1);
      const square = f64x2.mul(triangle, triangle);
      const bend = Doubles.horner(Doubles.horner(f64x2.splat(0.072602), square, -0.643229), square, 1.570627);
      const wanted = Doubles.mulAdd(
        Doubles.at(swings, frame),
        f64x2.mul(triangle, bend),
        Doubles.at(centres, frame),
      );
      const delay = f64x2.pmin(f64x2.pmax(wanted, one), f64x2.splat(longestFrames));
      const whole = f64x2.floor(delay);
      const fraction = f64x2.sub(delay, whole);
      // Adding 2^52 leaves a whole number in the low bits.
      const counts = f64x2.add(whole, f64x2.splat(4503599627370496));
      const first = ring + ((<usize>((head - 2 - i32x4.extract_lane(counts, 0)) & mask)) << 4);
      const second = ring + ((<usize>((head - 2 - i32x4.extract_lane(counts, 2)) & mask)) << 4) + 8;
      const after = Doubles.gather(first, second);
      const next = Doubles.gather(first + 16, second + 16);
      const here = Doubles.gather(first + 32, second + 32);
      const before = Doubles.gather(first + 48, second + 48);
      // At the shortest delay a cubic would need the sample that is not written yet, so there it is a line.
      const isCubic = f64x2.gt(whole, one);
      const curve = v128.and(f64x2.sub(f64x2.mul(f64x2.add(before, next), half), here), isCubic);
      const outer = f64x2.div(f64x2.sub(after, before), f64x2.splat(6));
      const cube = v128.and(Doubles.mulAdd(f64x2.sub(here, next), half, outer), isCubic);
      const slope = f64x2.sub(f64x2.sub(f64x2.sub(next, here), curve), cube);
      const rise = Doubles.mulAdd(fraction, Doubles.mulAdd(fraction, cube, curve), slope);
      sum = f64x2.add(sum, Doubles.mulAdd(fraction, rise, here));
    }
    const fed = Doubles.mulAdd(Doubles.at(feedbacks, frame), sum, Doubles.loadFrame(left, right));
    const kept = Doubles.flushed(fed);
    v128.store(ring + ((<usize>head) << 4), kept);
    if (head < GUARD_FRAMES) v128.store(ring + ((<usize>(head + mask + 1)) << 4), kept);
    Doubles.storeFrame(left, right, f64x2.mul(gain, sum));
  }
}
