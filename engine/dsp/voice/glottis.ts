import { checkChoice, checkRange, checkSampleRate } from '../filters/checks.ts';
import { designMaximallyFlatFir } from './maximally-flat.ts';

export interface GlottalOptions {
  sampleRate: number;
  waveform?: 'pulse' | 'sine';
  /** The share of a period in which the folds open. The default is 0.4. */
  rise?: number;
  /** The share in which they close, at full effort (0.16) and at none (0.32). */
  shortestFall?: number;
  longestFall?: number;
  /** Runs at twice the rate through a maximally flat filter, against aliasing. The default is true. */
  oversample?: boolean;
}

/** The flow of air through the vocal folds, from 0 to 1. */
export class GlottalSource {
  readonly #sampleRate: number;
  readonly #isSine: boolean;
  readonly #rise: number;
  readonly #shortestFall: number;
  readonly #longestFall: number;
  readonly #taps: Float64Array;
  /** The latest samples, twice over, so that the filter never wraps. */
  readonly #history: Float64Array;
  readonly #oversampling: number;
  #head = 0;
  #phase = 0;
  #fall = 0;

  constructor(options: GlottalOptions) {
    const {
      waveform = 'pulse',
      rise = 0.4,
      shortestFall = 0.16,
      longestFall = 0.32,
      oversample = true,
    } = options;
    this.#sampleRate = checkSampleRate(options.sampleRate);
    this.#isSine = checkChoice('waveform', waveform, ['pulse', 'sine']) === 'sine';
    this.#rise = checkRange('rise', rise, 0.01, 0.9);
    this.#longestFall = checkRange('longestFall', longestFall, 0.01, 1 - rise);
    this.#shortestFall = checkRange('shortestFall', shortestFall, 0.01, longestFall);
    this.#oversampling = oversample ? 2 : 1;
    this.#taps = oversample ? designMaximallyFlatFir(0.2, 0.1) : Float64Array.of(1);
    this.#history = new Float64Array(2 * this.#taps.length);
    this.setEffort(0.5);
  }

  /** The average of the waveform. */
  get mean(): number {
    return this.#isSine ? 0 : this.#rise / 2 + (2 * this.#fall) / 3;
  }

  /** From 0 to 1. More effort closes the folds faster, which is brighter. */
  setEffort(effort: number): void {
    this.#fall =
      this.#longestFall + checkRange('effort', effort, 0, 1) * (this.#shortestFall - this.#longestFall);
  }

  next(frequencyHz: number): number {
    const taps = this.#taps;
    const history = this.#history;
    for (let step = 0; step < this.#oversampling; step++) {
      history[this.#head] = history[this.#head + taps.length] = this.#flow();
      this.#head = (this.#head + 1) % taps.length;
      this.#phase += frequencyHz / (this.#sampleRate * this.#oversampling);
      this.#phase -= Math.floor(this.#phase);
    }
    let sum = 0;
    for (let tap = 0; tap < taps.length; tap++) sum += taps[tap] * history[this.#head + tap];
    return sum;
  }

  reset(): void {
    this.#history.fill(0);
    this.#head = this.#phase = 0;
  }

  #flow(): number {
    if (this.#isSine) return Math.sin(2 * Math.PI * this.#phase);
    const opening = this.#phase / this.#rise;
    if (opening < 1) return opening * opening * (3 - 2 * opening);
    return Math.max(0, 1 - ((this.#phase - this.#rise) / this.#fall) ** 2);
  }
}
