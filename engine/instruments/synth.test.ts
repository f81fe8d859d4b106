import { expect, test } from 'vitest';
import { note, play } from '../../test/rig/instruments.ts';
import { maxDifference, peak } from '../../test/rig/signals.ts';

const PLAIN = { filter: 'off', attack: 0, sustain: 1, velocity: 0 };

test('a sine is the formula at its key’s pitch, from its exact frame', () => {
  const [left, right] = play('synth', note(1001, 9000, 69), 9000, { params: { ...PLAIN, wave1: 'sine' } });
  const wanted = left.map((_, frame) => 0.25 * Math.sin((2 * Math.PI * 440 * (frame - 1000)) / 48_000));
  expect(peak(left.subarray(0, 1001))).toBe(0);
  expect(left[1001]).toBeGreaterThan(0);
  expect(maxDifference(left.subarray(1033), wanted.subarray(1033))).toBeLessThan(1e-5);
  expect(right).toEqual(left);
});
