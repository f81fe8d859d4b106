import { describe, expect, test } from 'vitest';
import { TruePeakLimiter } from '../../engine/dsp/loudness/index.ts';
import { applyEffect } from '../../engine/effects/standalone.ts';
import { fromDb, maxDifference, noise, sine } from '../rig/signals.ts';
import { SETTINGS, SIGNALS, overshootsDb } from './sections/limiter.ts';

describe.each(Object.entries(SETTINGS))('at the %s settings', (label, settings) => {
  // SoX cuts the top of the band, which changes white noise itself.
  const isExcepted = (name) => label === 'harshest' && name === 'White noise';

  test.each(Object.keys(SIGNALS).filter((name) => !isExcepted(name)))(
    'holds its ceiling within 0.2 dB, by BS.1770 and after conversion, on: %s',
    (name) => {
      const [metered, converted] = overshootsDb(SIGNALS[name](), settings);
      expect(metered).toBeLessThan(0.2);
      expect(metered).toBeGreaterThan(-0.5);
      expect(converted).toBeLessThan(0.2);
    },
  );
});

test('at the harshest settings, white noise is within 0.2 dB by BS.1770, but only within 0.35 dB after conversion', () => {
  const [metered, converted] = overshootsDb(SIGNALS['White noise'](), SETTINGS.harshest);
  expect(Math.abs(metered)).toBeLessThan(0.2);
  expect(converted).toBeLessThan(0.35);
});

test('passes quieter audio bit for bit, and does so again after a peak', () => {
  const quiet = sine(997, 96_000, { amplitude: fromDb(-1.05) }).map(
    (sample, frame) => sample * Math.min(1, frame / 480, (96_000 - frame) / 480),
  );
  expect(maxDifference(applyEffect('limiter', [quiet], { sampleRate: 48000 })[0], quiet)).toBe(0);
  const input = noise(96_000, { amplitude: 0.3 }).fill(3, 5000, 5010);
  const [output] = applyEffect('limiter', [input], { sampleRate: 48000 });
  expect(maxDifference(output.subarray(0, 4500), input.subarray(0, 4500))).toBe(0);
  expect(maxDifference(output.subarray(90_000), input.subarray(90_000))).toBe(0);
});

test('turns all channels down together, and reports by how much', () => {
  const limiter = new TruePeakLimiter({ sampleRate: 48000, channelCount: 2, ceilingDb: -6 });
  const channels = [sine(100, 24_000, { amplitude: 1 }), new Float32Array(24_000).fill(0.1)];
  limiter.process(channels);
  expect(limiter.reductionDb).toBeCloseTo(6, 1);
  expect(channels[1].at(-1)).toBeCloseTo(0.1 * fromDb(-6), 3);
});
