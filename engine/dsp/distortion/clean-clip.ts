import { allocateChannels } from '../../kernels/memory.ts';
import { BlockDelay } from '../block-delay.ts';
import type { OversamplingFactor } from '../oversampling/oversampler.ts';
import { MAX_BLOCK_FRAMES, Ramp } from '../ramp.ts';
import { Distortion } from './distortion.ts';

/** A limit of 0 is treated as this on the way in, and still gives silence on the way out. */
const LEAST_LIMIT = 1e-6;

/** An oversampled hard clip whose limit can move, with the signal that it clipped kept in time beside it. */
export class CleanClip {
  readonly latencyFrames: number;
  readonly drive = new Ramp();
  readonly limit = new Ramp();
  /** The latest block after the drive, and after the clip. Both are `latencyFrames` late. */
  readonly amplified: Float32Array[];
  readonly clipped: Float32Array[];
  readonly #limits: Float32Array;
  readonly #delayed: Float32Array[];
  readonly #delay: BlockDelay;
  readonly #clip: Distortion;

  constructor(channelCount: number, oversampling: OversamplingFactor) {
    this.#clip = new Distortion({ channelCount, shape: 'hard', oversampling });
    this.latencyFrames = this.#clip.latencyFrames;
    this.#delayed = allocateChannels(channelCount + 1, MAX_BLOCK_FRAMES);
    this.#delay = new BlockDelay(channelCount + 1, this.latencyFrames);
    this.#limits = this.#delayed[channelCount];
    this.amplified = this.#delayed.slice(0, channelCount);
    this.clipped = allocateChannels(channelCount, MAX_BLOCK_FRAMES);
  }

  reset(): void {
    this.drive.settle();
    this.limit.settle();
    this.#delay.reset();
    this.#clip.reset();
  }

  take(channels: readonly Float32Array[], frames: number): void {
    const { amplified, clipped } = this;
    const limits = this.#limits;
    for (let frame = 0; frame < frames; frame++) {
      const drive = this.drive.next();
      const limit = Math.max((limits[frame] = this.limit.next()), LEAST_LIMIT);
      for (let index = 0; index < channels.length; index++)
        clipped[index][frame] = (amplified[index][frame] = drive * channels[index][frame]) / limit;
    }
    this.#clip.processInKernelMemory(clipped, frames);
    this.#delay.write(this.#delayed, frames);
    this.#delay.read(this.#delayed, this.latencyFrames);
    for (let index = 0; index < channels.length; index++)
      for (let frame = 0; frame < frames; frame++) clipped[index][frame] *= limits[frame];
  }
}
