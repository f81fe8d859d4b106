// Two devices in simulated time. The input hears a sine, so each frame that is handed over says when it was heard.
import { expect, it } from 'vitest';
import { Random } from '../dsp/random.ts';
import { FrameFeed } from './frame-feed.ts';
import { InputAligner } from './input-aligner.ts';

const RATE = 16_000;
const BLOCK = 128;
const HZ = 20;
const INPUT_START_SECONDS = 0.25;
const soundAt = (seconds) => Math.fround(Math.sin(2 * Math.PI * HZ * seconds));

function simulate({ seconds, inputRate = RATE, drift = 0, jitterSeconds = 0 }) {
  const heard = new Float32Array(seconds * RATE + BLOCK);
  const gaps = [];
  const handler = {
    advance: (frame, input, frames) => heard.set(input.subarray(0, frames), frame),
    gap: (frame) => gaps.push(frame),
  };
  const feed = new FrameFeed(handler, RATE, BLOCK);
  const aligner = new InputAligner(
    { inputChannels: 1, sampleRate: inputRate, blockFrames: BLOCK },
    RATE,
    false,
  );
  const random = new Random();
  const timeOf = (frame) => INPUT_START_SECONDS + frame / (inputRate * (1 + drift));
  feed.setInput(aligner, 1);
  for (let output = 0, frame = 0; output < seconds * RATE; output += BLOCK) {
    for (; timeOf(frame) <= output / RATE; frame += BLOCK) {
      const samples = Float32Array.from({ length: BLOCK }, (_, index) => soundAt(timeOf(frame + index)));
      const originSeconds = timeOf(frame) - frame / inputRate + jitterSeconds * random.nextBipolar();
      aligner.push({ frame, frames: BLOCK, samples, originSeconds });
      feed.flow();
    }
    feed.reach(output, output + BLOCK, 0);
  }
  /** The most that a frame between two times is out of place, in seconds. */
  const worstError = (from, to) =>
    heard
      .subarray(from * RATE, to * RATE)
      .reduce((most, sample, at) => Math.max(most, Math.abs(sample - soundAt(from + at / RATE))), 0) /
    (2 * Math.PI * HZ);
  return { gaps, worstError };
}

it('copies an input that keeps step bit for bit', () => {
  const { gaps, worstError } = simulate({ seconds: 2 });
  expect(gaps).toEqual([]);
  expect(worstError(0.5, 1.5)).toBeLessThan(1e-12);
});

it.each([
  [RATE, 100e-6],
  [11_025, -300e-6],
])('settles on an input at %i Hz that drifts by %f, through jitter', (inputRate, drift) => {
  const { gaps, worstError } = simulate({ seconds: 61, inputRate, drift, jitterSeconds: 0.0001 });
  expect(gaps).toEqual([]);
  expect(worstError(0.5, 60)).toBeLessThan(0.0022);
  expect(worstError(50, 60)).toBeLessThan(0.00002);
});
