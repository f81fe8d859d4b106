// The effects that listen to part of the spectrum, against the compressor's static curve.
import { describe, expect, test } from 'vitest';
import { amplitudeAt, fromDb, maxDifference, noise, sine, toDb } from '../../test/rig/signals.ts';
import { applyEffect } from './standalone.ts';

const sampleRate = 48000;
const FRAMES = 48000;

/** From frequencies to levels. */
function chord(levels) {
  const tones = Object.entries(levels).map(([hz, db]) => sine(Number(hz), FRAMES, { amplitude: fromDb(db) }));
  return Float32Array.from({ length: FRAMES }, (_, frame) =>
    tones.reduce((sum, tone) => sum + tone[frame], 0),
  );
}

/** The steady gain of each tone. */
function gainsDb(type, params, levels, key?) {
  const [output] = applyEffect(type, [chord(levels)], { sampleRate, params, sidechain: key && [chord(key)] });
  return Object.entries(levels).map(
    ([hz, db]) => toDb(amplitudeAt(output.subarray(FRAMES / 2, FRAMES), Number(hz))) - db,
  );
}
const near = (...values) => values.map((value) => expect.closeTo(value, 0));

describe('the de-esser', () => {
  test('cuts a hiss by six to one, up to its range, and leaves the voice under it', () => {
    const params = { mode: 'bell', frequency: 7000, thresholdDb: -30, rangeDb: 12 };
    expect(gainsDb('de-esser', params, { 7000: -21 })).toEqual(near(-7.5));
    expect(gainsDb('de-esser', params, { 200: -6, 7000: -6 })).toEqual(near(0, -12));
  });

  test('leaves a loud vowel as it is', () => {
    const vowel = chord({ 200: -6, 700: -9 }).map((sample, frame) => sample * Math.min(1, frame / 480));
    expect(maxDifference(applyEffect('de-esser', [vowel], { sampleRate })[0], vowel)).toBeLessThan(1e-7);
  });

  test('plays what it removes', () => {
    const hiss = noise(9600);
    const [[kept], [removed]] = [false, true].map((listen) =>
      applyEffect('de-esser', [hiss], { sampleRate, params: { listen } }),
    );
    expect(maxDifference(kept, hiss)).toBeGreaterThan(0.1);
    expect(
      maxDifference(
        kept.map((sample, frame) => sample + removed[frame]),
        hiss,
      ),
    ).toBeLessThan(1e-6);
  });
});

describe('the dynamic EQ', () => {
  const band = { band3Frequency: 3100, band3Q: 4, band3ThresholdDb: -30, band3GainDb: 2, ratio: 2 };

  test.each([
    [-50, -12, 2],
    [-20, -12, 2 - 5],
    [-20, 12, 2 + 5],
    [0, -9, 2 - 9],
  ])('at %d dB with a range of %d dB has a gain of %d dB', (levelDb, band3RangeDb, expected) => {
    expect(gainsDb('dynamic-eq', { ...band, band3RangeDb }, { 3100: levelDb })).toEqual(near(expected));
  });

  test('follows the same band of a sidechain, and no other', () => {
    const gainWith = (key) =>
      gainsDb('dynamic-eq', { ...band, band3RangeDb: -12 }, { 100: -50, 3100: -50 }, key);
    expect(gainWith({ 3100: -14 })).toEqual(near(0, 2 - 8));
    expect(gainWith({ 100: -14 })).toEqual(near(0, 2));
  });
});

describe('the multiband compressor', () => {
  test('sums flat at rest, also where its bands overlap', () => {
    const levels = Object.fromEntries([30, 400, 700, 1000, 2000, 15000].map((hz) => [hz, -60]));
    for (const gainDb of gainsDb('multiband-compressor', { lowFrequency: 700, highFrequency: 1000 }, levels))
      expect(gainDb).toBeCloseTo(0, 3);
  });

  test('compresses one band, and not its neighbours', () => {
    const params = { lowRatio: 4, lowThresholdDb: -24, lowRelease: 1, highMakeupDb: 3, midRatio: 1 };
    expect(gainsDb('multiband-compressor', params, { 40: -8, 900: -30, 12000: -50 })).toEqual(
      near(-12, 0, 3),
    );
  });

  test('has bands that are 6 dB down where they meet, and fall by 24 dB an octave', () => {
    expect(gainsDb('multiband-compressor', { solo: 'low' }, { 200: -60, 800: -60 })).toEqual(near(-6, -48.2));
  });
});

describe("a key's filter", () => {
  test('keeps bass from driving a compressor, and takes none of it away', () => {
    const params = { thresholdDb: -20, kneeDb: 0, release: 1, keyHighpass: 400 };
    expect(gainsDb('compressor', params, { 50: -4 })).toEqual(near(-12));
    expect(gainsDb('compressor', { ...params, keyFilter: 'on' }, { 50: -4 })).toEqual(near(0));
    expect(gainsDb('compressor', { ...params, keyFilter: 'listen' }, { 400: -4 })).toEqual(near(-3));
  });

  test('opens a gate only for its own part of a sidechain', () => {
    const params = {
      thresholdDb: -30,
      rangeDb: 40,
      release: 0.01,
      keyFilter: 'on',
      keyHighpass: 30,
      keyLowpass: 120,
    };
    expect([{ 60: -10 }, { 2000: -10 }].flatMap((key) => gainsDb('gate', params, { 500: -20 }, key))).toEqual(
      near(0, -40),
    );
  });
});
