import type { FrameRange } from '../types.ts';

/** Past this many, the last one grows to cover the rest. */
export const MOST_PLACES = 1000;

export interface Place extends FrameRange {
  /** The highest of what was added for it. */
  worst: number;
}

/** Gathers the failing moments of a stream into places, in bounded memory. */
export class Places {
  readonly all: Place[] = [];
  readonly #gapFrames: number;

  /** Moments that are no further apart than this are one place. */
  constructor(gapFrames: number) {
    this.#gapFrames = gapFrames;
  }

  add(start: number, end: number, worst: number): void {
    const last = this.all.at(-1);
    if (last && (start - last.end <= this.#gapFrames || this.all.length === MOST_PLACES))
      Object.assign(last, { end: Math.max(end, last.end), worst: Math.max(worst, last.worst) });
    else this.all.push({ start, end, worst });
  }
}
