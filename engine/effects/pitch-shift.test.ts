import { expect, test } from 'vitest';
import { TONE_FREQUENCIES, frequencyOf, measurePitchShift, spreadOf } from '../../test/quality/synthesis.ts';
import { maxDifference, noise, peak, rms, sine, toDb } from '../../test/rig/signals.ts';
import { Effect, applyEffect } from './standalone.ts';

const sampleRate = 48000;
const shift = (input, params) => applyEffect('pitch-shift', [input], { sampleRate, params })[0];

test.each([-24, -12, -1, 0.2, 7, 12, 24, 36])(
  '%d semitones lands on pitch, at a steady level',
  (semitones) => {
    for (const frequencyHz of TONE_FREQUENCIES) {
      const { errorPercent, levelDb, rippleDb } = measurePitchShift(frequencyHz, semitones);
      expect(Math.abs(errorPercent)).toBeLessThan(0.1);
      expect(Math.abs(levelDb)).toBeLessThan(0.2);
      expect(rippleDb).toBeLessThan(0.5);
    }
  },
);

test('0 semitones is the input at the declared latency, also after a shift', () => {
  const input = noise(48000);
  expect(maxDifference(shift(input, {}), input)).toBeLessThan(1e-6);
  const effect = new Effect('pitch-shift', { sampleRate, channelCount: 1, params: { semitones: 3 } });
  effect.process([noise(9000)]);
  effect.set({ semitones: 0 });
  const output = input.slice();
  effect.process([output]);
  expect(
    maxDifference(
      output.subarray(24000),
      input.subarray(24000 - effect.latencyFrames, -effect.latencyFrames),
    ),
  ).toBeLessThan(1e-6);
});

test('noise keeps its level', () => {
  const input = noise(48000);
  expect(Math.abs(toDb(rms(shift(input, { semitones: -5 })) / rms(input)))).toBeLessThan(0.6);
});

test.each([-12, 7, 24])('a note stays in time at %d semitones', (semitones) => {
  const input = sine(300, 48000).fill(0, 0, 19200).fill(0, 28800);
  const output = shift(input, { semitones });
  const centre =
    output.reduce((sum, sample, frame) => sum + frame * sample ** 2, 0) / (48000 * rms(output) ** 2);
  expect(Math.abs(centre - 24000)).toBeLessThan(0.015 * sampleRate);
});

test('dispersion scatters pitch, and time', () => {
  const scattered = shift(sine(440, 48000), { pitchDispersion: 1 });
  const pitches = Array.from({ length: 16 }, (_, index) =>
    frequencyOf(scattered.subarray(4800 + index * 2400).subarray(0, 2400)),
  );
  expect(spreadOf(pitches)).toBeGreaterThan(15);
  expect(pitches.every((frequencyHz) => Math.abs(Math.log2(frequencyHz / 440)) < 1.2 / 12)).toBe(true);
  const late = shift(noise(48000).fill(0, 24000), { timeDispersion: 0.3 });
  expect(peak(late.subarray(26000, 38400))).toBeGreaterThan(0.2);
  expect(peak(late.subarray(40000))).toBe(0);
});
