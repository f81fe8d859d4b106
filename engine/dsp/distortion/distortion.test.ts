import { expect, test } from 'vitest';
import { amplitudeAt, maxDifference, noise, sine } from '../../../test/rig/signals.ts';
import {
  BitCrusher,
  ChebyshevShaper,
  DISTORTION_SHAPES,
  Distortion,
  Latch,
  buchlaFold,
  chebyshevPolynomial,
  crushBits,
  enhanceContrast,
  shapeSample,
  softClip,
} from './index.ts';

const CURVES = [...DISTORTION_SHAPES.map((shape) => [shape, 3]), ['soft', 7], ['soft', 31]];

function distort(input, options) {
  const distortion = new Distortion({ channelCount: 1, ...options });
  const output = Float32Array.from([...input, ...Array(distortion.latencyFrames).fill(0)]);
  distortion.process([output]);
  return output.subarray(distortion.latencyFrames);
}

test('the curves have the values of their formulas', () => {
  expect(softClip(0.75)).toBeCloseTo(0.6875, 12);
  expect(softClip(-0.625, 5)).toBeCloseTo(-0.6171875, 12);
  expect(softClip(1.5)).toBe(1);
  expect(buchlaFold(0.5)).toBe(2.5);
  expect(buchlaFold(-2)).toBeCloseTo(-10 + 12 * 1.1666 - 17.647 * 0.1148, 9);
  expect(shapeSample('fold', 1000)).toBeCloseTo(-1, 9);
  expect(() => softClip(0, 4)).toThrow('degree must be an odd number');
});

test.each(CURVES)('the plain %s kernel of degree %i is its curve', (shape, degree) => {
  const input = noise(4001, { amplitude: 3 }).map((sample) => sample ** 3);
  const expected = input.map((sample) => shapeSample(shape, sample, degree));
  expect(maxDifference(distort(input, { shape, degree, antialias: false }), expected)).toBeLessThan(2e-7);
});

test.each(CURVES)(
  'anti-aliased, %s of degree %i gives the mean of its curve between samples',
  (shape, degree) => {
    // Between two levels that alternate, every mean is the same, and passes the aligning filter unchanged.
    for (const [low, high] of [
      [-0.3, 0.9],
      [0.5, 14],
      [-25, 2],
      [0.7, 0.700002],
      [0.4, 0.4],
    ]) {
      const input = Array.from({ length: 40 }, (_, frame) => (frame % 2 ? low : high));
      let mean = 0;
      for (let step = 0.5; step < 20000; step++)
        mean += shapeSample(shape, low + ((high - low) * step) / 20000, degree) / 20000;
      expect(distort(input, { shape, degree })[20]).toBeCloseTo(mean, 5);
    }
  },
);

test('n bits are 2^n levels, and silence is one of them', () => {
  for (const bits of [1, 3, 8]) {
    const levels = new Set(noise(20000, { amplitude: 1.2 }).map((sample) => crushBits(sample, bits)));
    expect(levels.size).toBe(2 ** bits);
    expect(crushBits(0, bits)).toBe(0);
  }
});

test('the crusher holds each sample, and the latch each rising edge', () => {
  const crusher = new BitCrusher({ sampleRate: 48000, bits: 4, holdRateHz: 16000 });
  expect([1, 2, 3, 4, 5, 6, 7].map((eighths) => 8 * crusher.next(eighths / 8))).toEqual([
    1, 1, 1, 4, 4, 4, 7,
  ]);
  const latch = new Latch();
  expect([false, true, true, false, true].map((trigger, frame) => latch.next(frame + 1, trigger))).toEqual([
    0, 2, 2, 2, 5,
  ]);
});

test('Chebyshev polynomials of both kinds', () => {
  expect([...chebyshevPolynomial([0, 0, 0, 1])]).toEqual([1, 0, -8, 0, 8]);
  expect([...chebyshevPolynomial([1, 0, 0, 1], 2)]).toEqual([1, -4, 0, 8, 0]);
});

test('the Chebyshev shaper gives a full-scale sine the harmonics asked for', () => {
  const harmonics = [0.5, 0.25, 0, -0.125, 0.3];
  const samples = sine(1000, 5000, { amplitude: 1 });
  new ChebyshevShaper({ channelCount: 1, harmonics, oversampling: 2 }).process([samples]);
  [...harmonics, 0].forEach((amplitude, index) =>
    expect(amplitudeAt(samples.subarray(200), 1000 * (index + 1))).toBeCloseTo(Math.abs(amplitude), 4),
  );
});

test('contrast enhancement is a phase modulation, in the kernel too', () => {
  expect(enhanceContrast(0.25, 0.5)).toBeCloseTo(Math.sin(Math.PI / 8 + 0.5), 12);
  const samples = noise(999, { amplitude: 1 });
  const expected = samples.map((sample) => enhanceContrast(sample, 1.3));
  new ChebyshevShaper({ channelCount: 1, harmonics: [1], contrast: 1.3 }).process([samples]);
  expect(maxDifference(samples, expected)).toBeLessThan(2e-7);
});
