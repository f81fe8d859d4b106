import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32 } from '../../kernels/memory.ts';

/** Room for the whole vectors that the oversampling kernels write past the end of a block. */
export const SLACK_FRAMES = 32;

/** Room for a block in kernel memory, directly after the samples that came before it. */
export class History {
  /** Where the next block is to be written. */
  readonly block: Float32Array;
  readonly #samples: Float32Array;
  readonly #pastFrames: number;

  constructor(pastFrames: number, blockFrames: number) {
    // A whole number of vectors, so that the block is aligned.
    this.#pastFrames = Math.ceil(pastFrames / 4) * 4;
    this.#samples = allocateFloat32(this.#pastFrames + blockFrames + SLACK_FRAMES);
    this.block = this.#samples.subarray(this.#pastFrames);
  }

  /** The address of the block as it was `delayFrames` earlier. */
  address(delayFrames = 0): number {
    return this.block.byteOffset - delayFrames * 4;
  }

  /** Moves a block of `frames` into the past. */
  advance(frames: number): void {
    kernels().copy(this.#samples.byteOffset, this.#samples.byteOffset + frames * 4, this.#pastFrames);
  }

  reset(): void {
    kernels().clear(this.#samples.byteOffset, this.#pastFrames);
  }
}
