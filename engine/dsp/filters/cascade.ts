import { kernels } from '../../kernels/instance.ts';
import { allocateFloat64 } from '../../kernels/memory.ts';
import { Staging } from '../../kernels/staging.ts';
import { CONTROL_FRAMES } from '../ramp.ts';
import { checkBlock, checkChannelCount, checkWhole } from './checks.ts';
import { GlidingValues } from './gliding-values.ts';
import type { BiquadCoefficients } from './section.ts';
import { COEFFICIENT_COUNT, toStateSpace } from './state-space.ts';

// The layouts are those of engine/kernels/assembly/biquad.ts.
const STATE_DOUBLES = 6;
const PRODUCT_COUNT = 8;
const PHASE_MASK = 0xffff;

class CascadeSection {
  readonly #coefficients = new GlidingValues(COEFFICIENT_COUNT);
  readonly #products = allocateFloat64(PRODUCT_COUNT);
  readonly #state: Float64Array;
  // With these at hand, a steady block touches no other object. Many tracks make each touch a cache miss.
  readonly #tableAddress = this.#coefficients.table.byteOffset;
  readonly #productsAddress = this.#products.byteOffset;
  readonly #stateAddress: number;
  #mayGlide = false;
  #phase = 0;
  #passesThrough = false;

  constructor(channelCount: number, section: Readonly<BiquadCoefficients>) {
    this.#state = allocateFloat64(Math.ceil(channelCount / 2) * STATE_DOUBLES);
    this.#stateAddress = this.#state.byteOffset;
    this.moveTo(section, 0);
  }

  moveTo(section: Readonly<BiquadCoefficients>, glideFrames: number): void {
    const coefficients = this.#coefficients;
    const { wanted } = coefficients;
    toStateSpace(section, wanted);
    if (glideFrames > 0 && !coefficients.hasChanged) return;

    if (this.#passesThrough && coefficients.framesLeft === 0) this.#state.fill(0);
    for (let start = 0; this.#phase % 2 === 1 && start < this.#state.length; start += STATE_DOUBLES) {
      kernels().biquadCatchUp(this.#tableAddress, this.#stateAddress + start * 8);
    }
    coefficients.start(glideFrames);
    kernels().biquadPrepare(this.#tableAddress, this.#productsAddress);
    this.#phase = 0;
    this.#mayGlide = true;
    this.#passesThrough = wanted[3] === 0 && wanted[4] === 0 && wanted[5] === 1;
  }

  reset(): void {
    this.#state.fill(0);
    this.#coefficients.settle();
    this.#phase = 0;
  }

  run(channels: readonly Float32Array[], start: number, frames: number): void {
    const table = this.#tableAddress;
    const framesLeft = this.#mayGlide ? this.#coefficients.framesLeft : 0;
    this.#mayGlide = framesLeft > 0;
    if (this.#passesThrough && framesLeft === 0) return;
    const gliding = Math.min(frames, framesLeft);
    const steady = this.#passesThrough ? 0 : frames - gliding;
    for (let index = 0; index < channels.length; index += 2) {
      const state = this.#stateAddress + index * STATE_DOUBLES * 4;
      const left = channels[index].byteOffset + start * 4;
      const right = channels[Math.min(index + 1, channels.length - 1)].byteOffset + start * 4;
      if (gliding > 0) kernels().biquadGlide(table, state, left, right, gliding, framesLeft);
      if (steady > 0) {
        kernels().biquadRun(
          table,
          this.#productsAddress,
          state,
          left + gliding * 4,
          right + gliding * 4,
          steady,
          this.#phase,
        );
      }
    }
    if (gliding > 0) this.#coefficients.advance(gliding);
    this.#phase = (this.#phase + steady) & PHASE_MASK;
  }
}

export interface BiquadCascadeOptions {
  channelCount: number;
  sections: readonly Readonly<BiquadCoefficients>[];
}

/**
 * Second-order sections in series, with 64-bit state. Each runs as the state-variable filter that has its
 * transfer function. That form never adds energy to its state, and neither does any blend of two such forms,
 * so no sweep of the coefficients can make it unstable. A section that changes nothing costs nothing.
 */
export class BiquadCascade {
  readonly #channelCount: number;
  readonly #sections: CascadeSection[];
  readonly #staging: Staging;

  constructor({ channelCount, sections }: BiquadCascadeOptions) {
    this.#channelCount = checkChannelCount(channelCount);
    this.#sections = sections.map((section) => new CascadeSection(channelCount, section));
    this.#staging = new Staging(channelCount);
  }

  /** Moves one section to new coefficients, over `glideFrames`. */
  setSection(index: number, section: Readonly<BiquadCoefficients>, glideFrames = CONTROL_FRAMES): void {
    checkWhole('index', index, 0, this.#sections.length - 1);
    this.#sections[index].moveTo(section, checkWhole('glideFrames', glideFrames, 0, 1e9));
  }

  /** Forgets all audio, and ends any glide. */
  reset(): void {
    for (let index = 0; index < this.#sections.length; index++) this.#sections[index].reset();
  }

  process(channels: readonly Float32Array[], frames = channels[0].length): void {
    checkBlock(channels, frames, this.#channelCount);
    this.#staging.run(this, channels, frames);
  }

  /** @internal */
  processInKernelMemory(channels: readonly Float32Array[], frames: number, start = 0): void {
    for (let index = 0; index < this.#sections.length; index++)
      this.#sections[index].run(channels, start, frames);
  }
}
