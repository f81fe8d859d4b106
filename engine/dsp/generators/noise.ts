import { checkChoice, checkRange, checkSampleRate } from '../filters/checks.ts';
import { Random } from '../random.ts';
import { clamp } from '../units.ts';
import { SignalSource, TURN } from './periodic.ts';

const COLOURS = ['white', 'pink', 'brown'] as const;
export type NoiseColour = (typeof COLOURS)[number];

/** Pink and brown noise level off below this. */
const LOWEST_HZ = 5;
/** The RMS level of pink and brown noise, at which a peak reaches 1 about once in 500 million samples. */
const COLOURED_RMS = 1 / 6;

/** Poles and zeros that take turns an octave apart give 3 dB an octave. */
function pinkSections(sampleRate: number): { poles: number[]; zeros: number[] } {
  const poles = [];
  const zeros = [];
  // Working down from the sample rate keeps the top octave the same shape at every rate.
  for (let corner = 0.14 * sampleRate; corner > LOWEST_HZ / 2; corner /= 4) {
    poles.push(Math.exp((-TURN * corner) / sampleRate));
    zeros.push(Math.exp((-TURN * 2 * corner) / sampleRate));
  }
  return { poles, zeros };
}

/** Seeded noise within ±1. White is uniform; pink falls as 1/f in power, and brown as 1/f². */
export class Noise extends SignalSource {
  readonly #seed: number;
  readonly #random = new Random();
  readonly #poles: readonly number[] = [];
  readonly #zeros: readonly number[] = [];
  readonly #state: Float64Array;
  readonly #scale: number = 1;

  constructor({
    sampleRate,
    colour = 'white',
    seed = 1,
  }: {
    sampleRate: number;
    colour?: NoiseColour;
    seed?: number;
  }) {
    super();
    checkSampleRate(sampleRate);
    if (checkChoice('colour', colour, COLOURS) === 'pink') {
      ({ poles: this.#poles, zeros: this.#zeros } = pinkSections(sampleRate));
    } else if (colour === 'brown') {
      this.#poles = [Math.exp((-TURN * LOWEST_HZ) / sampleRate)];
      this.#zeros = [0];
    }
    this.#seed = seed;
    this.#state = new Float64Array(this.#poles.length);
    if (colour !== 'white') {
      let energy = 0;
      for (let frame = 0; frame < sampleRate / 4; frame++) energy += this.#filter(frame === 0 ? 1 : 0) ** 2;
      this.#scale = COLOURED_RMS * Math.sqrt(3 / energy);
    }
    this.reset();
  }

  next(): number {
    return clamp(this.#scale * this.#filter(this.#random.nextBipolar()), -1, 1);
  }

  reset(): void {
    this.#random.reseed(this.#seed);
    this.#state.fill(0);
  }

  #filter(sample: number): number {
    for (let index = 0; index < this.#state.length; index++) {
      const output = sample + this.#state[index];
      this.#state[index] = this.#poles[index] * output - this.#zeros[index] * sample;
      sample = output;
    }
    return sample;
  }
}

export interface RandomStepsOptions {
  sampleRate: number;
  /** How many new values come each second. */
  frequencyHz: number;
  /** Joins the values with straight lines, and does not hold each. */
  glide?: boolean;
  seed?: number;
}

/** A new random value within ±1 at a steady rate. */
export class RandomSteps extends SignalSource {
  readonly #step: number;
  readonly #glides: boolean;
  readonly #seed: number;
  readonly #random = new Random();
  #frame = 0;
  #cycle = 0;
  #value = 0;
  #coming = 0;

  constructor({ sampleRate, frequencyHz, glide = false, seed = 1 }: RandomStepsOptions) {
    super();
    this.#step = checkRange('frequencyHz', frequencyHz, 0, checkSampleRate(sampleRate)) / sampleRate;
    this.#glides = glide;
    this.#seed = seed;
    this.reset();
  }

  next(): number {
    const phase = this.#frame++ * this.#step;
    if (phase >= this.#cycle + 1) {
      this.#cycle++;
      this.#value = this.#coming;
      this.#coming = this.#random.nextBipolar();
    }
    return this.#glides ? this.#value + (phase - this.#cycle) * (this.#coming - this.#value) : this.#value;
  }

  reset(): void {
    this.#random.reseed(this.#seed);
    this.#frame = this.#cycle = 0;
    this.#value = this.#random.nextBipolar();
    this.#coming = this.#random.nextBipolar();
  }
}
