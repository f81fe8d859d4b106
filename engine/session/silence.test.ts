import { expect, test } from 'vitest';
import { defaultClip } from './defaults.ts';
import { FRAMES_PER_LEVEL as STEP, pausesIn, spanOf } from './silence.ts';

const levels = {
  first: 0,
  peaks: Float32Array.from('..##.##.....##......', (mark) => (mark === '#' ? 0.1 : 0.001)),
};
const rules = { thresholdDb: -40, shortestFrames: 3 * STEP, beforeFrames: 10, afterFrames: 100 };
const clipOf = (settings) => ({ ...defaultClip('c1', 'a.wav'), length: 20 * STEP, ...settings });
const pausesOf = (...clips) =>
  pausesIn(clips, () => levels, [spanOf(clips[0])], rules).map(({ start, end }) => [start, end]);

test('a long pause is found but for its padding, and a short one is left', () => {
  expect(pausesOf(clipOf())).toEqual([
    [7 * STEP + 100, 12 * STEP - 10],
    [14 * STEP + 100, 20 * STEP],
  ]);
});

test("a clip's place, offset, loop and gain count", () => {
  const looped = clipOf({
    start: 1000,
    offset: 12 * STEP,
    length: 10 * STEP,
    loop: { start: 12 * STEP, end: 20 * STEP },
  });
  expect(pausesOf(looped)).toEqual([[1000 + 2 * STEP + 100, 1000 + 8 * STEP - 10]]);
  expect(pausesOf(clipOf({ gainDb: 24 }))).toEqual([]);
});

test('of several clips, all that are heard must be silent', () => {
  const other = clipOf({ start: 7 * STEP, length: 4 * STEP });
  expect(pausesOf(clipOf(), other)).toEqual([[14 * STEP + 100, 20 * STEP]]);
  expect(pausesOf(clipOf(), { ...other, mute: true })).toEqual(pausesOf(clipOf()));
});
