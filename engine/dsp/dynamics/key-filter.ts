import { allocateChannels, unscoped } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { BiquadCascade } from '../filters/cascade.ts';
import { designBiquad, type FilterShape } from '../filters/design.ts';
import { passThroughSection } from '../filters/section.ts';
import { MAX_BLOCK_FRAMES } from '../ramp.ts';

const MAX_CHANNELS = 8;

/** By the number of channels, less one. A thread's filters share it, so a result lasts only until the next call. */
let scratch: Float32Array[][] | undefined;

/** Filters a copy of a key, so that a detector hears only part of the spectrum. */
export class KeyFilter {
  readonly #sampleRate: number;
  readonly #cascade: BiquadCascade;
  readonly #section = passThroughSection();
  readonly #copies: Float32Array[][];

  constructor(sampleRate: number, sectionCount: number) {
    this.#sampleRate = sampleRate;
    this.#cascade = new BiquadCascade({
      channelCount: MAX_CHANNELS,
      sections: Array(sectionCount).fill(this.#section),
    });
    this.#copies = scratch ??= unscoped(() =>
      allocateChannels(MAX_CHANNELS, MAX_BLOCK_FRAMES).map((_, index, all) => all.slice(0, index + 1)),
    );
  }

  set(index: number, shape: Readonly<FilterShape>): void {
    this.#cascade.setSection(index, designBiquad(shape, this.#sampleRate, this.#section));
  }

  reset(): void {
    this.#cascade.reset();
  }

  process(key: readonly Float32Array[], frames: number): readonly Float32Array[] {
    const copy = this.#copies[key.length - 1];
    for (let index = 0; index < key.length; index++) copyFrames(copy[index], 0, key[index], 0, frames);
    this.#cascade.processInKernelMemory(copy, frames);
    return copy;
  }
}
