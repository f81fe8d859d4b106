import { kernels } from '../../kernels/instance.ts';
import { allocateChannels, allocateFloat32, allocateInt32 } from '../../kernels/memory.ts';
import { BlockTransform } from './block-transform.ts';
import type { Tier } from './partitions.ts';

/** Input that is 400 dB down counts as silence, which costs nothing and keeps denormals out. */
const SILENCE = 1e-20;
/** This many products of spectra make one step of work, which takes about as long as a transform. */
const PRODUCTS_PER_STEP = 8;

/** Sound nearly always shows in the first few samples, which saves reading the rest. */
const isSilent = (samples: number, frames: number): boolean =>
  kernels().peak(samples, 16) < SILENCE && kernels().peak(samples, frames) < SILENCE;

/** One response that leads from an input channel to an output channel. */
export interface Route {
  readonly input: number;
  readonly output: number;
  readonly spectra: Float32Array;
}

/** A tier's share of a response. A partition is copied to kernel memory when first needed, which spreads that work. */
class Partitions {
  readonly #waiting: (Float32Array | null)[];
  readonly #loaded: Float32Array;
  readonly #size: number;

  constructor({ blockFrames, startFrame, partitionCount }: Tier, spectra: Float32Array) {
    const size = (this.#size = 2 * blockFrames);
    this.#loaded = allocateFloat32(size * partitionCount);
    this.#waiting = Array.from({ length: partitionCount }, (_, index) =>
      spectra.subarray(2 * startFrame + index * size).subarray(0, size),
    );
  }

  addressOf(partition: number): number {
    const waiting = this.#waiting[partition];
    if (waiting) this.#loaded.set(waiting, partition * this.#size);
    this.#waiting[partition] = null;
    return this.#loaded.byteOffset + partition * this.#size * 4;
  }
}

interface TierRoute {
  readonly input: number;
  readonly output: number;
  readonly partitions: Partitions;
}

/** Overlap-save convolution with one tier of a response. Each block's work is shared among the ticks of the next. */
export class ConvolutionTier {
  readonly #tier: Tier;
  readonly #routes: readonly TierRoute[];
  readonly #transform: BlockTransform;
  /** A ring of three blocks for each channel: the two that are being transformed, and the one that is arriving. */
  readonly #inputs: Float32Array[];
  /** A ring of the latest blocks' spectra for each channel, and which of them hold any sound. */
  readonly #history: Float32Array[];
  readonly #hasSound: Uint8Array[];
  /** For each channel, the products so far. */
  readonly #sums: Float32Array[];
  /** Two outputs for each channel: one plays while the other is made. */
  readonly #outputs: Float32Array[];
  readonly #outputHasSound: Uint8Array;
  readonly #pairs = allocateInt32(2 * PRODUCTS_PER_STEP);
  readonly #stepsPerRoute: number;
  #making = 0;
  #arriving = 0;
  #newest = 0;
  #arrivedFrames = 0;
  #step = 0;

