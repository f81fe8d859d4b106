import { checkRange, checkWhole } from '../filters/checks.ts';
import { dbToGain } from '../units.ts';
import { ThroatFilter } from './tract-filters.ts';
import { APERTURE_RADIUS, LEAST_AREA, Tube } from './tube.ts';
import { TRACT_LENGTHS_CM, TRACT_SECTIONS, vowelRadii } from './vowels.ts';

export const SHORTEST_TRACT_CM = 8;
export const LONGEST_TRACT_CM = 25;
export const CLOSED_VELUM_CM = 0.1;
export const OPEN_VELUM_CM = 1.5;

const NOSE_RADII = [1.35, 1.96, 1.91, 1.3, 0.73];
const THROAT_CUTOFF_HZ = 1500;
/** The nose branches off just before this section. */
const BRANCH = 4;
/** Each of the two smoothers that a change of shape goes through covers this share of its way in a sample. */
const GLIDE = 1 / 32;
/** A shape is the radii, then these. */
const VELUM = TRACT_SECTIONS;
const RATE = TRACT_SECTIONS + 1;

/** The rate at which sound crosses one section in one sample. */
export function tractSampleRate(lengthCm: number, temperatureCelsius = 32): number {
  return (100 * TRACT_SECTIONS * (331.4 + 0.6 * temperatureCelsius)) / lengthCm;
}

export interface VocalTractOptions {
  /** The default is 17.5. */
  lengthCm?: number;
  /** Ten radii in cm, from the glottis to the lips. The default is the vowel of "father". */
  radii?: ArrayLike<number>;
  /** The radius of the way into the nose. The default is 0.1. */
  velumCm?: number;
  /** The share of a wave lost in each section. The default is 0.008. */
  loss?: number;
  /** The level of the sound through the throat's walls. The default is -54. */
  throatDb?: number;
  temperatureCelsius?: number;
}

/**
 * The tube resonance model of the mouth and nose. It runs at `sampleRate`, which its length sets. A new shape
 * or length comes in over a few milliseconds, since the lips would radiate each step as a click.
 */
export class VocalTract {
  readonly #mouth: Tube;
  readonly #nose: Tube;
  readonly #noseRadii = Float64Array.of(CLOSED_VELUM_CM, ...NOSE_RADII);
  readonly #throat: ThroatFilter;
  readonly #damping: number;
  readonly #temperature: number;
  readonly #wantedShape = new Float64Array(RATE + 1);
  readonly #easedShape = new Float64Array(RATE + 1);
  readonly #shape = new Float64Array(RATE + 1);
  #isGliding = false;
  /** Twice each tube's share of the area that meets at the branch. */
  #backShare = 0;
  #frontShare = 0;
  #noseShare = 0;
  /** The input before a step, and the output after it. */
  #sample = 0;
  #tunedRate = 0;

  constructor(options: VocalTractOptions = {}) {
    const {
      lengthCm = TRACT_LENGTHS_CM.male,
      loss = 0.008,
      throatDb = -54,
      temperatureCelsius = 32,
    } = options;
    this.#damping = 1 - checkRange('loss', loss, 0, 1);
    this.#mouth = new Tube(TRACT_SECTIONS, this.#damping);
    this.#nose = new Tube(this.#noseRadii.length, this.#damping);
    this.#temperature = checkRange('temperatureCelsius', temperatureCelsius, -50, 100);
    const throatGain = dbToGain(checkRange('throatDb', throatDb, -Infinity, 24));
    this.#throat = new ThroatFilter(2 * THROAT_CUTOFF_HZ, THROAT_CUTOFF_HZ, throatGain);
    this.setLength(lengthCm);
    this.setShape(options.radii ?? vowelRadii('father'), options.velumCm ?? CLOSED_VELUM_CM);
    this.reset();
  }

  get sampleRate(): number {
    return this.#shape[RATE];
  }

  setLength(lengthCm: number): void {
    checkRange('lengthCm', lengthCm, SHORTEST_TRACT_CM, LONGEST_TRACT_CM);
    this.#wantedShape[RATE] = tractSampleRate(lengthCm, this.#temperature);
    this.#isGliding = true;
  }

