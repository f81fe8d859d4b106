import { expect, test } from 'vitest';
import { amplitudeAt, sine, toDb } from '../../test/rig/signals.ts';
import { applyEffect } from './standalone.ts';

function levelsOf(params, hz, amplitude) {
  const [output] = applyEffect('saturation', [sine(hz, 48000, { amplitude })], { sampleRate: 48000, params });
  return (atHz) => toDb(amplitudeAt(output.subarray(24000, 48000), atHz) / amplitude);
}

test('tape has the third harmonic of x / √(1 + x²), and no second', () => {
  const levelDb = levelsOf({ driveDb: 0 }, 100, 0.1);
  expect(levelDb(300) - levelDb(100)).toBeCloseTo(toDb(0.1 ** 2 / 8), 0);
  expect(levelDb(200)).toBeLessThan(-120);
});

test('a valve has the second harmonic of that curve at its bias, and leaves no offset', () => {
  const levelDb = levelsOf({ model: 'valve', driveDb: 0 }, 500, 0.05);
  expect(levelDb(1000) - levelDb(500)).toBeCloseTo(toDb((0.05 * 3 * 0.35) / (4 * (1 + 0.35 ** 2))), 0);
  expect(levelsOf({ model: 'valve', driveDb: 20 }, 500, 0.5)(0)).toBeLessThan(-80);
});

test('tape is flat for quiet audio, and softens loud highs first', () => {
  const gainDb = (hz, amplitude) => levelsOf({}, hz, amplitude)(hz);
  expect(gainDb(10000, 0.001)).toBeCloseTo(gainDb(100, 0.001), 1);
  expect(gainDb(10000, 0.5)).toBeLessThan(gainDb(100, 0.5) - 4);
});

test.each(['tape', 'valve'])('%s keeps a note at -12 dBFS within 2 dB at any drive', (model) => {
  for (const driveDb of [-12, 6, 20, 30])
    expect(Math.abs(levelsOf({ model, driveDb }, 200, 0.25)(200))).toBeLessThan(2.1);
});

test('the ninth harmonic of 5 kHz folds back more than 90 dB down', () => {
  expect(levelsOf({ driveDb: 12 }, 5000, 0.5)(48000 - 9 * 5000)).toBeLessThan(-90);
});
