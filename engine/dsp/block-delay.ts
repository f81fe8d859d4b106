import { kernels } from '../kernels/instance.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { MAX_BLOCK_FRAMES } from './ramp.ts';

/** Delays blocks in kernel memory by a whole number of frames, to line a signal up with a slower one. */
export class BlockDelay {
  readonly maxDelayFrames: number;
  readonly #rings: Float32Array[];
  readonly #ringFrames: number;
  /** Where the latest block starts, and its length. */
  #blockStart = 0;
  #blockFrames = 0;

  constructor(channelCount: number, maxDelayFrames: number) {
    this.maxDelayFrames = maxDelayFrames;
    this.#ringFrames = maxDelayFrames + MAX_BLOCK_FRAMES;
    this.#rings = allocateChannels(channelCount, this.#ringFrames);
  }

  write(channels: readonly Float32Array[], frames: number): void {
    const start = (this.#blockStart + this.#blockFrames) % this.#ringFrames;
    const head = Math.min(frames, this.#ringFrames - start);
    for (let index = 0; index < this.#rings.length; index++) {
      const ring = this.#rings[index].byteOffset;
      const source = channels[index].byteOffset;
      kernels().copy(ring + start * 4, source, head);
      if (head < frames) kernels().copy(ring, source + head * 4, frames - head);
    }
    this.#blockStart = start;
    this.#blockFrames = frames;
  }

  /** Gives the latest block as it was `delayFrames` earlier. */
  read(channels: readonly Float32Array[], delayFrames: number): void {
    const frames = this.#blockFrames;
    const start = (this.#blockStart - delayFrames + this.#ringFrames) % this.#ringFrames;
    const head = Math.min(frames, this.#ringFrames - start);
    for (let index = 0; index < this.#rings.length; index++) {
      const ring = this.#rings[index].byteOffset;
      const target = channels[index].byteOffset;
      kernels().copy(target, ring + start * 4, head);
      if (head < frames) kernels().copy(target + head * 4, ring, frames - head);
    }
  }

  reset(): void {
    for (let index = 0; index < this.#rings.length; index++) {
      kernels().clear(this.#rings[index].byteOffset, this.#ringFrames);
    }
  }
}
