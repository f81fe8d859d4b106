import { expect, test } from 'vitest';
import { maxDifference, peak, sine, toDb } from '../../test/rig/signals.ts';
import { applyEffect } from './standalone.ts';

const shaped = (samples, params) =>
  applyEffect('transient-shaper', [samples], { sampleRate: 48000, params })[0];
const gainDbAt = (output, input, frame) =>
  toDb(peak(output.subarray(frame - 6, frame + 6)) / peak(input.subarray(frame - 6, frame + 6)));

test.each([12, -12])('an attack of %d dB fades with its time constant, at any level', (attackDb) => {
  for (const amplitude of [0.9, 0.001]) {
    const note = sine(4000, 9600, { amplitude, phase: Math.PI / 2 });
    const output = shaped(note, { attackDb, attackTime: 0.02 });
    for (const frame of [240, 960, 2880])
      expect(gainDbAt(output, note, frame)).toBeCloseTo(attackDb * Math.exp(-frame / 960), 0);
  }
});

test('a steady bass note passes unchanged', () => {
  const note = sine(45, 48000);
  expect(
    maxDifference(shaped(note, { attackDb: 24, sustainDb: -24 }).subarray(24000), note.subarray(24000)),
  ).toBeLessThan(1e-4);
});

test('sustain changes the ring of a hit, and not its start', () => {
  const hit = sine(4000, 24000, { phase: Math.PI / 2 }).map(
    (sample, frame) => sample * Math.exp(-frame / 4800),
  );
  const output = shaped(hit, { attackDb: 0, sustainDb: -12, sustainTime: 1 });
  expect(gainDbAt(output, hit, 240)).toBeCloseTo(0, 1);
  // By 0.4 s the hit has fallen by four nepers, and the slow envelope by 0.4.
  expect(gainDbAt(output, hit, 19200)).toBeCloseTo(-12 * (1 - Math.exp(-3.6)), 0);
});
