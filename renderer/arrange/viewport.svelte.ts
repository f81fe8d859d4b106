import { clamp } from '../../engine/dsp/units.ts';
import type { FrameRange } from '../../engine/session/types.ts';
import { host } from '../host/host.svelte.ts';
import { preferences } from '../state/preferences.svelte.ts';
import { gridFor, type Grid } from './grid.ts';
import { layout } from './layout.svelte.ts';
import type { Row } from './rows.ts';

const MIN_FRAMES_PER_PIXEL = 1 / 32;
/** A day at 48 kHz in about a thousand pixels. */
const MAX_FRAMES_PER_PIXEL = 2 ** 22;
const HEIGHT_SCALES = [0.25, 8] as const;
/** Room below the last row, to drop files on. */
const SPARE_HEIGHT = 24;

/** The part of the session that the timeline shows. `x` and `y` are pixels from the lanes' top left corner. */
class Viewport {
  /** The lanes, from whose corner the pointer is measured. */
  element = $state<HTMLElement>();
  width = $state(0);
  height = $state(0);
  #startFrame = $state(0);
  #framesPerPixel = $state(2048);
  #scrollTop = $state(0);

  readonly contentHeight = $derived(layout.height + SPARE_HEIGHT);
  readonly #maxScrollTop = $derived(Math.max(0, this.contentHeight - this.height));

  readonly grid: Grid | null = $derived(
    host.session &&
      gridFor(preferences.unit.value, this.#framesPerPixel, host.session, preferences.division.value),
  );

  get startFrame(): number {
    return this.#startFrame;
  }

  set startFrame(frame: number) {
    // Whole pixels, so that waveforms do not shimmer as they scroll.
    this.#startFrame = Math.max(0, Math.round(frame / this.#framesPerPixel)) * this.#framesPerPixel;
  }

  get scrollTop(): number {
    return Math.min(this.#scrollTop, this.#maxScrollTop);
  }

  set scrollTop(top: number) {
    this.#scrollTop = clamp(Math.round(top), 0, this.#maxScrollTop);
  }

  get framesPerPixel(): number {
    return this.#framesPerPixel;
  }

  get frames(): number {
    return this.width * this.#framesPerPixel;
  }

  get endFrame(): number {
    return this.#startFrame + this.frames;
  }

  xOf(frame: number): number {
    return (frame - this.#startFrame) / this.#framesPerPixel;
  }

  frameAt(x: number): number {
    return Math.max(0, Math.round(this.#startFrame + x * this.#framesPerPixel));
  }

  shows({ start, end }: FrameRange): boolean {
    return end >= this.#startFrame && start <= this.endFrame;
  }

  scrollBy(x: number, y: number): void {
    this.startFrame += x * this.#framesPerPixel;
    this.scrollTop += y;
  }

  /** A factor above 1 zooms in. What is at `x` stays there. */
  zoom(factor: number, x: number): void {
    const anchor = this.#startFrame + x * this.#framesPerPixel;
    this.#setScale(this.#framesPerPixel / factor);
    this.#startFrame = Math.max(0, anchor - x * this.#framesPerPixel);
  }

  /** A factor above 1 makes the tracks taller. The row at `y` stays about there. */
  zoomHeights(factor: number, y = 0): void {
    const share = (this.scrollTop + y) / layout.height;
    layout.heightScale = clamp(layout.heightScale * factor, ...HEIGHT_SCALES);
    this.scrollTop = share * layout.height - y;
  }

  fit({ start, end }: FrameRange): void {
    const margin = (end - start) * 0.03;
    const first = Math.max(0, start - margin);
    this.#setScale((end + margin - first) / Math.max(1, this.width));
    this.startFrame = first;
  }

  /** Turns the page if the frame is out of sight. */
  revealFrame(frame: number): void {
    if (frame < this.#startFrame || frame > this.endFrame - 8 * this.#framesPerPixel) {
      this.startFrame = frame - 0.05 * this.frames;
    }
  }

  revealRow(row: Row | undefined): void {
    if (row) this.scrollTop = Math.min(row.top, Math.max(this.scrollTop, row.top + row.height - this.height));
  }

  #setScale(framesPerPixel: number): void {
    this.#framesPerPixel = clamp(framesPerPixel, MIN_FRAMES_PER_PIXEL, MAX_FRAMES_PER_PIXEL);
  }
}

export const viewport = new Viewport();
