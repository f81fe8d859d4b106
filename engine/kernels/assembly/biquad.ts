// One second-order section in state-space form, on two channels at once:
//   y = c1 s1 + c2 s2 + d x,   s1' = a11 s1 - b1 s2 + b1 x,   s2' = b1 s1 + (1 - b2) s2 + b2 x
// `coefficients` holds the doubles a11, b1, b2, c1, c2, d, then the step that each takes in a glide.
// `state` holds the vectors s1 and s2, then a waiting frame. For one channel, pass it as both left and right.
import { Doubles } from './support/doubles';

/** State is flushed this often, counted by `phase`, so that flushing does not depend on block size. */
const FLUSH_FRAMES = 32;

/** Where `state` keeps a pair of frames for each channel, while the pair spans two calls. */
const WAITING_LEFT = 32;
const WAITING_RIGHT = 40;

/** Fills `products` with what a step of two frames needs: the matrices A A (three entries), A B, C A and C B. */
export function biquadPrepare(coefficients: usize, products: usize): void {
  const a11 = load<f64>(coefficients);
  const b1 = load<f64>(coefficients, 8);
  const b2 = load<f64>(coefficients, 16);
  const c1 = load<f64>(coefficients, 24);
  const c2 = load<f64>(coefficients, 32);
  const a22 = 1 - b2;
  store<f64>(products, a11 * a11 - b1 * b1);
  store<f64>(products, b1 * (a11 + a22), 8);
  store<f64>(products, a22 * a22 - b1 * b1, 16);
  store<f64>(products, b1 * (a11 - b2), 24);
  store<f64>(products, b1 * b1 + a22 * b2, 32);
  store<f64>(products, c1 * a11 + c2 * b1, 40);
  store<f64>(products, c2 * a22 - c1 * b1, 48);
  store<f64>(products, c1 * b1 + c2 * b2, 56);
}

/** The state advances two frames at a time, which halves the chain of dependent operations. */
function runPairs(
  coefficients: usize,
  products: usize,
  state: usize,
  left: usize,
  right: usize,
  frames: i32,
  phase: i32,
): void {
  let s1 = v128.load(state);
  let s2 = v128.load(state, 16);
  const b1 = Doubles.at(coefficients, 1);
  const b2 = Doubles.at(coefficients, 2);
  const c1 = Doubles.at(coefficients, 3);
  const c2 = Doubles.at(coefficients, 4);
  const d = Doubles.at(coefficients, 5);
  const aa11 = Doubles.at(products, 0);
  const aa21 = Doubles.at(products, 1);
  const aa22 = Doubles.at(products, 2);
  const ab1 = Doubles.at(products, 3);
  const ab2 = Doubles.at(products, 4);
  const ca1 = Doubles.at(products, 5);
  const ca2 = Doubles.at(products, 6);
  const cb = Doubles.at(products, 7);
  const end = (<usize>frames) << 2;
  let flushAt = (<usize>(FLUSH_FRAMES - (phase & (FLUSH_FRAMES - 1)))) << 2;
  for (let at: usize = 0; at < end; flushAt += FLUSH_FRAMES << 2) {
    const stop = min(end, flushAt);
    do {
      const lefts = Doubles.loadPair(left + at);
      const rights = Doubles.loadPair(right + at);
      const x0 = v128.shuffle<f64>(lefts, rights, 0, 2);
      const x1 = v128.shuffle<f64>(lefts, rights, 1, 3);
      const y0 = Doubles.mulAdd(d, x0, Doubles.dot(c1, s1, c2, s2));
      const y1 = f64x2.add(Doubles.dot(ca1, s1, ca2, s2), Doubles.dot(cb, x0, d, x1));
      const next1 = f64x2.add(
        f64x2.sub(f64x2.mul(aa11, s1), f64x2.mul(aa21, s2)),
        Doubles.dot(ab1, x0, b1, x1),
      );
      s2 = f64x2.add(Doubles.dot(aa21, s1, aa22, s2), Doubles.dot(ab2, x0, b2, x1));
      s1 = next1;
      const woven = v128.shuffle<f32>(f32x4.demote_f64x2_zero(y0), f32x4.demote_f64x2_zero(y1), 0, 4, 1, 5);
      v128.store64_lane(left + at, woven, 0);
      v128.store64_lane(right + at, woven, 1);
      at += 8;
    } while (at < stop);
    // A branch, not a mask, so that the test stays out of the recursion.
    const vanishing = Doubles.vanishing(s1, s2);
    if (v128.any_true(vanishing) && at === flushAt) {
      s1 = v128.andnot(s1, vanishing);
      s2 = v128.andnot(s2, vanishing);
    }
  }
  v128.store(state, s1);
  v128.store(state, s2, 16);
}

/** Runs fixed coefficients. `phase` counts the frames so far: when it is odd, half of a pair is waiting. */
export function biquadRun(
  coefficients: usize,
  products: usize,
  state: usize,
  left: usize,
  right: usize,
  frames: i32,
  phase: i32,
): void {
  const waitingLeft = state + WAITING_LEFT;
  const waitingRight = state + WAITING_RIGHT;
  const first = phase & 1;
  if (first === 1) {
    Doubles.storeFrame(waitingLeft + 4, waitingRight + 4, Doubles.loadFrame(left, right));
    runPairs(coefficients, products, state, waitingLeft, waitingRight, 2, phase - 1);
    Doubles.storeFrame(left, right, Doubles.loadFrame(waitingLeft + 4, waitingRight + 4));
  }
  const paired = (frames - first) & ~1;
  runPairs(coefficients, products, state, left + first * 4, right + first * 4, paired, phase + first);
  if (first + paired < frames) {
    const at = (<usize>(frames - 1)) << 2;
    const x = Doubles.loadFrame(left + at, right + at);
    const past = Doubles.dot(
      Doubles.at(coefficients, 3),
      v128.load(state),
      Doubles.at(coefficients, 4),
      v128.load(state, 16),
    );
    Doubles.storeFrame(waitingLeft, waitingRight, x);
    Doubles.storeFrame(left + at, right + at, Doubles.mulAdd(Doubles.at(coefficients, 5), x, past));
  }
}

/** Takes the waiting frame into the state, as must be done before the coefficients change. */
export function biquadCatchUp(coefficients: usize, state: usize): void {
  const b1 = Doubles.at(coefficients, 1);
  const s1 = v128.load(state);
  const s2 = v128.load(state, 16);
  const difference = f64x2.sub(Doubles.loadFrame(state + WAITING_LEFT, state + WAITING_RIGHT), s2);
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
