import { SINC_FILTERS } from '../dsp/resample/filter.ts';
import { Resampler } from '../dsp/resample/index.ts';
import { MemoryScope, allocateChannels } from '../kernels/memory.ts';

export const CHUNK_FRAMES = 512;

/** How many frames of input past a moment are needed to convert it. */
export function lookaheadFrames(fromRate: number, toRate: number): number {
  return Math.ceil((SINC_FILTERS.best.taps / 2 + 8) * Math.max(1, fromRate / toRate));
}

/** A resampler that gives each frame as soon as it can be known, with a chunk of room on each side of it. */
export class LiveResampler {
  readonly resampler: Resampler;
  readonly source: Float32Array[];
  readonly target: Float32Array[];
  readonly #memory = new MemoryScope();

  constructor(channelCount: number, fromRate: number, toRate: number) {
    const memory = this.#memory;
    this.resampler = memory.run(() => new Resampler({ channelCount, fromRate, toRate, variable: true }));
    this.source = memory.run(() => allocateChannels(channelCount, CHUNK_FRAMES));
    this.target = memory.run(() => allocateChannels(channelCount, CHUNK_FRAMES));
  }

  release(): void {
    this.#memory.release();
  }
}
