import { expect, test } from 'vitest';
import {
  CHORDS,
  chordSidebandsDb,
  formantErrorDb,
  imageErrorDb,
  judgeHits,
  noiseLevelDb,
  rubberBand,
  studio,
  sungPitchCents,
} from './stretch.ts';

test.each([{ factor: 0.5 }, { factor: 1.5 }, { semitones: -12 }, { semitones: 12 }])(
  'the studio stretch keeps hits, chords, a sung line and the image: %o',
  (change) => {
    const hits = judgeHits(studio, change);
    expect(hits.timingMs).toBeLessThan(0.6);
    expect(hits.widthMs).toBeLessThan(3 * Math.max(1, 2 ** (-(change.semitones ?? 0) / 12)));
    expect(hits.heldShare).toBeGreaterThan(0.98);
    expect(hits.earlyDb).toBeLessThan(-30);
    for (const notes of Object.values(CHORDS))
      expect(chordSidebandsDb(studio, change, notes)).toBeLessThan(-78);
    expect(sungPitchCents(studio, change)).toBeLessThan(5);
    expect(imageErrorDb(studio, change)).toBeLessThan(-100);
  },
);

test('it keeps the level of noise, and formants on request', () => {
  expect(Math.abs(noiseLevelDb(studio, { factor: 2 }))).toBeLessThan(0.5);
  expect(formantErrorDb(studio, { semitones: 5, keepFormants: true })).toBeLessThan(1);
  expect(formantErrorDb(studio, { semitones: 5 })).toBeGreaterThan(6);
});

test("it is no worse than Rubber Band's R3 engine", () => {
  const change = { factor: 1.5 };
  const [ours, peer] = [studio, rubberBand].map((stretcher) => ({
    ...judgeHits(stretcher, change),
    cents: sungPitchCents(stretcher, change),
  }));
  for (const figure of ['timingMs', 'widthMs', 'earlyDb', 'cents'])
    expect(ours[figure], figure).toBeLessThanOrEqual(peer[figure]);
});
