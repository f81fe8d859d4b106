import { expect, test } from 'vitest';
import { TempoMap } from '../../engine/tempo/tempo-map.ts';
import { Grid } from './grid.ts';
import { humanised, legato, quantised } from './reshape.ts';

const mapOf = (more = {}) => new TempoMap({ bpm: 120, beatsPerBar: 4, beatUnit: 4, ...more }, 48_000);
const EIGHTHS = new Grid(mapOf(), 0, 0.5);
const BAR = { start: 0, end: 4 };
const FULLY = { strength: 1, swing: 0, movesEnds: false };
const notesAt = (...beats) => beats.map((beat, id) => ({ id, beat, beats: 0.1, key: 60, velocity: 100 }));
const beatsOf = (notes) => notes.map(({ beat }) => Number(beat.toFixed(6)));

test('strength is a share of the way, and full swing is a triplet that a second pass keeps', () => {
  expect(beatsOf(quantised(notesAt(0.1, 0.9), EIGHTHS, BAR, { ...FULLY, strength: 0.5 }))).toEqual([
    0.05, 0.95,
  ]);
  const swung = quantised(notesAt(0.1, 0.5, 1.6), EIGHTHS, BAR, { ...FULLY, swing: 1 });
  expect(swung.map(({ beat }) => beat)).toEqual([0, 2 / 3, 5 / 3]);
  expect(quantised(swung, EIGHTHS, BAR, { ...FULLY, swing: 1 })).toEqual(swung);
});

test('no note leaves its clip or loses its length', () => {
  expect(beatsOf(quantised(notesAt(3.9), EIGHTHS, BAR, FULLY))).toEqual([3.9]);
  expect(quantised(notesAt(1.05), EIGHTHS, BAR, { ...FULLY, movesEnds: true })).toMatchObject([
    { beat: 1, beats: 0.5 },
  ]);
});

test("the grid follows the song's bars, wherever the clip begins", () => {
  // A bar of 7/8 and then 4/4, under a clip that begins an eighth into the song.
  const map = mapOf({ beatsPerBar: 7, beatUnit: 8, changes: [{ beat: 3.5, beatsPerBar: 4, beatUnit: 4 }] });
  const grid = new Grid(map, 0.5, 1);
  expect(beatsOf(quantised(notesAt(0.4, 2.9, 4.2), grid, { start: 0, end: 8 }, FULLY))).toEqual([0.5, 3, 4]);
  expect([grid.placeText(2.5), grid.placeText(4)]).toEqual(['bar 1, beat 7', 'bar 2, beat 2']);
});

test('humanising fills its bounds in seconds, at the tempo of each note, and keeps within them', () => {
  const grid = new Grid(mapOf({ changes: [{ beat: 2, bpm: 60 }] }), 0, 0.5);
  for (const [beat, mostBeats] of [
    [1, 0.04],
    [3, 0.02],
  ]) {
    const notes = humanised(notesAt(...Array(2000).fill(beat)), grid, BAR, {
      seconds: 0.02,
      velocity: 40,
      seed: 1,
    });
    const furthest = Math.max(...notes.map((note) => Math.abs(note.beat - beat)));
    expect(furthest / mostBeats).toBeGreaterThan(0.9);
    expect(furthest).toBeLessThanOrEqual(mostBeats);
    expect(Math.max(...notes.map(({ velocity }) => velocity))).toBe(127);
  }
});

test('legato takes a loosely played chord as one', () => {
  expect(legato(notesAt(0, 0.01, 1)).map(({ beats }) => beats)).toEqual([1, 0.99, 0.1]);
});
