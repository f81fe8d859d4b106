import { Doubles } from './support/doubles';

/**
 * A chain of one-pole all-passes on two channels. `state` is a pair of doubles for each stage, then one for the
 * output that is fed back. Gains and feedbacks are doubles, one for each frame. A lone channel is given as both.
 */
export function phaserRun(
  left: usize,
  right: usize,
  frames: i32,
  state: usize,
  stages: i32,
  leftGains: usize,
  rightGains: usize,
  feedbacks: usize,
): void {
  const last = state + ((<usize>stages) << 4);
  let output = v128.load(last);
  for (let frame = 0; frame < frames; frame++, left += 4, right += 4, leftGains += 8, rightGains += 8) {
    const gain = Doubles.gather(leftGains, rightGains);
    let sample = Doubles.mulAdd(Doubles.at(feedbacks, frame), output, Doubles.loadFrame(left, right));
    for (let stage = state; stage < last; stage += 16) {
      const held = v128.load(stage);
      const step = f64x2.mul(gain, f64x2.sub(sample, held));
      const low = f64x2.add(step, held);
      v128.store(stage, Doubles.flushed(f64x2.add(low, step)));
      sample = f64x2.sub(f64x2.add(low, low), sample);
    }
    output = Doubles.flushed(sample);
    Doubles.storeFrame(left, right, output);
  }
  v128.store(last, output);
}
