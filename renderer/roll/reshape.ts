// What quantising, humanising and legato make of notes. Each returns the same notes, changed.
import { Random } from '../../engine/dsp/random.ts';
import { clamp } from '../../engine/dsp/units.ts';
import { SLACK_BEATS, endBeatOf, tidy } from '../../engine/session/notes/parts.ts';
import type { BeatRange, Note } from '../../engine/session/notes/types.ts';
import type { Grid } from './grid.ts';

export interface Quantising {
  /** The share of its way to the line that a note goes. */
  readonly strength: number;
  /** At 1, every second line is a third of a step late, where a triplet would be. */
  readonly swing: number;
  readonly movesEnds: boolean;
}

export interface Humanising {
  /** The most that a note moves, either way. */
  readonly seconds: number;
  readonly velocity: number;
  readonly seed: number;
}

export const withinVelocity = (velocity: number): number => clamp(Math.round(velocity), 1, 127);

function nearestSwung(grid: Grid, swing: number, beat: number): number {
  const bar = grid.barAt(beat);
  const pair = bar.start + 2 * grid.step * Math.floor((beat - bar.start + SLACK_BEATS) / (2 * grid.step));
  return [0, 1 + swing / 3, 2]
    .map((steps) => Math.min(bar.end, pair + steps * grid.step))
    .reduce((best, line) => (Math.abs(line - beat) < Math.abs(best - beat) ? line : best));
}

/** No note is moved to where its clip would no longer begin it. */
function keptWithin({ start, end }: BeatRange, from: number, to: number): number {
  if (from < start || from >= end) return Math.max(0, to);
  return to < end - SLACK_BEATS ? Math.max(start, to) : from;
}

export function quantised(
  notes: readonly Note[],
  grid: Grid,
  heard: BeatRange,
  settings: Quantising,
): Note[] {
  const { strength, swing, movesEnds } = settings;
  const pulled = (beat: number): number => tidy(beat + strength * (nearestSwung(grid, swing, beat) - beat));
  return notes.map((note) => {
    const beat = keptWithin(heard, note.beat, pulled(note.beat));
    if (!movesEnds) return { ...note, beat };
    // A note whose end is nearest to the line of its start becomes a step long.
    const line = nearestSwung(grid, swing, note.beat);
    const collapses = nearestSwung(grid, swing, endBeatOf(note)) <= line + SLACK_BEATS;
    const stepBeats = nearestSwung(grid, swing, line + grid.step) - line || grid.step;
    const beats = collapses
      ? note.beats + strength * (stepBeats - note.beats)
      : pulled(endBeatOf(note)) - beat;
    return { ...note, beat, beats: tidy(beats) };
  });
}

/** Time is in seconds, so that it is as loose at any tempo. Small changes are likelier than large ones. */
export function humanised(
  notes: readonly Note[],
  grid: Grid,
  heard: BeatRange,
  settings: Humanising,
): Note[] {
  const random = new Random(settings.seed);
  const stray = (): number => random.next() - random.next();
  return notes.map((note) => {
    const byBeats = (stray() * settings.seconds * grid.map.bpmAtBeat(note.beat + grid.shift)) / 60;
    return {
      ...note,
      beat: keptWithin(heard, note.beat, note.beat + byBeats),
      velocity: withinVelocity(note.velocity + stray() * settings.velocity),
    };
  });
}

/** Each lasts until the next of them begins. They are in order. */
export function legato(notes: readonly Note[]): Note[] {
  let next = 0;
  return notes.map((note) => {
    while (next < notes.length && notes[next].beat < note.beat + 1 / 32) next++;
    return next < notes.length ? { ...note, beats: tidy(notes[next].beat - note.beat) } : note;
  });
}
