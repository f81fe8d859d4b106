import { clamp } from '../../engine/dsp/units.ts';
import type { BeatRange } from '../../engine/session/notes/types.ts';

const PIXELS_PER_BEAT = { min: 0.01, max: 4000 };
const ROW_HEIGHT = { min: 4, max: 36 };
const MARGIN_PIXELS = 24;

/** The part of a clip that the piano roll shows. */
export class RollView {
  width = $state(0);
  height = $state(0);
  startBeat = $state(0);
  pixelsPerBeat = $state(100);
  rowHeight = $state(14);
  readonly #rowCount: () => number;
  #top = $state(0);

  constructor(rowCount: () => number) {
    this.#rowCount = rowCount;
  }

  get beats(): number {
    return this.width / this.pixelsPerBeat;
  }

  get endBeat(): number {
    return this.startBeat + this.beats;
  }

  get totalHeight(): number {
    return this.#rowCount() * this.rowHeight;
  }

  /** The pixels of rows that lie above the view. */
  get top(): number {
    return Math.round(clamp(this.#top, 0, Math.max(0, this.totalHeight - this.height)));
  }

  set top(pixels: number) {
    this.#top = pixels;
  }

  xOf(beat: number): number {
    return (beat - this.startBeat) * this.pixelsPerBeat;
  }

  beatAt(x: number): number {
    return Math.max(0, this.startBeat + x / this.pixelsPerBeat);
  }

  yOf(row: number): number {
    return row * this.rowHeight - this.top;
  }

  /** It may be past the last. */
  rowAt(y: number): number {
    return Math.floor((y + this.top) / this.rowHeight);
  }

  scrollBy(x: number, y: number): void {
    this.startBeat = this.beatAt(x);
    this.top += y;
  }

  /** What lies at `x` stays there. */
  zoom(factor: number, x: number): void {
    const beat = this.beatAt(x);
    this.pixelsPerBeat = clamp(this.pixelsPerBeat * factor, PIXELS_PER_BEAT.min, PIXELS_PER_BEAT.max);
    this.startBeat = Math.max(0, beat - x / this.pixelsPerBeat);
  }

  /** Rows are whole pixels high, so that their lines are sharp. */
  zoomRows(pixels: number, y: number): void {
    const row = (y + this.top) / this.rowHeight;
    this.rowHeight = clamp(this.rowHeight + pixels, ROW_HEIGHT.min, ROW_HEIGHT.max);
    this.top = row * this.rowHeight - y;
  }

  showBeats({ start, end }: BeatRange): void {
    const wanted = (this.width - 2 * MARGIN_PIXELS) / (end - start);
    this.pixelsPerBeat = clamp(wanted, PIXELS_PER_BEAT.min, PIXELS_PER_BEAT.max);
    this.startBeat = start;
  }

  showRows(first: number, last: number, heights: { min: number; max: number }): void {
    this.rowHeight = clamp(Math.floor(this.height / (last - first + 1)), heights.min, heights.max);
    this.top = ((first + last + 1) * this.rowHeight - this.height) / 2;
  }

  /** Scrolls no further than it must. */
  reveal({ start, end }: BeatRange, row?: number): void {
    const margin = MARGIN_PIXELS / this.pixelsPerBeat;
    if (end > this.endBeat) this.startBeat = end + margin - this.beats;
    if (start < this.startBeat) this.startBeat = Math.max(0, start - margin);
    if (row !== undefined)
      this.top = clamp(this.top, (row + 1.5) * this.rowHeight - this.height, (row - 0.5) * this.rowHeight);
  }
}
