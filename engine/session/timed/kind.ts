import type { FrameRange, Session, Tempo } from '../types.ts';

/** Where a value lies. */
export interface Place<Owner> {
  readonly session: Session;
  /** The strip that it is a field of, or null for the session itself. */
  readonly owner: Owner;
  nextClipId(): string;
}

export interface TempoPlace<Owner> extends Place<Owner> {
  /** The new tempo. The session still has the old one. */
  readonly tempo: Tempo;
  /** Whether the owner keeps to beats. */
  readonly keepsBeats: boolean;
}

/** A stretch of time that is being made or filled. */
export interface Room extends FrameRange {
  /** How many beats it will hold. */
  readonly beats: number;
}

/** Where a copy is laid down. */
export interface Landing extends Room {
  readonly bringsTempo: boolean;
  /** Whether what lies there makes way. */
  readonly replaces: boolean;
}

/** How one kind of thing that has a place in time follows each operation on time. */
export interface Timed<Value, Owner = unknown> {
  /** For a new sample rate, `factor` times the old. */
  rescale(value: Value, factor: number): Value;
  /** Takes out the gaps, which are in order and apart, and moves what follows earlier. */
  close(value: Value, gaps: readonly FrameRange[], place: Place<Owner>): Value;
  /** Moves what lies from the gap's start on to after its end. */
  open(value: Value, gap: Room, place: Place<Owner>): Value;
  /** What a copy of the range carries, counted from the range's start. */
  copy(value: Value, range: FrameRange, place: Place<Owner>): Value;
  paste(value: Value, copied: Value, landing: Landing, place: Place<Owner>): Value;
  /** For a thing in frames, when the tempo changes. `move` gives the frame that a frame's beat has now. */
  retempo?(value: Value, move: (frame: number) => number, place: TempoPlace<Owner>): Value;
  /** For a thing in beats, when a range is to hold another number of them, and what follows it to keep its time. */
  recount?(value: Value, room: Room, place: Place<Owner>): Value;
}

/** How many of the gaps, which are in order, end at or before a frame. */
export function countGapsBefore(gaps: readonly FrameRange[], frame: number): number {
  let [low, high] = [0, gaps.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (gaps[middle].end <= frame) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Gives where each frame lies once the gaps are closed. One within a gap goes to where that was. */
export function closing(gaps: readonly FrameRange[]): (frame: number) => number {
  const removed = [0];
  for (const [index, { start, end }] of gaps.entries()) removed.push(removed[index] + end - start);
  return (frame) => {
    const count = countGapsBefore(gaps, frame);
    return Math.min(frame, gaps[count]?.start ?? frame) - removed[count];
  };
}

/** The time between the gaps, from frame 0 and without end. */
export function betweenGaps(gaps: readonly FrameRange[]): FrameRange[] {
  return [...gaps, { start: Infinity }].map(({ start }, index) => ({
    start: gaps[index - 1]?.end ?? 0,
    end: start,
  }));
}

/** Ranges in order, with those that touch or overlap made one. */
export function unionOf(ranges: readonly FrameRange[]): FrameRange[] {
  const union: FrameRange[] = [];
  for (const { start, end } of [...ranges].sort((first, second) => first.start - second.start)) {
    const last = union.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else union.push({ start, end });
  }
  return union;
}