  /** Without `velumCm`, the nose stays as it is. */
  setShape(radii: ArrayLike<number>, velumCm = this.#wantedShape[VELUM]): void {
    checkWhole('The number of radii', radii.length, TRACT_SECTIONS, TRACT_SECTIONS);
    for (let index = 0; index < radii.length; index++)
      checkRange('A radius', radii[index], 0, APERTURE_RADIUS);
    this.#wantedShape[VELUM] = checkRange('velumCm', velumCm, 0, OPEN_VELUM_CM);
    this.#wantedShape.set(radii);
    this.#isGliding = true;
  }

  /** Takes the flow at the glottis, and any hiss, which enters at a place from 0 (glottis) to 1 (lips). */
  next(glottal: number, frication = 0, fricationPlace = 1): number {
    this.#sample = glottal;
    this.#step();
    if (frication !== 0) this.#inject(frication, checkRange('fricationPlace', fricationPlace, 0, 1));
    return this.#sample;
  }

  /** Replaces glottal flow with the sound that it makes. */
  process(samples: Float32Array, frames = samples.length): void {
    for (let frame = 0; frame < frames; frame++) {
      this.#sample = samples[frame];
      this.#step();
      samples[frame] = this.#sample;
    }
  }

  /** Silences the tube, and ends any glide at once. */
  reset(): void {
    this.#mouth.reset();
    this.#nose.reset();
    this.#throat.reset();
    this.#easedShape.set(this.#wantedShape);
    this.#shape.set(this.#wantedShape);
    this.#glide();
  }

  #glide(): void {
    const wanted = this.#wantedShape;
    const eased = this.#easedShape;
    const shape = this.#shape;
    this.#isGliding = false;
    for (let index = 0; index < shape.length; index++) {
      eased[index] += GLIDE * (wanted[index] - eased[index]);
      shape[index] += GLIDE * (eased[index] - shape[index]);
      const distance = Math.abs(wanted[index] - eased[index]) + Math.abs(wanted[index] - shape[index]);
      if (distance > 1e-7) this.#isGliding = true;
    }
    this.#noseRadii[0] = shape[VELUM];
    this.#mouth.shape(shape);
    this.#nose.shape(this.#noseRadii);
    // A whole number of hertz is near enough for the edges, and V8 passes it on without allocating.
    const rate = Math.round(shape[RATE]) | 0;
    if (rate !== this.#tunedRate) this.#tune(rate);
    const back = shape[BRANCH - 1] ** 2 + LEAST_AREA;
    const front = shape[BRANCH] ** 2 + LEAST_AREA;
    const nose = shape[VELUM] ** 2 + LEAST_AREA;
    this.#backShare = (2 * back) / (back + front + nose);
    this.#frontShare = (2 * front) / (back + front + nose);
    this.#noseShare = (2 * nose) / (back + front + nose);
  }

  #tune(rate: number): void {
    this.#tunedRate = rate;
    this.#mouth.tune(rate);
    this.#nose.tune(rate);
    this.#throat.tune(rate, THROAT_CUTOFF_HZ);
  }

  #step(): void {
    if (this.#isGliding) this.#glide();
    const mouth = this.#mouth;
    const nose = this.#nose;
    const damping = this.#damping;
    const back = mouth.outward[BRANCH - 1];
    const front = mouth.inward[BRANCH];
    const pressure = this.#backShare * back + this.#frontShare * front + this.#noseShare * nose.inward[0];
    mouth.entering = this.#sample + damping * mouth.inward[0];
    nose.entering = (pressure - nose.inward[0]) * damping;
    mouth.step();
    nose.step();
    // Three tubes meet here, so this replaces the two-way scattering that the step has just done.
    mouth.inward[BRANCH - 1] = (pressure - back) * damping;
    mouth.outward[BRANCH] = (pressure - front) * damping;
    this.#sample = mouth.radiated + nose.radiated + this.#throat.next(this.#sample);
  }

  #inject(sample: number, place: number): void {
    const position = place * (TRACT_SECTIONS - 1);
    const section = Math.min(Math.floor(position), TRACT_SECTIONS - 2);
    this.#mouth.outward[section] += sample * (section + 1 - position);
    this.#mouth.outward[section + 1] += sample * (position - section);
  }
}
