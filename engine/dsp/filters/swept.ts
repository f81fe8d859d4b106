// Filters of one channel that take a sample at a time, and can be retuned before each one.
import { flushDenormal } from '../units.ts';
import { checkRange } from './checks.ts';
import { designSection, sectionCountOf } from './design.ts';
import type { FilterDesign, FilterShape } from './design.ts';
import { passThroughSection } from './section.ts';
import { COEFFICIENT_COUNT, toStateSpace } from './state-space.ts';

export interface SweptFilterOptions extends FilterShape {
  sampleRate: number;
}

/** Any model in any mode. It stays stable however fast it is retuned. */
export class SweptFilter {
  readonly #sampleRate: number;
  readonly #design: FilterDesign;
  readonly #section = passThroughSection();
  readonly #coefficients = new Float64Array(COEFFICIENT_COUNT);
  /** Two integrators for each section. */
  readonly #state: Float64Array;

  constructor({ sampleRate, model, mode, frequencyHz, q, gainDb }: SweptFilterOptions & FilterDesign) {
    this.#sampleRate = sampleRate;
    this.#design = { model, mode, frequencyHz, q: q ?? Math.SQRT1_2, gainDb: gainDb ?? 0 };
    this.#state = new Float64Array(2 * sectionCountOf(this.#design));
    this.tune(frequencyHz);
  }

  /** What is left out stays as it is. */
  tune(frequencyHz: number, q = this.#design.q, gainDb = this.#design.gainDb): void {
    const design = this.#design;
    design.frequencyHz = frequencyHz;
    design.q = q;
    design.gainDb = gainDb;
    toStateSpace(designSection(design, this.#sampleRate, this.#section), this.#coefficients);
  }

  reset(): void {
    this.#state.fill(0);
  }

  next(input: number): number {
    const coefficients = this.#coefficients;
    const state = this.#state;
    let sample = input;
    for (let index = 0; index < state.length; index += 2) {
      const band = state[index];
      const low = state[index + 1];
      const difference = sample - low;
      state[index] = flushDenormal(coefficients[0] * band + coefficients[1] * difference);
      state[index + 1] = flushDenormal(low + coefficients[1] * band + coefficients[2] * difference);
      sample = coefficients[3] * band + coefficients[4] * low + coefficients[5] * sample;
    }
    return sample;
  }
}

/** The trapezoidal state-variable filter, in nine modes. */
export class StateVariableFilter extends SweptFilter {
  constructor(options: SweptFilterOptions) {
    super({ ...options, model: 'svf' });
  }
}

/** The Audio EQ Cookbook's filters. */
export class Biquad extends SweptFilter {
  constructor(options: SweptFilterOptions) {
    super({ ...options, model: 'biquad' });
  }
}

/** A low-pass and a high-pass of 24 dB an octave that sum to the all-pass of the same frequency. */
export class LinkwitzRileyFilter extends SweptFilter {
  constructor(options: SweptFilterOptions) {
    super({ ...options, model: 'linkwitz-riley' });
  }
}

/** The simplest low-pass, or what it leaves. */
export class OnePoleFilter extends SweptFilter {
  constructor(options: SweptFilterOptions) {
    super({ ...options, model: 'one-pole' });
  }
}

/** A trapezoidal one-pole, which is 3 dB down at exactly its frequency, all the way to Nyquist. */
export class VaOnePoleFilter extends SweptFilter {
  constructor(options: SweptFilterOptions) {
    super({ ...options, model: 'va-one-pole' });
  }
}

/** A resonant low-pass, high-pass or band-pass, with a gain from 0 to 1 to make room for its peak. */
export class ResonantFilter extends SweptFilter {
  #gain = 1;

  constructor(options: SweptFilterOptions & { gain?: number }) {
    super({ ...options, model: 'reson' });
    this.setGain(options.gain ?? 1);
  }

  setGain(gain: number): void {
    this.#gain = checkRange('gain', gain, 0, 1);
  }

  override next(input: number): number {
    return this.#gain * super.next(input);
  }
}

export const DC_TRAP_HZ = 5;

/** Removes a constant offset: a first-order high-pass at 5 Hz. */
export class DcTrap extends VaOnePoleFilter {
  constructor({ sampleRate }: { sampleRate: number }) {
    super({ sampleRate, mode: 'highpass', frequencyHz: DC_TRAP_HZ });
  }
}
