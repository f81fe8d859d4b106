// `frames` is at least 1: the loops test at their end, because only then does V8 hoist constants out of them.
import { Doubles } from './support/doubles';

/** What the loop may carry, 24 dB over full scale. It bounds a ladder that oscillates with no saturation. */
const RAIL = 16;

function ladderSetting(settings: usize, index: i32, stepsLeft: f64): f64 {
  const address = settings + ((<usize>index) << 3);
  return load<f64>(address) - load<f64>(address, 24) * stepsLeft;
}

/**
 * Four trapezoidal one-poles inside a feedback loop that is solved with no delay, on two channels at once.
 * `settings` holds the doubles g / (1 + g), feedback and saturation, then the step that each takes for
 * `glideFramesLeft` frames to get there. `state` holds four vectors.
 */
export function ladderRun(
  settings: usize,
  state: usize,
  left: usize,
  right: usize,
  frames: i32,
  glideFramesLeft: i32,
): void {
  const one = f64x2.splat(1);
  let s1 = v128.load(state);
  let s2 = v128.load(state, 16);
  let s3 = v128.load(state, 32);
  let s4 = v128.load(state, 48);
  let frame = 0;
  do {
    const at = (<usize>frame) << 2;
    const stepsLeft = <f64>max(0, glideFramesLeft - frame);
    const gain = ladderSetting(settings, 0, stepsLeft);
    const feedback = ladderSetting(settings, 1, stepsLeft);
    const saturation = ladderSetting(settings, 2, stepsLeft);
    const g1 = f64x2.splat(gain);
    const g2 = f64x2.mul(g1, g1);
    const g4 = f64x2.mul(g2, g2);
    const rest = f64x2.splat(1 - gain);
    // What each stage would give if the ladder's input were zero.
    const free1 = f64x2.mul(rest, s1);
    const free2 = Doubles.dot(g1, free1, rest, s2);
    const free3 = Doubles.dot(g1, free2, rest, s3);
    const free4 = Doubles.mulAdd(g2, free2, f64x2.mul(rest, Doubles.mulAdd(g1, s3, s4)));
    const loopGain = f64x2.div(one, Doubles.mulAdd(f64x2.splat(feedback), g4, one));
    const input = Doubles.loadFrame(left + at, right + at);
    let drive = f64x2.mul(Doubles.mulAdd(f64x2.splat(-feedback), free4, input), loopGain);
    if (saturation > 0) {
      const scaled = f64x2.mul(drive, f64x2.splat(saturation));
      drive = f64x2.div(drive, f64x2.sqrt(Doubles.mulAdd(scaled, scaled, one)));
    }
    drive = f64x2.pmin(f64x2.pmax(drive, f64x2.splat(-RAIL)), f64x2.splat(RAIL));
    const y1 = Doubles.mulAdd(g1, drive, free1);
    const y2 = Doubles.mulAdd(g2, drive, free2);
    const y3 = Doubles.mulAdd(f64x2.mul(g1, g2), drive, free3);
    const y4 = Doubles.mulAdd(g4, drive, free4);
    const isQuiet = v128.and(Doubles.vanishing(s1, s2), Doubles.vanishing(s3, s4));
    const vanishing = v128.and(isQuiet, Doubles.vanishing(input, input));
    // The output is flushed apart from the state, because four stages can take it far below the first.
    Doubles.storeFrame(left + at, right + at, v128.andnot(y4, Doubles.vanishing(y4, y4)));
    s1 = v128.andnot(f64x2.sub(f64x2.add(y1, y1), s1), vanishing);
    s2 = v128.andnot(f64x2.sub(f64x2.add(y2, y2), s2), vanishing);
    s3 = v128.andnot(f64x2.sub(f64x2.add(y3, y3), s3), vanishing);
    s4 = v128.andnot(f64x2.sub(f64x2.add(y4, y4), s4), vanishing);
    frame++;
  } while (frame < frames);
  v128.store(state, s1);
  v128.store(state, s2, 16);
  v128.store(state, s3, 32);
  v128.store(state, s4, 48);
}
