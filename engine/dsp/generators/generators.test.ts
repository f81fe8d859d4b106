import { expect, test } from 'vitest';
import { OSCILLATORS, aliasingDb } from '../../../test/quality/synthesis.ts';
import { amplitudeAt, maxDifference, peak, toDb } from '../../../test/rig/signals.ts';
import { CosineSumOscillator, FmOscillator, Noise, Oscillator, PartialsOscillator } from './index.ts';
import { RandomSteps, SineSummationOscillator, WavetableOscillator, wavetableFromPartials } from './index.ts';

const sampleRate = 48000;
const at100 = { sampleRate, frequencyHz: 100 };
const render = (source, frames = 4800) => source.fill(new Float32Array(frames));
/** A function of the angle of a 100 Hz cycle. */
const formula = (wave) =>
  Float32Array.from({ length: 4800 }, (_, frame) => wave((2 * Math.PI * frame) / 480));
const sum = (count, term) => Array.from({ length: count }, (_, index) => term(index)).reduce((a, b) => a + b);

test.each(Object.keys(OSCILLATORS))('the aliases of a %s are 100 dB down', (name) => {
  for (const frequencyHz of [1270, 4990, 9970])
    expect(aliasingDb(OSCILLATORS[name], frequencyHz)).toBeLessThan(-100);
});

test.each([
  ['sine', 0.5, (k) => Number(k === 1)],
  ['saw', 0.5, (k) => 2 / (Math.PI * k)],
  ['square', 0.5, (k) => ((k % 2) * 4) / (Math.PI * k)],
  ['square', 0.2, (k) => Math.abs((4 * Math.sin(0.2 * Math.PI * k)) / (Math.PI * k))],
  ['triangle', 0.5, (k) => ((k % 2) * 8) / (Math.PI * k) ** 2],
  ['pulse', 0.5, () => 2 / (48 * 0.93)],
])('a %s of duty %d has its Fourier series up to 20 kHz', (shape, duty, amplitude) => {
  const samples = render(new Oscillator({ sampleRate, frequencyHz: 1000, shape, duty }));
  for (let k = 1; k <= 20; k++) expect(amplitudeAt(samples, 1000 * k)).toBeCloseTo(amplitude(k), 4);
});

test('takes a starting phase, and frequency and phase modulation', () => {
  const oscillator = new Oscillator({ sampleRate, frequencyHz: 70, phase: 0.25 });
  const modulated = formula((angle) => oscillator.next(30, Math.sin(3 * angle) / Math.PI));
  expect(
    maxDifference(
      modulated,
      formula((angle) => Math.cos(angle + 2 * Math.sin(3 * angle))),
    ),
  ).toBeLessThan(1e-6);
});

const partials = { ratios: [1, 2, 5], amplitudes: [0.5, 0.3, 0.1], phases: [0, 0.25, 0] };
const asymmetricFm = (index, r) => (x) => {
  const lean = (index * (r - 1 / r)) / 2;
  return (
    Math.exp(lean * Math.cos(1.5 * x) - Math.abs(lean)) *
    Math.sin(x + ((index * (r + 1 / r)) / 2) * Math.sin(1.5 * x))
  );
};

test.each([
  ...[
    [0, 1],
    [1e-6, 1],
    [5, 1],
    [3, 2],
    [3, 0.5],
    [30, 4],
  ].map(([index, asymmetry]) => [
    `FM of index ${index} and asymmetry ${asymmetry}`,
    () => new FmOscillator({ ...at100, ratio: 1.5, index, asymmetry }),
    asymmetricFm(index, asymmetry),
  ]),
  [
    'a sum of cosines',
    () => new CosineSumOscillator({ ...at100, count: 7 }),
    (x) => sum(7, (k) => Math.cos((k + 1) * x)) / 7,
  ],
  [
    'a sum of cosines with its offset',
    () => new CosineSumOscillator({ ...at100, count: 2, withOffset: true }),
    (x) => (1 + 2 * Math.cos(x) + 2 * Math.cos(2 * x)) / 5,
  ],
  [
    'a sine summation',
    () => new SineSummationOscillator({ ...at100, sidebands: 3, rolloff: 0.5, spacing: 1.5 }),
    (x) => sum(4, (k) => 0.5 ** k * Math.sin(x + 1.5 * k * x)) / 1.875,
  ],
  [
    'partials, without those above Nyquist',
    () => new PartialsOscillator({ ...at100, ratios: [1, 2.76, 300], amplitudes: [0.5, 0.2, 1] }),
    (x) => 0.5 * Math.sin(x) + 0.2 * Math.sin(2.76 * x),
  ],
  [
    'a wavetable of partials',
    () => new WavetableOscillator({ ...at100, table: wavetableFromPartials(37, partials) }),
    (x) => 0.5 * Math.sin(x) + 0.3 * Math.cos(2 * x) + 0.1 * Math.sin(5 * x),
  ],
])('%s matches its formula', (_, make, wave) => {
  expect(maxDifference(render(make()), formula(wave))).toBeLessThan(1e-6);
});

test('closed forms stop at Nyquist', () => {
  expect(aliasingDb((options) => new CosineSumOscillator({ ...options, count: 99 }), 4990)).toBeLessThan(
    -100,
  );
  const summation = (options) => new SineSummationOscillator({ ...options, sidebands: 99, rolloff: 0.9 });
  expect(aliasingDb(summation, 4990)).toBeLessThan(-100);
});

test.each([
  ['white', 0],
  ['pink', -3.01],
  ['brown', -6.02],
])('%s noise falls %d dB an octave', (colour, slopeDb) => {
  const source = new Noise({ sampleRate, colour });
  const pieces = Array.from({ length: 150 }, () => render(source, 2048));
  const levelDb = (frequencyHz) =>
    toDb(Math.hypot(...pieces.map((piece) => amplitudeAt(piece, frequencyHz))));
  expect(Math.abs((levelDb(6400) - levelDb(200)) / 5 - slopeDb)).toBeLessThan(0.3);
  expect(Math.max(...pieces.map(peak))).toBeLessThanOrEqual(1);
  source.reset();
  expect(render(source, 2048)).toEqual(pieces[0]);
});

test('random steps hold each value for one period', () => {
  const samples = render(new RandomSteps({ sampleRate: 64, frequencyHz: 8 }), 32);
  expect(new Set(samples).size).toBe(4);
  expect(samples.every((sample, frame) => sample === samples[frame - (frame % 8)])).toBe(true);
});
