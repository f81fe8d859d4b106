import { allocateFloat32, withScratchMemory } from '../../kernels/memory.ts';
import { PackedFft } from '../spectral/real-fft.ts';

/** The shortest partition, and so the convolver's latency. */
export const TICK_FRAMES = 256;
const BLOCK_FRAMES = [TICK_FRAMES, 2048, 16_384];

/** A run of equal partitions of a response. */
export interface Tier {
  readonly blockFrames: number;
  /** Where it starts in the response. Its spectra start at twice this in a partitioned response. */
  readonly startFrame: number;
  readonly partitionCount: number;
}

/** A tier starts just late enough that the work on one block can be spread over the whole of the next. */
const startOf = (blockFrames: number): number => 2 * (blockFrames - TICK_FRAMES);

export function tiersOf(responseFrames: number): Tier[] {
  return BLOCK_FRAMES.map((blockFrames, index) => {
    const startFrame = startOf(blockFrames);
    const endFrame = Math.min(responseFrames, startOf(BLOCK_FRAMES[index + 1] ?? Infinity));
    return { blockFrames, startFrame, partitionCount: Math.ceil((endFrame - startFrame) / blockFrames) };
  }).filter(({ partitionCount }) => partitionCount > 0);
}

/** The spectra of all of a response's partitions, in an ordinary array. This is the slow part of setting up. */
export function partitionResponse(response: ArrayLike<number>): Float32Array {
  const samples = Float32Array.from(response);
  const tiers = tiersOf(samples.length);
  const spectra = new Float32Array(
    tiers.reduce((sum, tier) => sum + 2 * tier.blockFrames * tier.partitionCount, 0),
  );
  for (const { blockFrames, startFrame, partitionCount } of tiers) {
    withScratchMemory(() => {
      const fft = new PackedFft(2 * blockFrames);
      const block = allocateFloat32(2 * blockFrames);
      for (let partition = 0; partition < partitionCount; partition++) {
        const start = startFrame + partition * blockFrames;
        block.fill(0).set(samples.subarray(start, start + blockFrames));
        fft.forward(block.byteOffset, block.byteOffset);
        spectra.set(block, 2 * start);
      }
    });
  }
  return spectra;
}
