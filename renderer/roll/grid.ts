// The piano roll's time. It counts a clip's own beats, and its bars are those of the song where the clip first plays them.
import { SLACK_BEATS, endBeatOf, tidy } from '../../engine/session/notes/parts.ts';
import { ownBeatAt } from '../../engine/session/notes/played.ts';
import type { BeatRange, NoteClip } from '../../engine/session/notes/types.ts';
import type { TempoMap } from '../../engine/tempo/tempo-map.ts';

/** In beats. */
export const GRID_STEPS = {
  '1/1': 4,
  '1/2': 2,
  '1/4': 1,
  '1/8': 1 / 2,
  '1/16': 1 / 4,
  '1/32': 1 / 8,
  '1/64': 1 / 16,
  '1/4 triplet': 2 / 3,
  '1/8 triplet': 1 / 3,
  '1/16 triplet': 1 / 6,
} as const;
export type GridName = keyof typeof GRID_STEPS;
export const GRID_NAMES = Object.keys(GRID_STEPS) as GridName[];

/** What is added to a clip's own beat to give the song's. */
export const shiftOf = (clip: NoteClip): number => tidy(clip.beat - ownBeatAt(clip, 0));

/** Those of its own beats that a clip plays. */
export function heardRangeOf(clip: NoteClip): BeatRange {
  const start = ownBeatAt(clip, 0);
  const end = tidy(start + clip.beats);
  return clip.loop && end > clip.loop.end
    ? { start: Math.min(start, clip.loop.start), end: clip.loop.end }
    : { start, end };
}

/** Null outside the clip. */
export function playedBeatAt(clip: NoteClip, songBeat: number): number | null {
  return songBeat >= clip.beat && songBeat < endBeatOf(clip) ? ownBeatAt(clip, songBeat - clip.beat) : null;
}

export interface Bar extends BeatRange {
  /** From 0. */
  readonly index: number;
  /** The length of one of the beats that its metre counts. */
  readonly countBeats: number;
}

/** Its lines start again with each bar, so an odd metre puts none of the later bars off the grid. */
export class Grid {
  readonly map: TempoMap;
  readonly shift: number;
  readonly step: number;

  constructor(map: TempoMap, shift: number, step: number) {
    this.map = map;
    this.shift = shift;
    this.step = step;
  }

  bar(index: number): Bar {
    const [start, end] = [index, index + 1].map((bar) => this.map.beatOfBar(bar));
    const { countBeats } = this.map.metreAt(start);
    return { index, start: tidy(start - this.shift), end: tidy(end - this.shift), countBeats };
  }

  barAt(beat: number): Bar {
    return this.bar(this.map.barAt(beat + this.shift));
  }

  /** From the line at or before a beat up to the next. */
  cellAt(beat: number): BeatRange {
    const bar = this.barAt(beat);
    const start = tidy(bar.start + this.step * Math.floor((beat - bar.start + SLACK_BEATS) / this.step));
    return { start, end: Math.min(bar.end, tidy(start + this.step)) };
  }

  nearest(beat: number): number {
    const { start, end } = this.cellAt(beat);
    return beat - start < end - beat ? start : end;
  }

  /** The next line that way, and none before 0. */
  beside(beat: number, direction: -1 | 1): number {
    return direction > 0 ? this.cellAt(beat).end : Math.max(0, this.cellAt(beat - 1e-6).start);
  }

  /** As it is read out, such as "bar 3, beat 2.5". */
  placeText(beat: number): string {
    const { index, start, countBeats } = this.barAt(beat);
    return `bar ${index + 1}, beat ${Number((1 + (beat - start) / countBeats).toFixed(2))}`;
  }
}

export function lengthText(beats: number): string {
  const named = (length: number): string | undefined =>
    GRID_NAMES.find((name) => Math.abs(GRID_STEPS[name] - length) < SLACK_BEATS);
  const dotted = named(beats / 1.5);
  return named(beats) ?? (dotted ? `dotted ${dotted}` : `${Number(beats.toFixed(3))} beats`);
}
