import { WavedeskError } from '../../errors.ts';
import { kernels } from '../../kernels/instance.ts';
import { isInKernelMemory } from '../../kernels/memory.ts';
import { Random } from '../random.ts';

export const DITHERS = ['auto', 'none', 'tpdf', 'shaped', 'auto-shaped'] as const;
/** `auto` is TPDF at 16 bits or fewer, and leaves alone whatever already fits. `auto-shaped` is the same with shaping. */
export type Dither = (typeof DITHERS)[number];

export interface QuantiserOptions {
  readonly bits: number;
  /** `none` by default. */
  readonly dither?: Dither;
  /** Picks the noise shaping filter. 48000 by default. */
  readonly sampleRate?: number;
  readonly seed?: number;
  /** Gives each channel its own noise. */
  readonly channel?: number;
}

/** `auto` stops after this many exact samples in a row, so that digital silence stays silent. */
const EXACT_RUN_FRAMES = 4096;
/** Adding and subtracting this rounds a double to a whole number, ties to even. */
const ROUNDER = 1.5 * 2 ** 52;

/** Error feedback weights, latest first. */
function shapingFilter(sampleRate: number): number[] {
  if (sampleRate < 40_000) return [1];
  // Lipshitz, Vanderkooy and Wannamaker's E-weighted filter, which is quietest near 4 and 12 kHz.
  return sampleRate <= 50_000 ? [2.033, -2.165, 1.959, -1.59, 0.6149] : [2, -1];
}

/** Turns one channel into integers that scale by 2^(bits-1) and clip. The result does not depend on block size. */
export class Quantiser {
  readonly #bits: number;
  readonly #dither: Dither;
  readonly #random = new Random();
  readonly #weights: Float64Array;
  readonly #errors: Float64Array;
  #exactRun = EXACT_RUN_FRAMES;

  constructor({ bits, dither = 'none', sampleRate = 48_000, seed = 1, channel = 0 }: QuantiserOptions) {
    if (!Number.isInteger(bits) || bits < 1 || bits > 32)
      throw new WavedeskError(`bits must be a whole number from 1 to 32, not ${bits}.`);
    if (!DITHERS.includes(dither))
      throw new WavedeskError(`dither must be one of ${DITHERS.join(', ')}, not ${dither}.`);
    this.#bits = bits;
    this.#dither = !dither.startsWith('auto') ? dither : bits > 16 ? 'none' : 'auto';
    this.#random.reseed(seed, channel);
    this.#weights = Float64Array.from(dither.endsWith('shaped') ? shapingFilter(sampleRate) : []);
    this.#errors = new Float64Array(this.#weights.length);
  }

  /** NaN becomes 0. */
  process(source: Float32Array | Float64Array, target: Int32Array, frames: number): void {
    let start = 0;
    if (this.#dither === 'none' && source instanceof Float32Array) {
      if (isInKernelMemory(source) && isInKernelMemory(target)) {
        start = frames & ~3;
        kernels().quantisePcm(target.byteOffset, source.byteOffset, start, this.#bits);
      }
    }
    const fullScale = 2 ** (this.#bits - 1);
    const isAuto = this.#dither === 'auto';
    const isDithered = this.#dither !== 'none';
    const random = this.#random;
    const weights = this.#weights;
    const errors = this.#errors;
    let exactRun = this.#exactRun;
    for (let frame = start; frame < frames; frame++) {
      // Bounded, so that one wild sample cannot upset the error feedback.
      const sample = source[frame];
      let wanted = (sample > 2 ? 2 : sample < -2 ? -2 : sample === sample ? sample : 0) * fullScale;
      let rounded = wanted + ROUNDER - ROUNDER;
      if (isAuto) exactRun = rounded === wanted ? Math.min(exactRun + 1, EXACT_RUN_FRAMES) : 0;
      if (isAuto ? exactRun < EXACT_RUN_FRAMES : isDithered) {
        for (let tap = 0; tap < weights.length; tap++) wanted -= weights[tap] * errors[tap];
        rounded = wanted + random.next() - random.next() + ROUNDER - ROUNDER;
        for (let tap = errors.length - 1; tap >= 0; tap--)
          errors[tap] = tap ? errors[tap - 1] : rounded - wanted;
      }
      target[frame] = rounded >= fullScale ? fullScale - 1 : rounded < -fullScale ? -fullScale : rounded;
    }
    this.#exactRun = exactRun;
  }
}
