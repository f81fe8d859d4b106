import { kernels } from '../kernels/instance.ts';
import { MAX_STRIP_CHANNELS, METER_STRIDE } from '../session/meters.ts';
import type { Channels } from './channels.ts';

/** Gathers a strip's peak and RMS between two readings. */
export class LevelMeter {
  /** Peaks, then sums of squares. */
  readonly #figures = new Float64Array(METER_STRIDE);
  #frames = 0;

  /** Null is silence. */
  measure(channels: Channels | null, frames: number): void {
    this.#frames += frames;
    for (let index = 0; channels && index < channels.length; index++) {
      const address = channels[index].byteOffset;
      this.#figures[index] = Math.max(this.#figures[index], kernels().peak(address, frames));
      this.#figures[MAX_STRIP_CHANNELS + index] += kernels().sumOfProducts(address, address, frames);
    }
  }

  drain(target: Float32Array, start: number): void {
    const figures = this.#figures;
    for (let index = 0; index < METER_STRIDE; index++) {
      target[start + index] =
        index < MAX_STRIP_CHANNELS ? figures[index] : Math.sqrt(figures[index] / (this.#frames || 1));
    }
    figures.fill(0);
    this.#frames = 0;
  }
}
