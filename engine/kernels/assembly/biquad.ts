// One second-order section in state-space form, on two channels at once:
//   y = c1 s1 + c2 s2 + d x,   s1' = a11 s1 - b1 s2 + b1 x,   s2' = b1 s1 + (1 - b2) s2 + b2 x
// `coefficients` holds the doubles a11, b1, b2, c1, c2, d, then the step that each takes in a glide.
// `state` holds the vectors s1, s2 and a waiting input. For one channel, pass it as both left and right.
import { Doubles } from './support/doubles';

/** State is flushed this often, counted by `phase`, so that flushing does not depend on block size. */
const FLUSH_FRAMES = 32;

/**
 * Runs fixed coefficients. The state advances two frames at a time, which halves the chain of dependent
 * operations. `phase` counts the frames run so far: when it is odd, the first frame of a pair is waiting.
 */
export function biquadRun(
  coefficients: usize,
  state: usize,
  left: usize,
  right: usize,
  frames: i32,
  phase: i32,
): void {
  const a11 = Doubles.at(coefficients, 0);
  const b1 = Doubles.at(coefficients, 1);
  const b2 = Doubles.at(coefficients, 2);
  const c1 = Doubles.at(coefficients, 3);
  const c2 = Doubles.at(coefficients, 4);
  const d = Doubles.at(coefficients, 5);
  const a12 = f64x2.neg(b1);
  const a22 = f64x2.sub(f64x2.splat(1), b2);
  // The matrix products A A, A B, C A and C B. The corners of A A differ only in sign, as those of A do.
  const aa11 = Doubles.dot(a11, a11, a12, b1);
  const aa21 = Doubles.dot(b1, a11, a22, b1);
  const aa22 = Doubles.dot(b1, a12, a22, a22);
  const ab1 = Doubles.dot(a11, b1, a12, b2);
  const ab2 = Doubles.dot(b1, b1, a22, b2);
  const ca1 = Doubles.dot(c1, a11, c2, b1);
  const ca2 = Doubles.dot(c1, a12, c2, a22);
  const cb = Doubles.dot(c1, b1, c2, b2);

  let s1 = v128.load(state);
  let s2 = v128.load(state, 16);
  let x0 = v128.load(state, 32);
  let x1 = x0;
  // Frame -1 is the one that waits. It was written by the last call, and is not touched again.
  let frame = -(phase & 1);
  for (; frame + 1 < frames; frame += 2) {
    const at = <usize>(frame << 2);
    if (frame >= 0) {
      const lefts = Doubles.loadPair(left + at);
      const rights = Doubles.loadPair(right + at);
      x0 = v128.shuffle<f64>(lefts, rights, 0, 2);
      x1 = v128.shuffle<f64>(lefts, rights, 1, 3);
    } else {
      x1 = Doubles.loadFrame(left, right);
    }
    const y1 = f64x2.add(Doubles.dot(ca1, s1, ca2, s2), Doubles.dot(cb, x0, d, x1));
    if (frame >= 0) {
      const y0 = Doubles.mulAdd(d, x0, Doubles.dot(c1, s1, c2, s2));
      Doubles.storePair(left + at, v128.shuffle<f64>(y0, y1, 0, 2));
      Doubles.storePair(right + at, v128.shuffle<f64>(y0, y1, 1, 3));
    } else {
      Doubles.storeFrame(left, right, y1);
    }
    const next1 = f64x2.add(
      f64x2.sub(f64x2.mul(aa11, s1), f64x2.mul(aa21, s2)),
      Doubles.dot(ab1, x0, b1, x1),
    );
    s2 = f64x2.add(Doubles.dot(aa21, s1, aa22, s2), Doubles.dot(ab2, x0, b2, x1));
    s1 = next1;
    if (((phase + frame) & (FLUSH_FRAMES - 1)) === 0) {
      const vanishing = Doubles.vanishing(s1, s2);
      s1 = v128.andnot(s1, vanishing);
      s2 = v128.andnot(s2, vanishing);
    }
  }
  if (frame < frames && frame >= 0) {
    const at = <usize>(frame << 2);
    x0 = Doubles.loadFrame(left + at, right + at);
    Doubles.storeFrame(left + at, right + at, Doubles.mulAdd(d, x0, Doubles.dot(c1, s1, c2, s2)));
    v128.store(state, x0, 32);
  }
  v128.store(state, s1);
  v128.store(state, s2, 16);
}

/** Takes the waiting frame into the state, as must be done before the coefficients change. */
export function biquadCatchUp(coefficients: usize, state: usize): void {
  const b1 = Doubles.at(coefficients, 1);
  const s1 = v128.load(state);
  const s2 = v128.load(state, 16);
  const difference = f64x2.sub(v128.load(state, 32), s2);
  v128.store(state, Doubles.dot(Doubles.at(coefficients, 0), s1, b1, difference));
  v128.store(state, f64x2.add(s2, Doubles.dot(b1, s1, Doubles.at(coefficients, 2), difference)), 16);
}

function glidingValue(coefficients: usize, index: i32, stepsLeft: v128): v128 {
  return f64x2.sub(
    Doubles.at(coefficients, index),
    f64x2.mul(Doubles.at(coefficients, index + 6), stepsLeft),
  );
}

/** Runs coefficients that are `framesLeft` steps short of their targets. */
export function biquadGlide(
  coefficients: usize,
  state: usize,
  left: usize,
  right: usize,
  frames: i32,
  framesLeft: i32,
): void {
  let s1 = v128.load(state);
  let s2 = v128.load(state, 16);
  for (let frame = 0; frame < frames; frame++) {
    const at = (<usize>frame) << 2;
    const stepsLeft = f64x2.splat(<f64>(framesLeft - frame));
    const x = Doubles.loadFrame(left + at, right + at);
    const c1 = glidingValue(coefficients, 3, stepsLeft);
    const c2 = glidingValue(coefficients, 4, stepsLeft);
    const d = glidingValue(coefficients, 5, stepsLeft);
    Doubles.storeFrame(left + at, right + at, Doubles.mulAdd(d, x, Doubles.dot(c1, s1, c2, s2)));
    const b1 = glidingValue(coefficients, 1, stepsLeft);
    const difference = f64x2.sub(x, s2);
    s2 = f64x2.add(s2, Doubles.dot(b1, s1, glidingValue(coefficients, 2, stepsLeft), difference));
    s1 = Doubles.dot(glidingValue(coefficients, 0, stepsLeft), s1, b1, difference);
    if (((framesLeft - frame) & (FLUSH_FRAMES - 1)) === 1) {
      const vanishing = Doubles.vanishing(s1, s2);
      s1 = v128.andnot(s1, vanishing);
      s2 = v128.andnot(s2, vanishing);
    }
  }
  v128.store(state, s1);
  v128.store(state, s2, 16);
}
