import { kernels } from '../../kernels/instance.ts';
import { allocateChannels, withScratchMemory } from '../../kernels/memory.ts';
import { BlockTransform } from './block-transform.ts';

/** For each latency in frames, the lengths of partition that cost least. */
const BLOCK_FRAMES = {
  256: [256, 2048, 16_384],
  1024: [1024, 8192],
  8192: [8192],
  32_768: [32_768],
} as const;

export type ConvolverLatency = keyof typeof BLOCK_FRAMES;
export const CONVOLVER_LATENCIES: readonly ConvolverLatency[] = [256, 1024, 8192, 32_768];

/** A run of equal partitions of a response. */
export interface Tier {
  readonly blockFrames: number;
  /** Where it starts in the response. Its spectra start at twice this in a partitioned response. */
  readonly startFrame: number;
  readonly partitionCount: number;
}

export function tiersOf(responseFrames: number, latencyFrames: ConvolverLatency): Tier[] {
  const lengths: readonly number[] = BLOCK_FRAMES[latencyFrames];
  // A tier starts just late enough that the work on one block can be spread over the whole of the next.
  const startOf = (blockFrames: number): number => 2 * (blockFrames - latencyFrames);
  return lengths
    .map((blockFrames, index) => {
      const startFrame = startOf(blockFrames);
      const endFrame = Math.min(responseFrames, startOf(lengths[index + 1] ?? Infinity));
      return { blockFrames, startFrame, partitionCount: Math.ceil((endFrame - startFrame) / blockFrames) };
    })
    .filter(({ partitionCount }) => partitionCount > 0);
}

export const spectraLength = (tiers: readonly Tier[]): number =>
  tiers.reduce((sum, tier) => sum + 2 * tier.blockFrames * tier.partitionCount, 0);

/** The spectra of all of a response's partitions, in an ordinary array. This is the slow part of setting up. */
export function partitionResponse(response: ArrayLike<number>, tiers: readonly Tier[]): Float32Array {
  const samples = Float32Array.from(response);
  const spectra = new Float32Array(spectraLength(tiers));
  for (const { blockFrames, startFrame, partitionCount } of tiers) {
    withScratchMemory(() => {
      const transform = new BlockTransform(blockFrames);
      const [blocks, spectrum] = allocateChannels(2, 2 * blockFrames);
      for (let partition = 0; partition < partitionCount; partition++) {
        const start = startFrame + partition * blockFrames;
        blocks.fill(0).set(samples.subarray(start, start + blockFrames));
        // This makes up for the gain of the inverse.
        kernels().scale(blocks.byteOffset, blocks.byteOffset, blockFrames, 1 / blockFrames);
        transform.forward(spectrum.byteOffset, blocks.byteOffset, blocks.byteOffset + 4 * blockFrames);
        spectra.set(spectrum, 2 * start);
      }
    });
  }
  return spectra;
}
