import { expect, test } from 'vitest';
import {
  amplitudeAt,
  impulse,
  largestStep,
  maxDifference,
  noise,
  peak,
  sine,
} from '../../test/rig/signals.ts';
import { FILTER_DISPLAY } from './filter.ts';
import { Effect, applyEffect } from './standalone.ts';

const sampleRate = 48000;
const create = (type, params) => new Effect(type, { sampleRate, channelCount: 1, params });
const apply = (type, input, params) => applyEffect(type, [input], { sampleRate, params })[0];

test('the LFO takes the cutoff its depth up and down, in step with the timeline', () => {
  const params = { mode: 'bandpass', q: 8, frequency: 1000, modulation: 'lfo', lfoRate: 1, depth: 12 };
  const levelAt = (hz, frame) =>
    amplitudeAt(apply('filter', sine(hz, 40000), params).subarray(frame - 480, frame + 480), hz);
  expect(levelAt(2000, 12000)).toBeCloseTo(0.5, 2);
  expect(levelAt(500, 36000)).toBeCloseTo(0.5, 2);
  expect(levelAt(2000, 36000)).toBeLessThan(0.02);
});

test('the envelope moves the cutoff in proportion to the level, up to the depth', () => {
  const effect = create('filter', {
    frequency: 200,
    modulation: 'envelope',
    depth: 24,
    sensitivityDb: 0,
    release: 0.01,
  });
  for (const [level, expectedHz] of [
    [0.5, 400],
    [2, 800],
    [0, 200],
  ]) {
    effect.process([new Float32Array(4800).fill(level)]);
    expect(effect.display[FILTER_DISPLAY.frequencyHz]).toBeCloseTo(expectedHz, 1);
  }
});

test('a new EQ changes nothing, and its bands equal filters in series', () => {
  const input = noise(4000);
  expect(maxDifference(apply('eq', input, {}), input)).toBe(0);
  const cut = apply('filter', input, { mode: 'highpass', frequency: 40 });
  const expected = apply('filter', cut, { mode: 'bell', frequency: 700, q: 3, gainDb: -9 });
  const params = { band1On: true, band4Q: 3, band4GainDb: -9, band5GainDb: 12, band5On: false };
  expect(maxDifference(apply('eq', input, params), expected)).toBe(0);
});

test('an EQ band switches with no click, even while another setting of it glides', () => {
  const effect = create('eq', { band1Frequency: 2000 });
  const samples = new Float32Array(9000).fill(1);
  effect.process([samples.subarray(0, 100)]);
  effect.set({ band1On: true, band1Q: 0.5 });
  effect.process([samples.subarray(100, 4500)]);
  effect.set({ band1On: false });
  effect.process([samples.subarray(4500)]);
  expect(samples[4499]).toBeCloseTo(0, 6);
  expect(samples[8999]).toBe(1);
  expect(largestStep(samples)).toBeLessThan(0.02);
});

test.each([200, 5000, 21000])(
  'at full resonance the ladder rings at %i Hz and holds its level',
  (frequency) => {
    const ring = apply('ladder', impulse(24000), { frequency, resonance: 1 });
    expect(amplitudeAt(ring.subarray(4800), frequency) / peak(ring.subarray(19200))).toBeCloseTo(1, 2);
  },
);

test.each([2, 4, 8, 16])('the ladder at %ix is in time with the ladder at 1x', (oversampling) => {
  const [plain, fast] = [1, oversampling].map((factor) =>
    apply('ladder', sine(300, 4000), { frequency: 500, oversampling: factor }).subarray(1000, 3500),
  );
  expect(maxDifference(plain, fast)).toBeLessThan(5e-4);
});

test('saturation adds harmonics to the ladder, and tames its resonance', () => {
  const [linear, driven] = [0, 1].map((saturation) =>
    apply('ladder', sine(1000, 9600), { resonance: 0.9, saturation }).subarray(4800),
  );
  expect(amplitudeAt(linear, 3000)).toBeLessThan(1e-6);
  expect(amplitudeAt(driven, 3000)).toBeGreaterThan(1e-4);
  expect(peak(driven)).toBeLessThan(peak(linear) / 4);
});
