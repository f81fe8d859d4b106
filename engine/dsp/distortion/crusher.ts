import { checkRange, checkSampleRate } from '../filters/checks.ts';
import { clamp } from '../units.ts';

/** Rounds to a multiple of `1 / stepsPerUnit`, from -1 to one step under 1. */
function roundToStep(sample: number, stepsPerUnit: number): number {
  return (
    clamp(Math.round(sample * stepsPerUnit), -Math.floor(stepsPerUnit), Math.ceil(stepsPerUnit) - 1) /
    stepsPerUnit
  );
}

/** Rounds to one of the 2^bits levels of an integer format, which include zero. `bits` need not be whole. */
export function crushBits(sample: number, bits: number): number {
  return roundToStep(sample, 2 ** (checkRange('bits', bits, 1, 32) - 1));
}

/** Holds the input that it had when its trigger last turned on. */
export class Latch {
  #held = 0;
  #wasTriggered = false;

  reset(): void {
    this.#held = 0;
    this.#wasTriggered = false;
  }

  next(input: number, trigger: boolean): number {
    if (trigger && !this.#wasTriggered) this.#held = input;
    this.#wasTriggered = trigger;
    return this.#held;
  }
}

export interface BitCrusherOptions {
  sampleRate: number;
  bits: number;
  /** How often a new sample is taken. The default is every frame. */
  holdRateHz?: number;
}

/** Lowers the resolution of one channel, in level and in time. */
export class BitCrusher {
  readonly #sampleRate: number;
  #stepsPerUnit = 1;
  #holdRateHz = 0;
  /** A sample is due when this reaches the sample rate. Counting in hertz keeps whole ratios exact. */
  #clock = 0;
  #held = 0;

  constructor({ sampleRate, bits, holdRateHz = sampleRate }: BitCrusherOptions) {
    this.#sampleRate = checkSampleRate(sampleRate);
    this.set(bits, holdRateHz);
    this.reset();
  }

  set(bits: number, holdRateHz = this.#holdRateHz): void {
    this.#stepsPerUnit = 2 ** (checkRange('bits', bits, 1, 32) - 1);
    this.#holdRateHz = Math.min(checkRange('holdRateHz', holdRateHz, 0.01, 1e8), this.#sampleRate);
  }

  reset(): void {
    this.#clock = this.#sampleRate;
  }

  next(input: number): number {
    if (this.#clock >= this.#sampleRate) {
      this.#clock -= this.#sampleRate;
      this.#held = roundToStep(input, this.#stepsPerUnit);
    }
    this.#clock += this.#holdRateHz;
    return this.#held;
  }
}
