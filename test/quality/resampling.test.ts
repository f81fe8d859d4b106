import { describe, expect, test } from 'vitest';
import { RATE_PAIRS, TARGETS, convertSine, worstErrorDb, worstRippleDb } from './sections/resampling.ts';

describe.each(Object.entries(TARGETS))('%s', (quality, { errorDb, bandwidth }) => {
  test.each(RATE_PAIRS)(`keeps noise and aliases under ${errorDb} dB from %d to %d`, (fromRate, toRate) => {
    expect(worstErrorDb({ fromRate, toRate, quality })).toBeLessThan(errorDb);
  });

  test.each([
    [44100, 48001],
    [48000, 44100],
  ])('does so at a variable ratio, from %d to %d', (fromRate, toRate) => {
    expect(worstErrorDb({ fromRate, toRate, quality, variable: true })).toBeLessThan(errorDb);
  });

  test(`is within 3 dB at ${bandwidth} of the band`, () => {
    expect(
      convertSine(bandwidth * 22050, { fromRate: 44100, toRate: 48000, quality }).gainDb,
    ).toBeGreaterThan(-3.01);
  });
});

test.each([
  [44100, 48000],
  [44100, 96001],
  [48000, 44100],
  [48000, 44101],
])('best is flat within 0.05 dB to 20 kHz from %d to %d', (fromRate, toRate) => {
  expect(worstRippleDb({ fromRate, toRate })).toBeLessThan(0.05);
});
