import { expect, test } from 'vitest';
import { impulse, maxDifference, noise, peak, rms, toDb } from '../rig/signals.ts';
import { ROOMS, correlation, decaySeconds, echoDensity, middleBand, responseOf } from './sections/reverb.ts';

test.each(ROOMS)('decays in $decay s, densely and widely, and ends quietly', (room) => {
  const response = responseOf(room);
  expect(Math.abs(decaySeconds(middleBand(response[0])) / room.decay - 1)).toBeLessThan(0.1);
  expect(echoDensity(response[0], 0.1)).toBeGreaterThan(0.85);
  expect(Math.abs(correlation(response))).toBeLessThan(0.15);
  expect(toDb(peak(response[0].subarray(-480)) / peak(response[0]))).toBeLessThan(-80);
});

test.each([0.3, 3])('keeps the level of its input at a decay of %d s', (decay) => {
  const input = noise(144_000);
  const wet = responseOf({ decay, damping: 0, modulation: 0, highCut: 22_000 }, [input, input]);
  for (const side of wet)
    expect(Math.abs(toDb(rms(side.subarray(96_000, 144_000)) / rms(input)))).toBeLessThan(1.5);
});

test('is silent through its pre-delay, spreads one side to both, and is mono at no width', () => {
  const [left, right] = responseOf({ decay: 0.5, preDelay: 0.1 }, [impulse(1), new Float32Array(1)]);
  expect(peak(left.subarray(0, 4800))).toBe(0);
  expect(peak(left.subarray(4800, 5300))).toBeGreaterThan(0);
  expect(Math.abs(toDb(rms(right) / rms(left)))).toBeLessThan(1.5);
  expect(maxDifference(...responseOf({ decay: 0.5, width: 0 }))).toBeLessThan(1e-7);
});

test('damping shortens the highs', () => {
  const highs = (damping) =>
    responseOf({ damping })[0].map(
      (sample, frame, all) => sample - 2 * (all[frame - 1] ?? 0) + (all[frame - 2] ?? 0),
    );
  expect(decaySeconds(highs(1))).toBeLessThan(0.6 * decaySeconds(highs(0)));
});
