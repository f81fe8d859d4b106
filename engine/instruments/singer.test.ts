import { expect, test } from 'vitest';
import { hertzOfKey } from '../../test/quality/instruments.ts';
import { note, play } from '../../test/rig/instruments.ts';
import { amplitudeAt, rms, toDb } from '../../test/rig/signals.ts';

const sing = (key, params) =>
  play('singer', note(0, 48_000, key), 48_000, {
    params: { vibrato: 0, breathiness: 0, ...params },
  })[0].subarray(24_000);
const harmonicsOf = (samples, key, count) =>
  Array.from({ length: count }, (_, index) => amplitudeAt(samples, hertzOfKey(key) * (index + 1)));

test('it sings each key at its pitch, and a low one about as loud as a high one', () => {
  for (const key of [36, 48, 60, 72]) {
    const samples = sing(key);
    const harmonicRms = Math.hypot(...harmonicsOf(samples, key, 30)) / Math.SQRT2;
    expect(harmonicRms / rms(samples)).toBeCloseTo(1, 1);
    expect(Math.abs(toDb(rms(samples)) + 24), `key ${key}`).toBeLessThan(9);
  }
});

test('"ah" has a higher first formant than "oo"', () => {
  const strongestHz = (vowel) => {
    const harmonics = harmonicsOf(sing(45, { vowel }), 45, 12).fill(0, 0, 2);
    return 110 * (1 + harmonics.indexOf(Math.max(...harmonics)));
  };
  expect(strongestHz('boot')).toBeLessThan(450);
  expect(strongestHz('father')).toBeGreaterThan(540);
});
