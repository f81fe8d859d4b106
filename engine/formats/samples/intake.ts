import { kernels } from '../../kernels/instance.ts';
import { isInKernelMemory } from '../../kernels/memory.ts';
import type { SampleArray } from '../types.ts';
import type { Lane } from './scratch.ts';

/** Brings a writer's samples into the scratch, makes them finite, and keeps count of their peaks. */
export class Intake {
  readonly peaks: number[];
  /** Where each channel first reached its peak. */
  readonly peakFrames: number[];
  samplesOverFullScale = 0;
  readonly #gain: number;

  constructor(channelCount: number, gain = 1) {
    this.peaks = new Array<number>(channelCount).fill(0);
    this.peakFrames = new Array<number>(channelCount).fill(0);
    this.#gain = gain;
  }

  /** Returns the array of `lane` that now holds the samples, from index 0. */
  take(
    lane: Lane,
    channel: number,
    source: SampleArray,
    start: number,
    frames: number,
    fileFrame: number,
  ): SampleArray {
    const stage = source instanceof Float64Array ? lane.doubles : lane.floats;
    let peak = 0;
    if (stage === lane.floats) {
      const address = stage.byteOffset;
      if (isInKernelMemory(source)) kernels().copy(address, source.byteOffset + 4 * start, frames);
      else stage.set(source.subarray(start, start + frames));
      if (this.#gain !== 1) kernels().scale(address, address, frames, this.#gain);
      kernels().zeroNonFinite(address, frames);
      peak = kernels().peak(address, frames);
    } else {
      for (let frame = 0; frame < frames; frame++) {
        const sample = source[start + frame] * this.#gain;
        stage[frame] = Number.isFinite(Math.fround(sample)) ? sample : 0;
        peak = Math.max(peak, Math.abs(stage[frame]));
      }
    }
    if (peak > this.peaks[channel]) {
      let frame = 0;
      while (Math.abs(stage[frame]) < peak) frame++;
      this.peaks[channel] = peak;
      this.peakFrames[channel] = fileFrame + frame;
    }
    if (peak > 1) {
      for (let frame = 0; frame < frames; frame++)
        if (Math.abs(stage[frame]) > 1) this.samplesOverFullScale++;
    }
    return stage;
  }
}
