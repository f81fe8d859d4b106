import { checkRange } from '../filters/checks.ts';
import { PeriodicSource, TURN, nyquistGain, type PeriodicOptions } from './periodic.ts';

export const MAX_FM_INDEX = 40;
export const MAX_FM_ASYMMETRY = 4;

export interface FmOptions extends PeriodicOptions {
  /** The modulator's frequency over the carrier's. The default is 1. */
  ratio?: number;
  /** The peak phase deviation, in radians. The default is 1. */
  index?: number;
  /** Above 1 favours the upper sidebands, and below 1 the lower. The default, 1, is ordinary FM. */
  asymmetry?: number;
}

/** Beyond this many on each side, sidebands are more than 140 dB down. */
function sidebandCount(index: number, asymmetry: number): number {
  const reach = (index * (asymmetry + 1 / asymmetry)) / 2;
  return Math.ceil(reach + 6 * Math.sqrt(reach) + 4);
}

/**
 * Palamin's asymmetric FM, in which sideband `n` has the amplitude `asymmetry ** n * Jn(index)`, scaled to
 * stay within ±1. The sidebands are added one by one, so that those beyond Nyquist can be left out.
 */
export class FmOscillator extends PeriodicSource {
  readonly #ratio: number;
  readonly #asymmetry: number;
  readonly #bessel = new Float64Array(sidebandCount(MAX_FM_INDEX, MAX_FM_ASYMMETRY) + 2);
  #index = NaN;
  #count = 0;
  #scale = 1;

  constructor(options: FmOptions) {
    super(options);
    this.#ratio = checkRange('ratio', options.ratio ?? 1, 0, 1000);
    this.#asymmetry = checkRange('asymmetry', options.asymmetry ?? 1, 1 / MAX_FM_ASYMMETRY, MAX_FM_ASYMMETRY);
    this.index = options.index ?? 1;
  }

  get index(): number {
    return this.#index;
  }

  /** Finds the Bessel functions by Miller's downward recurrence, which is cheap enough for every sample. */
  set index(index: number) {
    if (index === this.#index) return;
    this.#index = checkRange('index', index, 0, MAX_FM_INDEX);
    const bessel = this.#bessel;
    const count = (this.#count = index < 1e-9 ? 0 : sidebandCount(index, this.#asymmetry));
    bessel[count + 1] = 0;
    bessel[count] = 1e-200;
    let total = 0;
    for (let order = count; order > 0; order--) {
      if (order % 2 === 0) total += 2 * bessel[order];
      bessel[order - 1] = ((2 * order) / index) * bessel[order] - bessel[order + 1];
    }
    const peak = Math.exp(Math.abs((index * (this.#asymmetry - 1 / this.#asymmetry)) / 2));
    this.#scale = 1 / ((total + bessel[0]) * peak);
  }

  valueAt(phase: number, step: number): number {
    const sine = Math.sin(TURN * phase);
    const cosine = Math.cos(TURN * phase);
    const turnSine = Math.sin(TURN * phase * this.#ratio);
    const turnCosine = Math.cos(TURN * phase * this.#ratio);
    let sum = this.#bessel[0] * sine * nyquistGain(step);
    for (let order = 1, real = 1, imaginary = 0, upper = 1, lower = 1; order <= this.#count; order++) {
      const turned = real * turnCosine - imaginary * turnSine;
      imaginary = real * turnSine + imaginary * turnCosine;
      real = turned;
      upper *= this.#asymmetry;
      lower /= -this.#asymmetry;
      const above = upper * nyquistGain(step * (1 + order * this.#ratio));
      const below = lower * nyquistGain(step * (1 - order * this.#ratio));
      sum += this.#bessel[order] * ((above + below) * sine * real + (above - below) * cosine * imaginary);
    }
    return sum * this.#scale;
  }
}
