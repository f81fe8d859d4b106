import { kernels } from '../../kernels/instance.ts';
import { BlockDelay } from '../block-delay.ts';
import { Ramp } from '../ramp.ts';
import { flushDenormal } from '../units.ts';
import { CELL_FRAMES } from './grain-recorder.ts';

/** Slow enough that the peak of the source does not sag between the cycles of a low note. */
const SOURCE_MEMORY_SECONDS = 0.5;
const RELEASE_SECONDS = 0.06;

/**
 * Grains that meet in phase, or are panned to one side, rise above the sound that they are cut from. This looks two
 * cells ahead, and turns them down to that sound's recent peak.
 */
export class PeakGuard {
  readonly latencyFrames = 2 * CELL_FRAMES;
  readonly #delay: BlockDelay;
  readonly #gain = new Ramp(1);
  readonly #sourceFeedback: number;
  readonly #release: number;
  #sourcePeak = 0;
  #outputPeak = 0;
  /** The most gain that the cell before this one can bear. */
  #lastLimit = 1;

  constructor(sampleRate: number, channelCount: number) {
    this.#delay = new BlockDelay(channelCount, this.latencyFrames);
    this.#sourceFeedback = Math.exp(-CELL_FRAMES / (SOURCE_MEMORY_SECONDS * sampleRate));
    this.#release = -Math.expm1(-CELL_FRAMES / (RELEASE_SECONDS * sampleRate));
  }

  /** Takes what a grain has read, before its window. */
  hearSource(samples: Float32Array, frames: number): void {
    this.#sourcePeak = Math.max(this.#sourcePeak, kernels().peak(samples.byteOffset, frames));
  }

  /** Takes part of a cell, in kernel memory. */
  process(channels: readonly Float32Array[], frames: number): void {
    for (let index = 0; index < channels.length; index++)
      this.#outputPeak = Math.max(this.#outputPeak, kernels().peak(channels[index].byteOffset, frames));
    this.#delay.write(channels, frames);
    this.#delay.read(channels, this.latencyFrames);
    this.#gain.applyTo(channels, frames);
  }

  endCell(): void {
    const limit = this.#outputPeak > this.#sourcePeak ? this.#sourcePeak / this.#outputPeak : 1;
    const { target } = this.#gain;
    this.#gain.moveTo(Math.min(limit, this.#lastLimit, target + this.#release * (1 - target)), CELL_FRAMES);
    this.#lastLimit = limit;
    this.#sourcePeak = flushDenormal(this.#sourcePeak * this.#sourceFeedback);
    this.#outputPeak = 0;
  }

  reset(): void {
    this.#delay.reset();
    this.#gain.moveTo(1);
    this.#gain.settle();
    this.#sourcePeak = this.#outputPeak = 0;
    this.#lastLimit = 1;
  }
}
