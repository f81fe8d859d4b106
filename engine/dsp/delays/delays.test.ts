import { expect, test } from 'vitest';
import { amplitudeAt, maxDifference, noise, sine } from '../../../test/rig/signals.ts';
import {
  DelayFilter,
  allPassCombFilter,
  amplitudeModulate,
  combFilter,
  notchCombFilter,
  ringModulate,
} from './index.ts';

const sampleRate = 48000;
const through = (filter, input) => input.map((sample) => filter.next(sample));
const gainAt = (filter, frequencyHz) =>
  2 * amplitudeAt(through(filter, sine(frequencyHz, 14400)).subarray(9600), frequencyHz);

test.each([1, 2, 37])('a delay of %d frames follows the difference equation', (frames) => {
  const input = noise(500);
  const expected = new Float32Array(500);
  input.forEach(
    (sample, n) =>
      (expected[n] = 0.3 * sample + (input[n - frames] ?? 0) - 0.6 * (expected[n - frames] ?? 0)),
  );
  const filter = new DelayFilter({
    sampleRate,
    delaySeconds: frames / sampleRate,
    feedback: -0.6,
    feedforward: 0.3,
  });
  expect(maxDifference(through(filter, input), expected)).toBeLessThan(1e-6);
});

test('a fractional delay puts its peaks and notches exactly in tune', () => {
  const tuned = { sampleRate, delaySeconds: 1 / 440 };
  expect(gainAt(combFilter({ ...tuned, feedback: 0.8 }), 880)).toBeCloseTo(5, 2);
  expect(gainAt(combFilter({ ...tuned, feedback: 0.8 }), 660)).toBeCloseTo(1 / 1.8, 3);
  expect(gainAt(notchCombFilter({ ...tuned, feedforward: 1 }), 660)).toBeLessThan(1e-4);
  for (const frequencyHz of [100, 440, 660, 1500]) {
    expect(gainAt(allPassCombFilter({ ...tuned, feedback: 0.7 }), frequencyHz)).toBeCloseTo(1, 3);
  }
});

test('refuses a delay that it has no room for, and feedback that would grow', () => {
  const filter = combFilter({ sampleRate, delaySeconds: 0.01, feedback: 0.5 });
  expect(() => (filter.delaySeconds = 0.02)).toThrow('delaySeconds must be');
  expect(() => (filter.feedback = 1.1)).toThrow('feedback must be a number from -1 to 1, not 1.1.');
});

test('modulation makes sidebands, with or without the carrier', () => {
  const levels = (samples) =>
    [900, 1000, 1100].map((frequencyHz) => Number(amplitudeAt(samples, frequencyHz).toFixed(4)));
  expect(levels(ringModulate(sine(1000, 4800), sine(100, 4800)))).toEqual([0.125, 0, 0.125]);
  expect(levels(amplitudeModulate(sine(1000, 4800), sine(100, 4800), 0.8))).toEqual([0.125, 0.4, 0.125]);
});
