import { kernels } from '../../kernels/instance.ts';
import { allocateFloat64 } from '../../kernels/memory.ts';
import { checkChoice, checkRange, checkSampleRate, checkWhole } from '../filters/checks.ts';
import { designMaximallyFlatFir } from './maximally-flat.ts';

/** The most frames that `render` makes at once. */
export const GLOTTAL_FRAMES = 32;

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
  /** What `render` last made. */
  readonly flows = allocateFloat64(GLOTTAL_FRAMES);
  readonly #sampleRate: number;
  readonly #isSine: boolean;
  readonly #rise: number;
  readonly #shortestFall: number;
  readonly #longestFall: number;
  /** With zeros in front, up to a multiple of 8. */
  readonly #taps: Float64Array;
  /** As many old samples as there are taps, and room for the new. */
  readonly #history: Float64Array;
  readonly #oversampling: number;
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
    const taps = oversample ? designMaximallyFlatFir(0.2, 0.1) : Float64Array.of(1);
    this.#taps = allocateFloat64(8 * Math.ceil(taps.length / 8));
    this.#taps.set(taps, this.#taps.length - taps.length);
    this.#history = allocateFloat64(this.#taps.length + this.#oversampling * GLOTTAL_FRAMES);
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
    this.render(frequencyHz, 1);
    return this.flows[0];
  }

  /** Makes the next frames, up to 32, in `flows`. */
  render(frequencyHz: number, frames: number): void {
    const history = this.#history;
    const tapCount = this.#taps.length;
    const factor = this.#oversampling;
    const count = factor * checkWhole('frames', frames, 0, GLOTTAL_FRAMES);
    const step = frequencyHz / (this.#sampleRate * factor);
    for (let index = 0; index < count; index++) {
      history[tapCount + index] = this.#flow();
      this.#phase += step;
      this.#phase -= Math.floor(this.#phase);
    }
    const oldest = history.byteOffset;
    kernels().decimateDoubles(
      this.flows.byteOffset,
      oldest + 8 * factor,
      frames,
      this.#taps.byteOffset,
      tapCount,
      factor,
    );
    kernels().copy(oldest, oldest + 8 * count, 2 * tapCount);
  }

  reset(): void {
    this.#history.fill(0);
    this.#phase = 0;
  }

  #flow(): number {
    if (this.#isSine) return Math.sin(2 * Math.PI * this.#phase);
    const opening = this.#phase / this.#rise;
    if (opening < 1) return opening * opening * (3 - 2 * opening);
    return Math.max(0, 1 - ((this.#phase - this.#rise) / this.#fall) ** 2);
  }
}
