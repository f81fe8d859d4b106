import { expect, test } from 'vitest';
import { fromDb, largestStep, maxDifference, noise } from '../../test/rig/signals.ts';
import { Effect, applyEffect } from './standalone.ts';

test('scales and inverts', () => {
  const input = noise(3001);
  const [output] = applyEffect('gain', [input], { sampleRate: 48000, params: { gainDb: -6, invert: true } });
  expect(
    maxDifference(
      output,
      input.map((sample) => -fromDb(-6) * sample),
    ),
  ).toBeLessThan(1e-7);
});

test('glides to a new level, and fades into bypass', () => {
  const effect = new Effect('gain', { sampleRate: 48000, channelCount: 1 });
  const samples = new Float32Array(6000).fill(1);
  effect.process([samples.subarray(0, 1001)]);
  effect.set({ gainDb: -20 });
  effect.process([samples.subarray(1001, 4000)]);
  effect.setBypass(true);
  effect.process([samples.subarray(4000)]);
  expect(samples[3999]).toBeCloseTo(0.1, 6);
  expect(samples[5999]).toBe(1);
  expect(largestStep(samples)).toBeLessThan(0.003);
});

test('refuses a value out of range by name, with the range', () => {
  expect(() => new Effect('gain', { sampleRate: 48000, channelCount: 1, params: { gainDb: 99 } })).toThrow(
    'gain: gainDb must be a number from -120 to 48 dB, not 99.',
  );
});
