import { describe, expect, it } from 'vitest';
import { noise } from '../../test/rig/signals.ts';
import { createLoopbackTest, findRoundTrip } from './calibration.ts';

function measure(delayAt, gain) {
  const test = createLoopbackTest(12_000);
  const hiss = noise(test.heard.length, { seed: 9, amplitude: 0.02 });
  hiss.forEach(
    (sample, frame) => (test.heard[frame] = sample + gain * (test.signal[frame - delayAt(frame)] ?? 0)),
  );
  return findRoundTrip(test);
}

describe('findRoundTrip', () => {
  it.each([0, 1, 1283, 11_999])(
    'finds %i frames through an inverting cable, as quiet as its hiss',
    (delay) => {
      expect(measure(() => delay, -0.16)).toBe(delay);
    },
  );

  it('outvotes one burst that a dropout has moved', () => {
    expect(measure((frame) => (frame < 16_096 ? 900 : 700), 1)).toBe(700);
  });

  it('says when nothing comes back, and when the delay wanders', () => {
    expect(() => measure(() => 0, 0)).toThrow(/did not come back/);
    expect(() => measure((frame) => 100 * Math.floor(frame / 16_096), 1)).toThrow(/do not agree/);
  });
});
