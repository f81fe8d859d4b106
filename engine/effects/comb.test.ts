import { expect, test } from 'vitest';
import { amplitudeAt, sine, toDb } from '../../test/rig/signals.ts';
import { comb } from './comb.ts';
import { applyEffect } from './standalone.ts';

const sampleRate = 48000;

test.each([
  ['comb', 0.8, 3, 1 / 3],
  ['comb', -0.8, 1 / 3, 3],
  ['notch', 0.8, 1 / 9, 1],
  ['allpass', 0.8, 1, 1],
])(
  '%s at %d has its gains on and between harmonics, and draws its true response',
  (mode, amount, on, between) => {
    const params = { mode, amount, frequency: 440 };
    const measuredDb = (frequencyHz) => {
      const [output] = applyEffect('comb', [sine(frequencyHz, 14400)], { sampleRate, params });
      return toDb(2 * amplitudeAt(output.subarray(9600), frequencyHz));
    };
    expect(measuredDb(880)).toBeCloseTo(toDb(on), 1);
    expect(measuredDb(1100)).toBeCloseTo(toDb(between), 1);
    const responseDb = comb.responseDb(params, sampleRate);
    for (const frequencyHz of [130, 3000, 15400])
      expect(responseDb(frequencyHz)).toBeCloseTo(measuredDb(frequencyHz), 2);
  },
);
