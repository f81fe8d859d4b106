import { WavedeskError } from '../../errors.ts';
import { withScratchMemory } from '../../kernels/memory.ts';
import { checkChoice } from '../filters/checks.ts';
import { Chunker } from './chunker.ts';
import { ConvolutionTier, type Route } from './convolution-tier.ts';
import {
  CONVOLVER_LATENCIES,
  partitionResponse,
  spectraLength,
  tiersOf,
  type ConvolverLatency,
} from './partitions.ts';

function routesFor(channelCount: number, responses: readonly Float32Array[]): Route[] {
  if (channelCount === 2 && responses.length === 4) {
    return responses.map((spectra, index) => ({ input: index >> 1, output: index & 1, spectra }));
  }
  return Array.from({ length: channelCount }, (_, index) => ({
    input: index,
    output: index,
    spectra: responses[index % responses.length],
  }));
}

/**
 * Does the slow part of making a `Convolver`, on any thread. More latency costs less time. The result is the
 * response's length and the latency, and then each channel's spectra.
 */
export function prepareResponse(
  response: readonly ArrayLike<number>[],
  latencyFrames: ConvolverLatency = 256,
): Float32Array[] {
  if (response.length === 0 || response.some(({ length }) => length === 0 || length !== response[0].length)) {
    throw new WavedeskError('A response needs at least one channel, and all of one length above 0.');
  }
  const tiers = tiersOf(response[0].length, checkChoice('latencyFrames', latencyFrames, CONVOLVER_LATENCIES));
  return [
    Float32Array.of(response[0].length, latencyFrames),
    ...response.map((samples) => partitionResponse(samples, tiers)),
  ];
}

export interface ConvolverOptions {
  channelCount: number;
  /**
   * From `prepareResponse`. Channels take the response's in turn, starting again if it has fewer. Four on
   * stereo are left to left, left to right, right to left and right to right.
   */
  prepared: readonly Float32Array[];
}

/** Convolves a stream with a response of any length, in partitions that grow, with an even load from block to block. */
export class Convolver {
  readonly latencyFrames: number;
  readonly #tiers: ConvolutionTier[];
  readonly #chunker: Chunker;

  constructor({ channelCount, prepared: [header, ...responses] }: ConvolverOptions) {
    const latencyFrames = CONVOLVER_LATENCIES.find((frames) => frames === header?.[1]);
    const tiers = latencyFrames ? tiersOf(header[0], latencyFrames) : [];
    if (
      !latencyFrames ||
      responses.length === 0 ||
      responses.some(({ length }) => length !== spectraLength(tiers))
    ) {
      throw new WavedeskError('prepared must be the result of prepareResponse.');
    }
    this.latencyFrames = latencyFrames;
    this.#chunker = new Chunker(channelCount, latencyFrames, (input, output) => {
      for (let index = 0; index < this.#tiers.length; index++) this.#tiers[index].tick(input, output);
    });
    const routes = routesFor(channelCount, responses);
    this.#tiers = tiers.map((tier) => new ConvolutionTier(tier, channelCount, routes));
  }

  reset(): void {
    this.#chunker.reset();
    for (let index = 0; index < this.#tiers.length; index++) this.#tiers[index].reset();
  }

  /** In place. The output is `latencyFrames` late. */
  process(channels: readonly Float32Array[], frames = channels[0].length): void {
    this.#chunker.process(channels, frames);
  }
}

/** The full convolution of two signals: one frame shorter than both together. */
export function convolve(first: ArrayLike<number>, second: ArrayLike<number>): Float32Array {
  const [signal, response] = first.length >= second.length ? [first, second] : [second, first];
  if (response.length === 0) return new Float32Array(0);
  return withScratchMemory(() => {
    const convolver = new Convolver({ channelCount: 1, prepared: prepareResponse([response], 1024) });
    const samples = new Float32Array(convolver.latencyFrames + signal.length + response.length - 1);
    samples.set(signal);
    convolver.process([samples]);
    return samples.subarray(convolver.latencyFrames);
  });
}
