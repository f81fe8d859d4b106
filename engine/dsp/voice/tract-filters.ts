// The small filters at the edges of the tube. Each runs at the tube's own rate, which moves with its length.
import { checkRange, checkSampleRate } from '../filters/checks.ts';
import { Random } from '../random.ts';
import { flushDenormal } from '../units.ts';

/** A filter of one pole, tuned by a cutoff. */
abstract class EdgeFilter {
  protected pole = 0;
  protected output = 0;

  constructor(sampleRate: number, cutoffHz: number) {
    this.tune(sampleRate, cutoffHz);
  }

  tune(sampleRate: number, cutoffHz: number): void {
    const nyquist = checkSampleRate(sampleRate) / 2;
    this.pole = 1 - checkRange('cutoffHz', cutoffHz, 1, nyquist) / nyquist;
  }

  reset(): void {
    this.output = 0;
  }
}

/** The low frequencies that an opening sends back into the tube. */
export class ReflectionFilter extends EdgeFilter {
  next(input: number): number {
    return (this.output = flushDenormal((1 - this.pole) * input + this.pole * this.output));
  }
}

/** The high frequencies that leave an opening. */
export class RadiationFilter extends EdgeFilter {
  #input = 0;

  next(input: number): number {
    this.output = flushDenormal(this.pole * (input - this.#input + this.output));
    this.#input = input;
    return this.output;
  }

  override reset(): void {
    super.reset();
    this.#input = 0;
  }
}

/** The dull sound that comes through the walls of the throat. */
export class ThroatFilter extends ReflectionFilter {
  readonly #gain: number;

  constructor(sampleRate: number, cutoffHz = 1500, gain = 1) {
    super(sampleRate, cutoffHz);
    this.#gain = checkRange('gain', gain, 0, 1000);
  }

  override next(input: number): number {
    return this.#gain * super.next(input);
  }
}

/** A band-pass with a peak gain of 1, whose half-power points are exactly `bandwidthHz` apart. */
export class FricationFilter {
  #damping = 0;
  #tuning = 0;
  #first = 0;
  #second = 0;

  constructor(sampleRate: number, centreHz: number, bandwidthHz: number) {
    this.tune(sampleRate, centreHz, bandwidthHz);
  }

  tune(sampleRate: number, centreHz: number, bandwidthHz: number): void {
    const nyquist = checkSampleRate(sampleRate) / 2;
    const width = Math.tan((Math.PI * checkRange('bandwidthHz', bandwidthHz, 1, nyquist - 1)) / sampleRate);
    const centre = Math.cos((Math.PI * checkRange('centreHz', centreHz, 1, nyquist - 1)) / nyquist);
    this.#damping = (1 - width) / (1 + width);
    this.#tuning = (1 + this.#damping) * centre;
  }

  next(input: number): number {
    const scaled = ((1 - this.#damping) / 2) * input;
    const output = flushDenormal(scaled + this.#first);
    this.#first = this.#second + this.#tuning * output;
    this.#second = -scaled - this.#damping * output;
    return output;
  }

  reset(): void {
    this.#first = this.#second = 0;
  }
}

/** The noise of breath, within ±1: the sum of two neighbouring white samples, which has nothing at Nyquist. */
export class BreathNoise {
  readonly #seed: number;
  readonly #random: Random;
  #last = 0;

  constructor(seed = 1) {
    this.#random = new Random((this.#seed = seed));
  }

  next(): number {
    const last = this.#last;
    this.#last = this.#random.next() - 0.5;
    return this.#last + last;
  }

  reset(): void {
    this.#random.reseed(this.#seed);
    this.#last = 0;
  }
}
