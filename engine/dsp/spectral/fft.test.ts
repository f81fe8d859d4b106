import { expect, test } from 'vitest';
import { maxDifference, noise, sine, toDb } from '../../../test/rig/signals.ts';
import { RealFft, SpectrumAnalyzer, WINDOW_TYPES, irfft, makeWindow, rfft, spectrum } from './index.ts';

function byDefinition(samples) {
  const bins = Array.from({ length: (samples.length >> 1) + 1 }, (_, bin) => bin);
  const project = (wave) =>
    bins.map((bin) =>
      samples.reduce((sum, sample, at) => sum + sample * wave((-2 * Math.PI * bin * at) / samples.length), 0),
    );
  return { real: project(Math.cos), imaginary: project(Math.sin) };
}

test.each([32, 64, 128, 512, 2048])(
  'the 32-bit FFT of %d samples matches the definition, and inverts',
  (size) => {
    const samples = noise(size);
    const fft = new RealFft(size);
    const [real, imaginary, back] = [fft.binCount, fft.binCount, size].map(
      (length) => new Float32Array(length),
    );
    fft.forward(samples, real, imaginary);
    const expected = byDefinition(samples);
    expect(maxDifference(real, expected.real) + maxDifference(imaginary, expected.imaginary)).toBeLessThan(
      2e-5,
    );
    fft.inverse(real, imaginary, back);
    expect(maxDifference(back, samples)).toBeLessThan(5e-7);
  },
);

test.each([1, 2, 3, 11, 49, 75, 97, 256, 420, 1001])('the 64-bit FFT of %d samples does too', (size) => {
  const samples = noise(size);
  const bins = rfft(samples);
  const expected = byDefinition(samples);
  expect(
    maxDifference(bins.real, expected.real) + maxDifference(bins.imaginary, expected.imaginary),
  ).toBeLessThan(1e-10);
  expect(maxDifference(irfft(bins, size), samples)).toBeLessThan(1e-14);
});

test('a spectrum comes in each scale', () => {
  const samples = sine(3000, 1024, { amplitude: 0.25 });
  expect(spectrum(samples)[64]).toBeCloseTo(128, 4);
  expect(spectrum(samples, { scale: 'db' })[64]).toBeCloseTo(toDb(128), 4);
  expect(spectrum(samples, { scale: 'normalized', window: 'hann' })[65]).toBeCloseTo(0.5, 6);
  expect(spectrum(samples, { scale: 'amplitude', window: makeWindow('blackman4', 1024) })[64]).toBeCloseTo(
    0.25,
    6,
  );
  const amplitudes = new Float32Array(513);
  new SpectrumAnalyzer({ size: 1024 }).magnitudes(samples, amplitudes);
  expect(maxDifference(amplitudes, spectrum(samples, { scale: 'amplitude', window: 'hann' }))).toBeLessThan(
    1e-7,
  );
});

test.each(WINDOW_TYPES)('the %s window is symmetric and 1 in the middle', (type) => {
  const window = makeWindow(type, 65);
  expect(window[32]).toBeCloseTo(1, 9);
  expect(maxDifference(window, window.slice().reverse())).toBeLessThan(1e-12);
});

test.each([
  ['rectangular', -13],
  ['hann', -32],
  ['hamming', -43],
  ['bartlett', -27],
  ['welch', -21],
  ['riemann', -26],
  ['blackman3', -92],
  ['blackman4', -125],
  ['kaiser', -69, 3 * Math.PI],
  ['gaussian', -55, 3],
  ['tukey', -15, 0.5],
])('the %s window has side lobes at %d dB', (type, expectedDb, beta) => {
  const padded = new Float64Array(8192);
  padded.set(makeWindow(type, 256, { beta, periodic: true }));
  const sizes = spectrum(padded, { scale: 'normalized' });
  const firstDip = sizes.findIndex((size, bin) => size < sizes[bin + 1]);
  expect(Math.abs(toDb(Math.max(...sizes.subarray(firstDip))) - expectedDb)).toBeLessThan(2);
});

test('refuses bad sizes and names', () => {
  expect(() => new RealFft(1000)).toThrow('size must be a power of two, not 1000.');
  expect(() => makeWindow('constructor', 8)).toThrow(/must be one of rectangular/);
  expect(() => makeWindow('TUKEY', 8, { beta: 2 })).toThrow('beta must be from 0 to 1');
});
