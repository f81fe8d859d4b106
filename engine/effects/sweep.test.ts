// The chorus, the flanger and the phaser, against their formulas.
import { expect, test } from 'vitest';
import { amplitudeAt, impulse, maxDifference, rms, sine, toDb } from '../../test/rig/signals.ts';
import { resolveParams } from './definition.ts';
import { effectDefinition } from './registry.ts';
import { applyEffect } from './standalone.ts';

const sampleRate = 48000;
const through = (type, params, channels, options = {}) =>
  applyEffect(type, channels, { sampleRate, params, ...options });
const gainDbAt = (type, params, hz) =>
  toDb(amplitudeAt(through(type, params, [sine(hz, 24000)])[0].subarray(12000, 24000), hz) / 0.5);

test('each voice of a chorus is the input, late by its own swept delay', () => {
  const params = { voices: 2, delay: 0.01, depth: 0.004, rate: 2, stereoPhase: 180, mix: 1 };
  const output = through('chorus', params, [sine(300, 24000), sine(300, 24000)]);
  for (const [channel, samples] of output.entries()) {
    const expected = Float32Array.from({ length: 24000 }, (_, frame) => {
      const seconds = frame / sampleRate;
      const voice = (share) =>
        Math.sin(
          2 *
            Math.PI *
            300 *
            (seconds - 0.012 - 0.002 * Math.sin(2 * Math.PI * (2 * seconds + share + channel / 4))),
        );
      return (0.5 * (voice(0) + voice(0.5))) / Math.SQRT2;
    });
    expect(maxDifference(samples.subarray(1000, 24000), expected.subarray(1000))).toBeLessThan(5e-4);
  }
});

test('a synced sweep lasts its note value', () => {
  const input = [sine(700, 24000)];
  const [synced] = through('flanger', { sync: '1/4' }, input, { tempoBpm: 150 });
  expect(maxDifference(synced, through('flanger', { rate: 2.5 }, input)[0])).toBeLessThan(1e-6);
});

test('a flanger at rest is a comb with feedback, and its tail holds the echoes', () => {
  const [output] = through('flanger', { delay: 0.001, depth: 0, feedback: -0.5 }, [impulse(1)]);
  expect([0, 48, 96, 144].map((frame) => output[frame])).toEqual(
    [0.5, 0.5, -0.25, 0.125].map((value) => expect.closeTo(value, 6)),
  );
  expect(0.5 ** Math.floor(output.length / 48)).toBeLessThan(1e-4);
});

test('a phaser at rest has its notches where four all-passes turn the phase by a half and one and a half turns', () => {
  for (const angle of [Math.PI / 8, (3 * Math.PI) / 8]) {
    const hz = (sampleRate / Math.PI) * Math.atan(Math.tan((Math.PI * 800) / sampleRate) * Math.tan(angle));
    const [output] = through('phaser', { depth: 0, feedback: 0 }, [sine(hz, 9600)]);
    expect(toDb(rms(output.subarray(4800, 9600)))).toBeLessThan(-100);
  }
  expect(gainDbAt('phaser', { depth: 0, feedback: 0 }, 800)).toBeCloseTo(0, 2);
});

test("a phaser's notch is at the top of its sweep after a quarter of a cycle", () => {
  const [output] = through('phaser', { stages: 2, frequency: 500, depth: 12, feedback: 0, rate: 0.5 }, [
    sine(1000, 25000),
  ]);
  expect(toDb(rms(output.subarray(23800, 24200)))).toBeLessThan(-60);
  expect(toDb(rms(output.subarray(1000, 1480)))).toBeGreaterThan(-16);
});

test.each(['flanger', 'phaser'])(
  'the curve that the editor draws for a %s is the one that is heard',
  (type) => {
    const params = { depth: 0, feedback: 0.7, mix: 0.4 };
    const definition = effectDefinition(type);
    const drawn = definition.responseDb(resolveParams(definition, params), sampleRate);
    for (const hz of [200, 900, 3100]) expect(gainDbAt(type, params, hz)).toBeCloseTo(drawn(hz), 1);
  },
);
