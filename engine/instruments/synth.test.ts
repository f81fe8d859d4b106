import { expect, test } from 'vitest';
import {
  STEADY,
  SYNTH_WAVES,
  hertzOfKey,
  presetLevel,
  synthAliasingDb,
} from '../../test/quality/instruments.ts';
import { frequencyOf } from '../../test/quality/synthesis.ts';
import { controller, note, play } from '../../test/rig/instruments.ts';
import { amplitudeAt, maxDifference, peak, rms, toDb } from '../../test/rig/signals.ts';
import { BEND } from '../effects/note-events.ts';
import { synth } from './synth.ts';

const sound = (events, frames, params = {}) =>
  play('synth', events, frames, { params: { ...STEADY, velocity: 0, ...params } })[0];
const SINE = { wave1: 'sine' };
/** The amplitudes of the first harmonics of A4, against the full level. */
const harmonics = (params, count) => {
  const samples = sound(note(0, 14_400, 69), 14_400, params).subarray(4800);
  return Array.from({ length: count }, (_, index) => amplitudeAt(samples, 440 * (index + 1)) / 0.25);
};
const near = (values, digits = 3) => values.map((value) => expect.closeTo(value, digits));

test('a sine is the formula at its key’s pitch, from its exact frame', () => {
  const output = sound(note(1001, 9000, 69), 9000, SINE);
  const wanted = output.map((_, frame) => 0.25 * Math.sin((2 * Math.PI * 440 * (frame - 1000)) / 48_000));
  expect(maxDifference(output.subarray(1033), wanted.subarray(1033))).toBeLessThan(1e-5);
});

test('the waves have their Fourier series, and FM has Bessel’s sidebands', () => {
  const series = (amplitude) => near([1, 2, 3, 4].map(amplitude));
  expect(harmonics({}, 4)).toEqual(series((n) => 2 / (Math.PI * n)));
  expect(harmonics({ wave1: 'pulse', width1: 0.25 }, 4)).toEqual(
    series((n) => Math.abs(4 * Math.sin((Math.PI * n) / 4)) / (Math.PI * n)),
  );
  expect(harmonics({ wave1: 'triangle' }, 4)).toEqual(series((n) => ((n % 2) * 8) / (Math.PI * n) ** 2));
  const [j0, j1, j2] = [0.22389, 0.57672, 0.35283];
  expect(harmonics({ ...SINE, fmIndex1: 2, fmRatio1: 3 }, 7)).toEqual(near([j0, j1, 0, j1, j2, 0, j2]));
});

test.each(['ladder', 'lowpass', 'bandpass', 'highpass'])(
  'the %s filter has the response that is drawn',
  (filter) => {
    const params = { filter, cutoff: 1200, resonance: 0.5, filterTracking: 0 };
    const responseDb = synth.responseDb(params, 48_000);
    const gainsDb = harmonics(params, 5).map((amplitude, index) =>
      toDb((amplitude * Math.PI * (index + 1)) / 2),
    );
    expect(gainsDb).toEqual(
      near(
        [1, 2, 3, 4, 5].map((n) => responseDb(440 * n)),
        1,
      ),
    );
  },
);

test.each(Object.keys(SYNTH_WAVES))('%s: aliasing is under -90 dB across the keyboard', (name) => {
  // Just under keys 42 and 66, a table has the fewest points to a harmonic.
  for (const key of [21, 29, 41, 42, 53, 65, 66, 79, 96, 108, 127]) {
    const sampleRate = key % 2 === 0 ? 44_100 : 48_000;
    expect(synthAliasingDb(SYNTH_WAVES[name], key, sampleRate), `key ${key}`).toBeLessThan(-90);
  }
});

test('the wheel bends by its range, which a registered parameter can set', () => {
  const pitchAfter = (events) =>
    frequencyOf(sound([...events, [0, BEND, 0, 0], ...note(0, 9600, 69)], 9600, SINE));
  expect(pitchAfter([])).toBeCloseTo(hertzOfKey(67), 1);
  expect(
    pitchAfter([...controller(0, 101, 0), ...controller(0, 100, 0), ...controller(0, 6, 12)]),
  ).toBeCloseTo(220, 1);
});

test('legato glides to an overlapping key and back, in one unbroken note', () => {
  const events = [...note(0, 48_000, 69), ...note(9600, 14_400, 81)];
  const output = sound(events, 38_400, { ...SINE, play: 'legato', glide: 0.1, attack: 0.05 });
  const pitchAt = (start, frames = 2400) => frequencyOf(output.subarray(start, start + frames));
  expect([4800, 14_500, 29_000].map((start) => pitchAt(start))).toEqual(near([440, 880, 440], 1));
  // Half way through the time, a quarter of the octave is left.
  expect(pitchAt(11_800, 400) / hertzOfKey(78)).toBeCloseTo(1, 1);
  for (let start = 4800; start < 38_000; start += 200)
    expect(peak(output.subarray(start, start + 200))).toBeCloseTo(0.25, 2);
});

test('unison keeps the power, and spreads it between the speakers', () => {
  const stacked = (unison) =>
    play('synth', note(0, 96_000, 69), 96_000, { params: { ...STEADY, unison, detune: 0.4, spread: 1 } });
  const [[one], [left, right]] = [stacked(1), stacked(7)];
  expect(Math.abs(toDb(rms(left) / rms(one)))).toBeLessThan(0.5);
  expect(rms(left.map((sample, frame) => sample - right[frame]))).toBeGreaterThan(rms(one) / 2);
});

test('there are over 24 presets, equally loud, and the drums peak alike', () => {
  expect(Object.keys(synth.presets).length).toBeGreaterThan(24);
  for (const [name, params] of Object.entries({ Default: {}, ...synth.presets })) {
    const { lufs, peakDb } = presetLevel('synth', name, params);
    const missDb = name.startsWith('Drum') ? peakDb + (name.endsWith('hat') ? 14 : 10) : lufs + 20;
    expect(Math.abs(missDb), name).toBeLessThan(0.5);
  }
});
