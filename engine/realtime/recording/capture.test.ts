import { expect, test } from 'vitest';
import { capturedPasses } from './capture.ts';

const RATE = 1000;
const [ROOM, PLAYING] = [0.003, 0.3];

/** Each stretch is `[seconds, amplitude, start]`, where `start` is given if the song was rolling. */
function capture(stretches, restFrame) {
  const samples = [];
  const played = [];
  for (const [seconds, amplitude, start] of stretches) {
    if (start !== undefined) played.push({ start, offset: samples.length, length: seconds * RATE });
    for (let frame = 0; frame < seconds * RATE; frame++) samples.push(amplitude * Math.sin(frame));
  }
  const histories = [new Float32Array(samples.length), Float32Array.from(samples)];
  return capturedPasses({ histories, fromFrame: 0, toFrame: samples.length, played, restFrame }, RATE);
}

test('an idea after the song has stopped lands at the playhead, and the unanswered pass is spare', () => {
  expect(
    capture(
      [
        [1, ROOM],
        [2, ROOM, 0],
        [6, PLAYING],
      ],
      2000,
    ),
  ).toEqual([
    { start: 0, offset: 1000, length: 2000, spare: true },
    { start: 2000, offset: 3000, length: 6000, spare: false },
  ]);
});

test('playing on across the stop gives one piece', () => {
  expect(
    capture(
      [
        [2, PLAYING, 500],
        [6, PLAYING],
      ],
      2490,
    ),
  ).toEqual([{ start: 500, offset: 0, length: 8000 }]);
});

test('the room, and the last note ringing out, never cover what was played along', () => {
  expect(
    capture(
      [
        [2, PLAYING, 0],
        [0.4, PLAYING],
        [5, ROOM],
      ],
      0,
    ),
  ).toEqual([{ start: 0, offset: 0, length: 2000 }]);
});

test('an idea before the song is heard if it is the last thing played, and spare if not', () => {
  expect(
    capture(
      [
        [3, PLAYING],
        [2, ROOM, 0],
      ],
      9000,
    ),
  ).toMatchObject([{ start: 9000, spare: false }, { spare: true }]);
  expect(
    capture(
      [
        [3, PLAYING],
        [2, PLAYING, 0],
      ],
      9000,
    ).map(({ spare }) => spare),
  ).toEqual([true, undefined]);
});

test('silence gives nothing', () => {
  expect(
    capture(
      [
        [1, 0],
        [1, 0, 0],
      ],
      0,
    ),
  ).toEqual([]);
  expect(capture([], 0)).toEqual([]);
});
