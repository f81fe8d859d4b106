import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { checkBlock, checkChannelCount } from '../filters/checks.ts';

/** Regroups blocks of any length into chunks of one length, at the price of one chunk's delay. */
export class Chunker {
  readonly #input: Float32Array[];
  readonly #output: Float32Array[];
  readonly #work: (input: readonly Float32Array[], output: readonly Float32Array[]) => void;
  #filledFrames = 0;

  /** `work` is handed a full chunk, and a silent one to add its output to. Both are in kernel memory. */
  constructor(
    channelCount: number,
    chunkFrames: number,
    work: (input: readonly Float32Array[], output: readonly Float32Array[]) => void,
  ) {
    this.#input = allocateChannels(checkChannelCount(channelCount), chunkFrames);
    this.#output = allocateChannels(channelCount, chunkFrames);
    this.#work = work;
  }

  reset(): void {
    this.#filledFrames = 0;
    for (let index = 0; index < this.#output.length; index++) {
      kernels().clear(this.#output[index].byteOffset, this.#output[index].length);
    }
  }

  process(channels: readonly Float32Array[], frames: number): void {
    checkBlock(channels, frames, this.#input.length);
    const chunkFrames = this.#input[0].length;
    for (let start = 0; start < frames;) {
      const count = Math.min(frames - start, chunkFrames - this.#filledFrames);
      for (let index = 0; index < channels.length; index++) {
        copyFrames(this.#input[index], this.#filledFrames, channels[index], start, count);
        copyFrames(channels[index], start, this.#output[index], this.#filledFrames, count);
      }
      start += count;
      this.#filledFrames += count;
      if (this.#filledFrames < chunkFrames) return;
      this.reset();
      this.#work(this.#input, this.#output);
    }
  }
}
