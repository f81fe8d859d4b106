import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import { MAX_BLOCK_FRAMES } from '../ramp.ts';
import { flushDenormal } from '../units.ts';
import { KWeighting } from './k-weighting.ts';

/** K-weighted energy, with the past fading away. */
export class RunningLoudness {
  energy = 0;
  readonly #weighting: KWeighting;
  readonly #scratch: readonly Float32Array[];
  readonly #averagingFrames: number;

  constructor(sampleRate: number, channelCount: number, averagingSeconds: number) {
    this.#weighting = new KWeighting({ sampleRate, channelCount });
    this.#scratch = allocateChannels(channelCount, MAX_BLOCK_FRAMES);
    this.#averagingFrames = averagingSeconds * sampleRate;
  }

  /** The channels lie in kernel memory. */
  measure(channels: readonly Float32Array[], frames: number): void {
    const scratch = this.#scratch;
    for (let index = 0; index < scratch.length; index++)
      kernels().copy(scratch[index].byteOffset, channels[index].byteOffset, frames);
    this.#weighting.process(scratch, frames);
    this.energy = flushDenormal(this.energy * Math.exp(-frames / this.#averagingFrames));
    for (let index = 0; index < scratch.length; index++)
      this.energy += kernels().sumOfProducts(scratch[index].byteOffset, scratch[index].byteOffset, frames);
  }
}
