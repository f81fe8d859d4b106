import type { TakeGrowth } from '../../../engine/realtime/types.ts';
import type { Tile } from './tiles.ts';

const LEVELS = 14;

/** The waveform of a pass that is being recorded, at every zoom, so that a long take draws as fast as a short one. */
export class GrowingTake {
  readonly startFrame: number;
  /** What was recorded before this window opened, of which it has no picture. */
  readonly unseenFrames: number;
  readonly #framesPerBin: number;
  readonly #levels = Array.from({ length: LEVELS }, () => new Float32Array(64));
  #bins = 0;

  constructor({ startFrame, framesPerBin, firstBin }: TakeGrowth) {
    this.unseenFrames = firstBin * framesPerBin;
    this.startFrame = startFrame;
    this.#framesPerBin = framesPerBin;
  }

  get frames(): number {
    return this.#bins * this.#framesPerBin;
  }

  get endFrame(): number {
    return this.startFrame + this.frames;
  }

  /** False for the start of another pass. */
  continuesWith({ startFrame, firstBin }: TakeGrowth): boolean {
    return startFrame === this.startFrame && (firstBin > 0 || this.#bins === 0);
  }

  append({ firstBin, peaks }: TakeGrowth): void {
    this.#bins = firstBin + peaks.length / 2;
    for (let level = 0; level < LEVELS; level++) {
      const needed = 2 * ((this.#bins >> level) + 1);
      if (this.#levels[level].length < needed) {
        const grown = new Float32Array(2 * needed);
        grown.set(this.#levels[level]);
        this.#levels[level] = grown;
      }
      const data = this.#levels[level];
      for (let bin = 0; bin < peaks.length / 2; bin++) {
        const index = 2 * ((firstBin + bin) >> level);
        data[index] = Math.min(data[index], peaks[2 * bin]);
        data[index + 1] = Math.max(data[index + 1], peaks[2 * bin + 1]);
      }
    }
  }

  tileFor(framesPerPixel: number): Tile<Float32Array> {
    const level = Math.min(
      LEVELS - 1,
      Math.max(0, Math.round(Math.log2(framesPerPixel / this.#framesPerBin))),
    );
    const bins = Math.ceil(this.#bins / 2 ** level);
    const data = this.#levels[level].subarray(0, 2 * bins);
    return { startFrame: 0, framesPerBin: this.#framesPerBin * 2 ** level, bins, data };
  }
}
