import { expect, test } from 'vitest';
import { gridFor, linesOf, stepAlong } from './grid.ts';
import { nearestLine } from './lattice.ts';

// Two bars of 4/4 at 120 bpm, and then 3/8 at 60, in which an eighth lasts half a second.
const TIMING = {
  sampleRate: 1000,
  tempo: {
    bpm: 120,
    beatsPerBar: 4,
    beatUnit: 4,
    changes: [{ beat: 8, bpm: 60, beatsPerBar: 3, beatUnit: 8 }],
  },
};

test('lines and labels follow the tempo and the metre', () => {
  const grid = gridFor('beats', 10, TIMING);
  const lines = [...linesOf(grid, 2100, 7000)];
  expect(lines.map(({ frame }) => frame)).toEqual(Array.from({ length: 11 }, (_, line) => 2000 + 500 * line));
  expect(lines.filter((line) => line.isLabelled).map(({ frame }) => [frame, grid.label(frame)])).toEqual([
    [2000, '2'],
    [4000, '3'],
    [5500, '4'],
    [7000, '5'],
  ]);
});

test('snapping and stepping cross a change', () => {
  const grid = gridFor('beats', 10, TIMING, 'bar');
  expect([3100, 4700, 4800].map((frame) => nearestLine(grid.snap, frame))).toEqual([4000, 4000, 5500]);
  expect([-1, 1].map((direction) => stepAlong(grid, 4000, direction))).toEqual([2000, 5500]);
});

test('steps along a ramp come back to where they began', () => {
  const tempo = { ...TIMING.tempo, changes: [{ beat: 7, bpm: 77, ramp: true }] };
  const grid = gridFor('beats', 10, { sampleRate: 44_100, tempo }, '1/12');
  const frames = [0];
  while (frames.length < 40) frames.push(stepAlong(grid, frames.at(-1), 1));
  expect(frames[21]).toBe(Math.round(((60 * 44_100 * 7) / 43) * Math.log(120 / 77)));
  expect(frames.slice(1).map((frame) => stepAlong(grid, frame, -1))).toEqual(frames.slice(0, -1));
});
