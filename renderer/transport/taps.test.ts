import { expect, test } from 'vitest';
import { tappedRate, withTap } from './taps.ts';

const rateOf = (times) => tappedRate(times.reduce(withTap, []));

test('uneven taps give their mean tempo, from the third on', () => {
  expect(rateOf([0, 500])).toBeNull();
  expect(rateOf([0, 500, 1000])).toBe(120);
  expect(rateOf([20, 585, 1210, 1790, 2415, 2990, 3610, 4195])).toBeCloseTo(100, 0);
});

test('a pause, or a quite different beat, starts again', () => {
  expect(rateOf([0, 500, 1000, 9000, 9400])).toBeNull();
  expect(rateOf([0, 500, 1000, 1500, 2500, 3500])).toBe(60);
});
