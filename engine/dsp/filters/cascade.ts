import { WavedeskError } from '../../errors.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateFloat64 } from '../../kernels/memory.ts';
import { Staging } from '../../kernels/staging.ts';
import { CONTROL_FRAMES } from '../ramp.ts';
import { checkBlock, checkChannelCount, checkWhole } from './checks.ts';
import type { BiquadCoefficients } from './section.ts';

// The layouts are those of engine/kernels/assembly/biquad.ts.
const COEFFICIENT_COUNT = 6;
const STATE_DOUBLES = 6;
const PHASE_MASK = 0xffff;

/** Writes the trapezoidal state-variable filter that has a biquad's transfer function. */
function toStateSpace({ b0, b1, b2, a1, a2 }: Readonly<BiquadCoefficients>, target: Float64Array): void {
  const atDc = 1 + a1 + a2;
  const atNyquist = 1 - a1 + a2;
  if (!(atDc > 0 && atNyquist > 0 && a2 <= 1 && Number.isFinite(b0 + b1 + b2))) {
    throw new WavedeskError(
      `A section must be finite and stable, which ${b0}, ${b1}, ${b2} over 1, ${a1}, ${a2} is not.`,
    );
  }
  const coupling = Math.sqrt(atDc * atNyquist);
  const first = b1 - b0 * a1;
  const second = b2 - b0 * a2;
  target[0] = atNyquist / 2 - 1;
  target[1] = coupling / 2;
  target[2] = atDc / 2;
  target[3] = (first - second) / coupling;
  target[4] = (first + second) / atDc;
  target[5] = b0;
}

const wanted = new Float64Array(COEFFICIENT_COUNT);

class CascadeSection {
  readonly #coefficients = allocateFloat64(2 * COEFFICIENT_COUNT);
  readonly #state: Float64Array;
  #glideFramesLeft = 0;
  #phase = 0;
  #passesThrough = false;

  constructor(channelCount: number, section: Readonly<BiquadCoefficients>) {
    this.#state = allocateFloat64(Math.ceil(channelCount / 2) * STATE_DOUBLES);
    this.moveTo(section, 0);
  }

  moveTo(section: Readonly<BiquadCoefficients>, glideFrames: number): void {
    const coefficients = this.#coefficients;
    toStateSpace(section, wanted);
    let isSame = glideFrames > 0;
    for (let index = 0; index < COEFFICIENT_COUNT; index++) isSame &&= wanted[index] === coefficients[index];
    if (isSame) return;

    if (this.#passesThrough && this.#glideFramesLeft === 0) this.#state.fill(0);
    for (let start = 0; this.#phase % 2 === 1 && start < this.#state.length; start += STATE_DOUBLES) {
      kernels().biquadCatchUp(coefficients.byteOffset, this.#state.byteOffset + start * 8);
    }
    for (let index = 0; index < COEFFICIENT_COUNT; index++) {
      const now = coefficients[index] - coefficients[index + COEFFICIENT_COUNT] * this.#glideFramesLeft;
      coefficients[index] = wanted[index];
      coefficients[index + COEFFICIENT_COUNT] = (wanted[index] - now) / Math.max(1, glideFrames);
    }
    this.#phase = 0;
    this.#glideFramesLeft = glideFrames;
    this.#passesThrough = wanted[3] === 0 && wanted[4] === 0 && wanted[5] === 1;
  }

  reset(): void {
    this.#state.fill(0);
    this.#glideFramesLeft = this.#phase = 0;
  }

  run(channels: readonly Float32Array[], start: number, frames: number): void {
    const gliding = Math.min(frames, this.#glideFramesLeft);
    const steady = this.#passesThrough ? 0 : frames - gliding;
    const coefficients = this.#coefficients.byteOffset;
    for (let index = 0; index < channels.length; index += 2) {
      const state = this.#state.byteOffset + index * STATE_DOUBLES * 4;
      const left = channels[index].byteOffset + start * 4;
      const right = channels[Math.min(index + 1, channels.length - 1)].byteOffset + start * 4;
      if (gliding > 0)
        kernels().biquadGlide(coefficients, state, left, right, gliding, this.#glideFramesLeft);
      if (steady > 0) {
        kernels().biquadRun(
          coefficients,
          state,
          left + gliding * 4,
          right + gliding * 4,
          steady,
          this.#phase,
        );
      }
    }
    this.#glideFramesLeft -= gliding;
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
