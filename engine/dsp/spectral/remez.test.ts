import fc from 'fast-check';
import { expect, test } from 'vitest';
import { impulse, maxDifference, toDb } from '../../../test/rig/signals.ts';
import { fir } from '../../effects/fir.ts';
import { applyEffect } from '../../effects/standalone.ts';
import { designBandFilter } from './band-filter.ts';
import { designRemez, spectrum } from './index.ts';

/** The response about the filter's middle, as [real, imaginary]. */
function responseAt(taps, cycles) {
  const project = (wave) =>
    taps.reduce((sum, tap, at) => sum + tap * wave(-2 * Math.PI * cycles * (at - (taps.length - 1) / 2)), 0);
  return [project(Math.cos), project(Math.sin)];
}

const band = (fromHz, toHz, gain, weight = 1) => ({ fromHz, toHz, gain, weight });

// By the alternation theorem, only the best filter's error swings to its maximum once more than it has free terms.
test.each([
  ['bandpass', 33, 17, [band(0, 0.1, 1), band(0.15, 0.5, 0, 10)]],
  ['bandpass', 24, 12, [band(0, 0.08, 1), band(0.16, 0.5, 0)]],
  ['bandpass', 101, 51, [band(0, 0.1, 0, 3), band(0.13, 0.3, 1), band(0.33, 0.5, 0.25)]],
  ['hilbert', 31, 15, [band(0.05, 0.45, 1)]],
  ['hilbert', 20, 10, [band(0.05, 0.5, 1)]],
  ['differentiator', 32, 16, [band(0, 0.5, 1)]],
  ['differentiator', 21, 10, [band(0, 0.2, 2), band(0.3, 0.5, 0)]],
])('a %s filter of %d taps is the minimax one', (type, taps, terms, bands) => {
  const filter = designRemez({ taps, bands, type });
  const errors = bands.flatMap(({ fromHz, toHz, gain, weight }) =>
    Array.from({ length: 801 }, (_, step) => {
      const cycles = Math.max(1e-6, fromHz + ((toHz - fromHz) * step) / 800);
      const [real, imaginary] = responseAt(filter, cycles);
      const actual = { bandpass: real, hilbert: -imaginary, differentiator: imaginary }[type];
      return weight * (actual / (type === 'differentiator' && gain !== 0 ? cycles : 1) - gain);
    }),
  );
  const largest = Math.max(...errors.map(Math.abs));
  const signs = errors.filter((error) => Math.abs(error) > 0.96 * largest).map(Math.sign);
  expect(signs.filter((sign, index) => sign !== signs[index - 1]).length).toBeGreaterThan(terms);
  expect(largest).toBeLessThan(0.1);
});

test('refuses impossible designs', () => {
  expect(() => designRemez({ taps: 32, bands: [band(0, 0.2, 0), band(0.3, 0.5, 1)] })).toThrow(
    /no gain at 0.5 Hz/,
  );
  expect(() => designRemez({ taps: 33, bands: [band(0, 0.2, 0), band(0.1, 0.5, 1)] })).toThrow(
    /bands\[1\] must start above/,
  );
  expect(() => designRemez({ taps: 33, bands: [band(0, 0.6, 1)] })).toThrow(/bands\[0\].toHz/);
});

function gainsOf(filter) {
  const padded = new Float64Array(16_384);
  padded.set(filter);
  return spectrum(padded);
}

test('every setting of the effect gives a filter that reaches its rejection and never overshoots', () => {
  const frequency = fc.integer({ min: 0, max: 1000 }).map((step) => 20 * 4800 ** (step / 1000));
  const spec = fc.record({
    mode: fc.constantFrom('lowpass', 'highpass', 'bandpass', 'bandstop'),
    frequency,
    upperFrequency: frequency,
    taps: fc.constantFrom(63, 127, 255, 511),
    rejectionDb: fc.integer({ min: 30, max: 120 }),
  });
  const property = fc.property(spec, (values) => {
    const gains = gainsOf(designBandFilter(values, 48000));
    expect(Math.abs(toDb(Math.max(...gains)))).toBeLessThan(0.03);
    expect(toDb(Math.min(...gains))).toBeLessThan(-values.rejectionDb);
  });
  fc.assert(property, { numRuns: 40, endOnFailure: true });
});

test.each([
  [255, 80, 500],
  [2047, 120, 90],
])('a low-pass of %d taps is flat, then %d dB down within %d Hz', (taps, rejectionDb, halfSlopeHz) => {
  const gains = gainsOf(
    designBandFilter({ mode: 'lowpass', frequency: 8000, upperFrequency: 0, taps, rejectionDb }, 48000),
  );
  const binOf = (frequencyHz) => Math.round((frequencyHz * 16_384) / 48000);
  expect(
    Math.max(...gains.subarray(0, binOf(8000 - halfSlopeHz)).map((gain) => Math.abs(toDb(gain)))),
  ).toBeLessThan(0.01);
  expect(toDb(Math.max(...gains.subarray(binOf(8000 + halfSlopeHz))))).toBeLessThan(-rejectionDb);
});

test('the effect is symmetric about its input, and draws the response that it has', () => {
  const params = { mode: 'bandstop', frequency: 3000, upperFrequency: 9000, taps: 127, rejectionDb: 60 };
  const [output] = applyEffect('fir', [impulse(401, 200)], { sampleRate: 48000, params });
  expect(maxDifference(output, output.slice().reverse())).toBeLessThan(1e-6);
  for (const frequencyHz of [100, 3000, 6000, 9200]) {
    expect(fir.responseDb(params, 48000)(frequencyHz)).toBeCloseTo(
      toDb(responseAt(output, frequencyHz / 48000)[0]),
      1,
    );
  }
});
