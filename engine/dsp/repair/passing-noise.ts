import { kernels } from '../../kernels/instance.ts';
import { allocateFloat64 } from '../../kernels/memory.ts';
import { allocateSpectrum, neighbourhoodWidths } from './spectra.ts';

/** Power is compared over this many bins on each side: widely to find a pause, and narrowly to follow harmonics. */
const WIDE_BINS = 8;
const NARROW_BINS = 2;
/** Where the guide keeps less than this share of the power, nobody is speaking. */
const PAUSE_SHARE = 0.04;
/** Steady noise seldom rises further than this above its mean. */
const STEADY_SPREAD = 3;
/** Where the guide takes nearly all, the noise is overstated by this many times itself, so that none flickers through. */
const PAUSE_EXCESS = 3;
const MEMORY_SECONDS = 3.5;
const TINY = 1e-20;

/** Sums each bin of a spectrum with those within `reach` of it. */
class Neighbourhood {
  readonly sums: Float64Array;
  readonly widths: Float64Array;
  readonly #reach: number;
  readonly #ones: Float64Array;
  /** The spectrum, with `reach` zeros on either side. */
  readonly #padded: Float64Array;

  constructor(binCount: number, reach: number) {
    this.sums = allocateFloat64(binCount);
    this.widths = neighbourhoodWidths(binCount, reach);
    this.#reach = reach;
    this.#ones = allocateFloat64(2 * reach + 1).fill(1);
    this.#padded = allocateFloat64(binCount + 2 * reach);
  }

  sum(spectrum: Float32Array): Float64Array {
    const { sums } = this;
    const padded = this.#padded.byteOffset;
    kernels().widen(padded + 8 * this.#reach, spectrum.byteOffset, sums.length);
    kernels().slidingSums(sums.byteOffset, padded, sums.length, this.#ones.byteOffset, this.#ones.length, 1);
    return sums;
  }
}

/**
 * Estimates noise that comes and goes from what a guide takes out of a voice. The guide also takes some of the voice,
 * so it is believed only up to the loudest that it has lately found in a pause, beyond the steady noise.
 */
export class PassingNoise {
  readonly #noise: Float32Array;
  readonly #loudest: Float32Array;
  readonly #feedback: number;
  /** Of the power, the guide's and, if wide, the steady noise. */
  readonly #wide: Neighbourhood[];
  readonly #narrow: Neighbourhood[];

  constructor(binCount: number, hopsPerSecond: number) {
    this.#noise = allocateSpectrum(binCount);
    this.#loudest = new Float32Array(binCount);
    this.#wide = Array.from({ length: 3 }, () => new Neighbourhood(binCount, WIDE_BINS));
    this.#narrow = Array.from({ length: 2 }, () => new Neighbourhood(binCount, NARROW_BINS));
    this.#feedback = Math.exp(-1 / (MEMORY_SECONDS * hopsPerSecond));
  }

  reset(): void {
    this.#loudest.fill(0);
  }

  /** The power of all the noise in each bin of one hop. */
  take(power: Float32Array, guidePower: Float32Array, steadyNoise: Float32Array): Float32Array {
    const loudest = this.#loudest;
    const wide = this.#wide[0].sum(power);
    const wideGuide = this.#wide[1].sum(guidePower);
    const wideSteady = this.#wide[2].sum(steadyNoise);
    const narrow = this.#narrow[0].sum(power);
    const narrowGuide = this.#narrow[1].sum(guidePower);
    const wideWidths = this.#wide[0].widths;
    const narrowWidths = this.#narrow[0].widths;
    for (let bin = 0; bin < loudest.length; bin++) {
      const isPause = wideGuide[bin] < PAUSE_SHARE * wide[bin];
      const passing = isPause ? (wide[bin] - STEADY_SPREAD * wideSteady[bin]) / wideWidths[bin] : 0;
      loudest[bin] = Math.max(loudest[bin] * this.#feedback, passing, TINY);
      const taken = Math.max(0, 1 - Math.sqrt(narrowGuide[bin] / narrow[bin]));
      const believed = Math.min((narrow[bin] / narrowWidths[bin]) * taken * Math.sqrt(taken), loudest[bin]);
      const cube = taken * taken * taken;
      this.#noise[bin] = Math.max(steadyNoise[bin], believed * (1 + PAUSE_EXCESS * cube * cube));
    }
    return this.#noise;
  }
}
