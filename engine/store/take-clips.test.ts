import { expect, test } from 'vitest';
import { placeTakes } from './take-clips.ts';

function place(frames, passes, punch = null, sampleRate = 48_000) {
  return placeTakes({ file: 'take.wav', frames, sampleRate: 48_000 }, passes, punch, sampleRate).flatMap(
    ({ takes, spare }) => takes.map(({ start, offset, length }) => [start, offset, length, spare]),
  );
}

const turns = [0, 1000, 2000].map((offset) => ({ start: 500, offset }));

test('a last turn of a loop covers the one before only from half way', () => {
  expect(place(2499, turns).slice(1)).toEqual([
    [500, 1000, 1000, false],
    [500, 2000, 499, true],
  ]);
  expect(place(2500, turns).at(-1)).toEqual([500, 2000, 500, false]);
  expect(place(2300, turns, { start: 700, end: 1000 }).at(-1)).toEqual([700, 2200, 100, true]);
});

test('a lead-in does not count towards the turn, and a pass that hides nothing is no stub', () => {
  expect(
    place(5600, [
      { start: 0, offset: 0 },
      { start: 4000, offset: 5000 },
    ]).at(-1)[3],
  ).toBe(false);
  expect(
    place(200, [
      { start: 1400, offset: 0 },
      { start: 500, offset: 100 },
    ]).at(-1)[3],
  ).toBe(false);
});

test('a short pass after a fresh start is no stub', () => {
  expect(
    place(1300, [
      { start: 0, offset: 0, length: 1000 },
      { start: 0, offset: 1200 },
    ]).at(-1)[3],
  ).toBe(false);
});

test('a take that misses the punch range is kept whole, as a spare', () => {
  expect(place(100, turns, { start: 700, end: 900 })).toEqual([[500, 0, 100, true]]);
});

test('a take keeps its time in a session whose rate has changed', () => {
  expect(place(96_000, [{ start: 480_000, offset: 0 }], null, 96_000)).toEqual([
    [960_000, 0, 192_000, false],
  ]);
});