  constructor(tier: Tier, channelCount: number, routes: readonly Route[]) {
    const { blockFrames, partitionCount } = tier;
    this.#tier = tier;
    const shares = new Map<Float32Array, Partitions>();
    this.#routes = routes.map(({ input, output, spectra }) => {
      const partitions = shares.get(spectra) ?? new Partitions(tier, spectra);
      shares.set(spectra, partitions);
      return { input, output, partitions };
    });
    this.#stepsPerRoute = Math.ceil(partitionCount / PRODUCTS_PER_STEP);
    this.#transform = new BlockTransform(blockFrames);
    this.#inputs = allocateChannels(channelCount, 3 * blockFrames);
    this.#history = allocateChannels(channelCount, 2 * blockFrames * partitionCount);
    this.#hasSound = this.#history.map(() => new Uint8Array(partitionCount));
    this.#sums = allocateChannels(channelCount, 2 * blockFrames);
    this.#outputs = allocateChannels(2 * channelCount, blockFrames);
    this.#outputHasSound = new Uint8Array(2 * channelCount);
  }

  reset(): void {
    for (let index = 0; index < this.#inputs.length; index++) {
      kernels().clear(this.#inputs[index].byteOffset, this.#inputs[index].length);
      this.#hasSound[index].fill(0);
    }
    this.#outputHasSound.fill(0);
    this.#arrivedFrames = this.#step = 0;
  }

  /** Takes one tick's input, and adds as much to the output. */
  tick(input: readonly Float32Array[], output: readonly Float32Array[]): void {
    const { blockFrames, partitionCount } = this.#tier;
    const channelCount = input.length;
    const tickFrames = input[0].length;
    const isFull = this.#arrivedFrames + tickFrames === blockFrames;
    for (let index = 0; index < channelCount; index++)
      kernels().copy(
        this.#inputBlock(index, 0) + this.#arrivedFrames * 4,
        input[index].byteOffset,
        tickFrames,
      );
    this.#arrivedFrames = isFull ? 0 : this.#arrivedFrames + tickFrames;
    if (isFull) {
      this.#newest = (this.#newest + 1) % partitionCount;
      this.#arriving = (this.#arriving + 1) % 3;
      this.#step = 0;
    }

    const elapsedFrames = this.#arrivedFrames + tickFrames;
    const stepCount = 2 * channelCount + this.#routes.length * this.#stepsPerRoute;
    while (this.#step * blockFrames < stepCount * elapsedFrames) this.#work(this.#step++);
    if (elapsedFrames === blockFrames) this.#making = channelCount - this.#making;

    const playing = channelCount - this.#making;
    const offset = (elapsedFrames % blockFrames) * 4;
    for (let index = 0; index < channelCount; index++) {
      if (!this.#outputHasSound[playing + index]) continue;
      kernels().addScaled(
        output[index].byteOffset,
        this.#outputs[playing + index].byteOffset + offset,
        tickFrames,
        1,
      );
    }
  }

  /** Does one step of a block's work: transforms, then products, then inverses. */
  #work(step: number): void {
    const perRoute = this.#stepsPerRoute;
    const product = step - this.#inputs.length;
    const inverse = product - this.#routes.length * perRoute;
    if (product < 0) this.#transformInput(step);
    else if (inverse >= 0) this.#transformOutput(inverse);
    else this.#addProducts(this.#routes[(product / perRoute) | 0], (product % perRoute) * PRODUCTS_PER_STEP);
  }

  /** The address of the block that is arriving, or of one or two before it. */
  #inputBlock(channel: number, age: 0 | 1 | 2): number {
    return this.#inputs[channel].byteOffset + ((this.#arriving + 3 - age) % 3) * this.#tier.blockFrames * 4;
  }

  #transformInput(channel: number): void {
    const { blockFrames } = this.#tier;
    const older = this.#inputBlock(channel, 2);
    const newer = this.#inputBlock(channel, 1);
    const hasSound = !(isSilent(newer, blockFrames) && isSilent(older, blockFrames));
    const spectrum = this.#history[channel].byteOffset + this.#newest * blockFrames * 8;
    this.#hasSound[channel][this.#newest] = hasSound ? 1 : 0;
    this.#outputHasSound[this.#making + channel] = 0;
    if (hasSound) this.#transform.forward(spectrum, older, newer);
  }

  #addProducts({ input, output, partitions }: TierRoute, first: number): void {
    const { blockFrames, partitionCount } = this.#tier;
    const size = 2 * blockFrames;
    const pairs = this.#pairs;
    const history = this.#history[input].byteOffset;
    let count = 0;
    for (
      let partition = first;
      partition < Math.min(partitionCount, first + PRODUCTS_PER_STEP);
      partition++
    ) {
      const slot = this.#newest - partition + (partition > this.#newest ? partitionCount : 0);
      if (!this.#hasSound[input][slot]) continue;
      pairs[2 * count] = history + slot * size * 4;
      pairs[2 * count++ + 1] = partitions.addressOf(partition);
    }
    if (count === 0) return;
    const sum = this.#sums[output].byteOffset;
    if (!this.#outputHasSound[this.#making + output]) kernels().clear(sum, size);
    this.#outputHasSound[this.#making + output] = 1;
    kernels().addSpectrumProducts(sum, pairs.byteOffset, count, size);
  }

  #transformOutput(channel: number): void {
    if (!this.#outputHasSound[this.#making + channel]) return;
    this.#transform.inverse(this.#outputs[this.#making + channel].byteOffset, this.#sums[channel].byteOffset);
  }
}
