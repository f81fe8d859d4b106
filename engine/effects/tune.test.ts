import { expect, test } from 'vitest';
import { centsOff, sing } from '../../test/quality/stretch.ts';
import { maxDifference, noise, rms } from '../../test/rig/signals.ts';
import { Effect, applyEffect } from './standalone.ts';

const sampleRate = 48000;
const hzOf = (key) => 440 * 2 ** ((key - 69) / 12);
const tuned = (keyAt, params, frames = 36_000) =>
  applyEffect('tune', [sing((seconds) => hzOf(keyAt(seconds)), frames, 12)], { sampleRate, params })[0];

test.each([
  [57.4, {}, 57],
  [40.6, {}, 41],
  [78.3, {}, 78],
  [61.2, { key: 'C', scale: 'major' }, 62],
  [60.2, { key: 'D', scale: 'major' }, 61],
  [58.3, { key: 'A', scale: 'minor-pentatonic' }, 57],
  [69, { reference: 432 }, 69 + 12 * Math.log2(432 / 440)],
])('key %f with %o goes to key %f', (sung, params, wanted) => {
  expect(
    rms(
      centsOff(
        tuned(() => sung, params),
        () => hzOf(wanted),
      ),
    ),
  ).toBeLessThan(2);
});

test('speed 0 holds a vibrato flat, and a slow speed centres it', () => {
  const vibrato = (seconds) => 0.3 * Math.sin(2 * Math.PI * 5.5 * seconds);
  const [hard, slow] = [0, 0.15].map((speed) =>
    tuned((seconds) => 60.15 + vibrato(seconds), { speed }, 72_000),
  );
  expect(rms(centsOff(hard, () => hzOf(60)))).toBeLessThan(3);
  expect(rms(centsOff(slow, (seconds) => hzOf(60 + vibrato(seconds))).slice(40))).toBeLessThan(5);
});

test('a pitch that hovers between two notes stays on one', () => {
  const output = tuned((seconds) => 60.45 + 0.1 * Math.sin(20 * seconds), { speed: 0 });
  expect(rms(centsOff(output, () => hzOf(60)))).toBeLessThan(2);
});

test('what has no pitch passes unchanged', () => {
  const breath = noise(20_000);
  expect(maxDifference(applyEffect('tune', [breath], { sampleRate })[0], breath)).toBeLessThan(1e-5);
});

test('it reports the sung and the corrected pitch', () => {
  const effect = new Effect('tune', { sampleRate, channelCount: 1 });
  effect.process([sing(() => hzOf(64.3), 24_000)]);
  expect([...effect.display].map((key) => key.toFixed(1))).toEqual(['64.3', '64.0']);
});
