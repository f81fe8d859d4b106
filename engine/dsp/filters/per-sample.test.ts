import { expect, test } from 'vitest';
import { amplitudeAt, impulse, maxDifference, noise, sine } from '../../../test/rig/signals.ts';
import * as filters from './index.ts';

const sampleRate = 48000;
const run = (filter, input) => input.map((sample) => filter.next(sample));
const answer = (filter, frames) => [...run(filter, impulse(frames))];
const gainAt = (filter, hz) =>
  amplitudeAt(run(filter, sine(hz, 24000, { amplitude: 1 })).subarray(12000), hz);
const section = (coefficients) => new filters.SecondOrderSection(coefficients);

test('FIR, IIR and sparse filters follow their difference equations', () => {
  expect(answer(new filters.FirFilter([1, 2, 3]), 5)).toEqual([1, 2, 3, 0, 0]);
  expect(answer(new filters.IirFilter([2, 2], [2, -1]), 4)).toEqual([1, 1.5, 0.75, 0.375]);
  const sparse = new filters.SparseFilter({
    feedforward: [{ delayFrames: 1024, gain: 2 }],
    feedback: [{ delayFrames: 512, gain: 0.5 }],
  });
  const echoes = answer(sparse, 2100).flatMap((sample, frame) => (sample === 0 ? [] : [frame, sample]));
  expect(echoes).toEqual([1024, 2, 1536, -1, 2048, 0.5]);
});

test('new coefficients keep the state, and a reset drops it', () => {
  const filter = new filters.FirFilter([1, 0]);
  filter.next(3);
  filter.setCoefficients([0, 2]);
  expect(filter.next(5)).toBe(6);
  filter.reset();
  expect(filter.next(1)).toBe(0);
  expect(() => filter.setCoefficients([1])).toThrow('made with 2 coefficients, not 1');
  expect(() => new filters.IirFilter([1], [0, 1])).toThrow('a[0]');
});

test('the classic sections have the impulse responses of their formulas', () => {
  expect(answer(section(filters.oneZeroSection(1, 2)), 3)).toEqual([1, 2, 0]);
  expect(answer(section(filters.twoZeroSection(1, 2, 3)), 4)).toEqual([1, 2, 3, 0]);
  expect(answer(section(filters.onePoleSection(2, 0.5)), 3)).toEqual([2, -1, 0.5]);
  expect(answer(section(filters.twoPoleSection(1, -1, 0.5)), 4)).toEqual([1, 1, 0.5, 0]);
  const ring = answer(section(filters.polarPolesSection({ sampleRate, frequencyHz: 4000, radius: 0.9 })), 30);
  ring.forEach((sample, n) =>
    expect(sample).toBeCloseTo(2 * 0.9 ** n * Math.sin(((n + 1) * Math.PI) / 6), 6),
  );
});

test('polar zeros null their frequency, and a formant peaks equally anywhere', () => {
  expect(
    gainAt(section(filters.polarZerosSection({ sampleRate, frequencyHz: 3000, radius: 1 })), 3000),
  ).toBeLessThan(1e-6);
  for (const frequencyHz of [300, 3000, 15000]) {
    const formant = filters.formantSection({ sampleRate, frequencyHz, radius: 0.99, gain: 0.01 });
    expect(gainAt(section(formant), frequencyHz)).toBeCloseTo(1, 3);
  }
});

test('a digitized section has the analogue gain at its frequency', () => {
  const digital = filters.digitizeSection(
    { b2: 1, b1: 4, b0: 4, a1: 2, a0: 1, frequencyHz: 15000 },
    sampleRate,
  );
  expect(gainAt(section(digital), 15000)).toBeCloseTo(2.5, 4);
});

test('the halves of a Linkwitz-Riley crossover sum to its all-pass', () => {
  const [low, high, all] = ['lowpass', 'highpass', 'allpass'].map((mode) =>
    run(new filters.LinkwitzRileyFilter({ sampleRate, mode, frequencyHz: 800 }), noise(2000)),
  );
  expect(
    maxDifference(
      low.map((sample, frame) => sample + high[frame]),
      all,
    ),
  ).toBeLessThan(2e-7);
});

test('each named filter has its own gain at the cutoff', () => {
  const options = { sampleRate, mode: 'lowpass', frequencyHz: 200, q: 4 };
  expect(gainAt(new filters.Biquad(options), 200)).toBeCloseTo(4, 3);
  expect(gainAt(new filters.ResonantFilter({ ...options, gain: 0.5 }), 200)).toBeCloseTo(2, 3);
  expect(gainAt(new filters.OnePoleFilter(options), 200)).toBeCloseTo(Math.SQRT1_2, 3);
  expect(gainAt(new filters.VaOnePoleFilter({ ...options, frequencyHz: 20000 }), 20000)).toBeCloseTo(
    Math.SQRT1_2,
    5,
  );
});

test('a model is the biquad in a mode that it has no form for', () => {
  const shape = { mode: 'notch', frequencyHz: 500, q: 3 };
  for (const model of filters.FILTER_MODELS) {
    expect(filters.designFilter({ model, ...shape }, sampleRate)).toEqual([
      filters.designBiquad(shape, sampleRate),
    ]);
  }
});

test('the DC trap lets an offset decay at 5 Hz', () => {
  const output = run(new filters.DcTrap({ sampleRate }), new Float32Array(4801).fill(1));
  expect(output[4800]).toBeCloseTo(Math.exp(-Math.PI), 3);
});
