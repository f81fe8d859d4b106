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

function meanAround(values: Float32Array, bin: number, reach: number): number {
  const first = Math.max(bin - reach, 0);
  const end = Math.min(bin + reach + 1, values.length);
  let sum = 0;
  for (let other = first; other < end; other++) sum += values[other];
  return sum / (end - first);
}

/**
 * Estimates noise that comes and goes from what a guide takes out of a voice. The guide also takes some of the voice,
 * so it is believed only up to the loudest that it has lately found in a pause, beyond the steady noise.
 */
export class PassingNoise {
  readonly #noise: Float32Array;
  readonly #loudest: Float32Array;
  readonly #feedback: number;

  constructor(binCount: number, hopsPerSecond: number) {
    this.#noise = new Float32Array(binCount);
    this.#loudest = new Float32Array(binCount);
    this.#feedback = Math.exp(-1 / (MEMORY_SECONDS * hopsPerSecond));
  }

  reset(): void {
    this.#loudest.fill(0);
  }

  /** The power of all the noise in each bin of one hop. */
  take(power: Float32Array, guidePower: Float32Array, steadyNoise: Float32Array): Float32Array {
    const loudest = this.#loudest;
    for (let bin = 0; bin < power.length; bin++) {
      const wide = meanAround(power, bin, WIDE_BINS);
      const isPause = meanAround(guidePower, bin, WIDE_BINS) < PAUSE_SHARE * wide;
      const passing = isPause ? wide - STEADY_SPREAD * meanAround(steadyNoise, bin, WIDE_BINS) : 0;
      loudest[bin] = Math.max(loudest[bin] * this.#feedback, passing, TINY);
      const narrow = meanAround(power, bin, NARROW_BINS);
      const taken = Math.max(0, 1 - Math.sqrt(meanAround(guidePower, bin, NARROW_BINS) / narrow));
      const believed = Math.min(narrow * taken * Math.sqrt(taken), loudest[bin]);
      this.#noise[bin] = Math.max(steadyNoise[bin], believed * (1 + PAUSE_EXCESS * (taken * taken) ** 3));
    }
    return this.#noise;
  }
}
