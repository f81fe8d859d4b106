import { expect, test } from 'vitest';
import { NO_SPEAKERS, foldDownGains, layoutName, maskOfLayout } from './speakers.ts';

const rounded = (matrix) => matrix.map((row) => row.map((gain) => Number(gain.toFixed(4))));

test.each([undefined, 0x3f, 0x60f])('5.1 with the mask %s folds down as table 2 of BS.775 says', (mask) => {
  expect(rounded(foldDownGains(6, 2, mask))).toEqual([
    [1, 0, 0.7071, 0, 0.7071, 0],
    [0, 1, 0.7071, 0, 0, 0.7071],
  ]);
  expect(rounded(foldDownGains(6, 1, mask))).toEqual([[0.7071, 0.7071, 1, 0, 0.5, 0.5]]);
});

test('mono, stereo and unlabelled channels lose nothing', () => {
  expect(foldDownGains(2, 1)).toEqual([[0.5, 0.5]]);
  expect(foldDownGains(1, 2)).toEqual([[1], [1]]);
  const [left, right] = foldDownGains(6, 2, NO_SPEAKERS);
  for (const [index, gain] of left.entries()) expect(Math.hypot(gain, right[index])).toBeCloseTo(1, 12);
});

test('every layout has a name that gives it back', () => {
  for (let mask = 1; mask < 2 ** 18; mask += 97) expect(maskOfLayout(layoutName(mask))).toBe(mask);
  expect([0x3f, 0xb].map(layoutName)).toEqual(['5.1', 'L R LFE']);
  expect(['R L', 'L L', 'L X', ''].map(maskOfLayout)).toEqual(Array(4).fill(undefined));
});
