import { LoudnessHistogram } from '../../dsp/loudness/histogram.ts';
import { KWeighting } from '../../dsp/loudness/k-weighting.ts';
import { dbToGain } from '../../dsp/units.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import type { BlockSink } from '../../sources/blocks.ts';
import type { Level } from './levelling.ts';
import type { Shape } from './spool.ts';

/** As long as the limiter looks ahead. */
const SLICES_PER_SECOND = 200;
const SLICES_PER_HOP = SLICES_PER_SECOND / 10;
const HOPS_PER_BLOCK = 4;
const RELEASE_SECONDS = 0.1;
/** The limiter holds and smooths its gain, which puts off the release by this much of a slice. */
const HELD_SLICES = 0.7;

/**
 * Estimates the loudness that a level would give, from each slice's peak and weighted energy. That takes a
 * thousandth of the time of limiting the audio, which then has only to confirm the answer.
 */
export class LimiterForecast implements BlockSink {
  readonly #filter: KWeighting;
  readonly #weights: readonly number[];
  readonly #slice: Float32Array[];
  /** A peak and a mean square for each slice. */
  #figures = new Float32Array(2 ** 16);
  #sliceCount = 0;
  #filledFrames = 0;

  constructor(shape: Shape, weights: readonly number[]) {
    this.#filter = new KWeighting(shape);
    this.#weights = weights;
    this.#slice = allocateChannels(shape.channelCount, Math.round(shape.sampleRate / SLICES_PER_SECOND));
  }

  write(channels: readonly Float32Array[], frames: number): void {
    const sliceFrames = this.#slice[0].length;
    for (let start = 0, count; start < frames; start += count) {
      count = Math.min(frames - start, sliceFrames - this.#filledFrames);
      for (let index = 0; index < channels.length; index++)
        copyFrames(this.#slice[index], this.#filledFrames, channels[index], start, count);
      this.#filledFrames += count;
      if (this.#filledFrames === sliceFrames) this.#closeSlice(sliceFrames);
    }
  }

  lufsAt({ gainDb, ceilingDb = Infinity }: Level): number {
    const figures = this.#figures;
    const gain = dbToGain(gainDb);
    const threshold = dbToGain(ceilingDb - gainDb);
    const release = Math.exp(-1 / (RELEASE_SECONDS * SLICES_PER_SECOND));
    const blocks = new LoudnessHistogram();
    const hops = new Float64Array(HOPS_PER_BLOCK);
    const lateRelease = release ** (1 - HELD_SLICES);
    let released = 0;
    for (let slice = 0; slice < this.#sliceCount; slice++) {
      const hop = Math.floor(slice / SLICES_PER_HOP);
      if (slice % SLICES_PER_HOP === 0) hops[hop % HOPS_PER_BLOCK] = 0;
      const needed = 1 - threshold / figures[2 * slice];
      const depth = Math.max(released * lateRelease, needed);
      released = Math.max(released * release, needed);
      hops[hop % HOPS_PER_BLOCK] += figures[2 * slice + 1] * (gain * (1 - depth)) ** 2;
      if ((slice + 1) % SLICES_PER_HOP === 0 && hop + 1 >= HOPS_PER_BLOCK)
        blocks.add(hops.reduce((sum, power) => sum + power) / (HOPS_PER_BLOCK * SLICES_PER_HOP));
    }
    return blocks.gatedLufs(10);
  }

  #closeSlice(frames: number): void {
    const slice = this.#slice;
    let [peak, energy] = [0, 0];
    for (const { byteOffset } of slice) peak = Math.max(peak, kernels().peak(byteOffset, frames));
    this.#filter.process(slice, frames);
    for (let index = 0; index < slice.length; index++) {
      const { byteOffset } = slice[index];
      energy += this.#weights[index] * kernels().sumOfProducts(byteOffset, byteOffset, frames);
    }
    if (2 * this.#sliceCount === this.#figures.length) {
      const longer = new Float32Array(2 * this.#figures.length);
      longer.set(this.#figures);
      this.#figures = longer;
    }
    this.#figures[2 * this.#sliceCount] = peak;
    this.#figures[2 * this.#sliceCount++ + 1] = energy / frames;
    this.#filledFrames = 0;
  }
}
