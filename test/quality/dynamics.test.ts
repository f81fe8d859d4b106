import { expect, test } from 'vitest';
import { CURVES, curveErrorDb } from './sections/dynamics.ts';

test.each(CURVES)('the compressor follows $ratio:1 above $thresholdDb dB within 0.2 dB', (curve) => {
  expect(curveErrorDb(curve, 1000)).toBeLessThan(0.2);
  expect(curveErrorDb(curve, 0)).toBeLessThan(0.001);
});
