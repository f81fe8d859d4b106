import { checkRange, checkWhole } from '../filters/checks.ts';
import { dbToGain, flushDenormal } from '../units.ts';
import { RadiationFilter, ReflectionFilter, ThroatFilter } from './tract-filters.ts';
import { TRACT_LENGTHS_CM, TRACT_SECTIONS, vowelRadii } from './vowels.ts';

export const SHORTEST_TRACT_CM = 8;
export const LONGEST_TRACT_CM = 25;
export const CLOSED_VELUM_CM = 0.1;
export const OPEN_VELUM_CM = 1.5;

const NOSE_RADII = [1.35, 1.96, 1.91, 1.3, 0.73];
const APERTURE_RADIUS = 3.05;
const APERTURE_CUTOFF_HZ = 5000;
const THROAT_CUTOFF_HZ = 1500;
/** The nose branches off just before this section. */
const BRANCH = 4;
/** Keeps a junction defined when the tube is shut on both sides. */
const LEAST_AREA = 1e-6;

/** The rate at which sound crosses one section in one sample. */
export function tractSampleRate(lengthCm: number, temperatureCelsius = 32): number {
  return (100 * TRACT_SECTIONS * (331.4 + 0.6 * temperatureCelsius)) / lengthCm;
}

/** A chain of sections that is open at its far end. Pressure waves cross one section each sample. */
class Tube {
  readonly outward: Float64Array;
  readonly inward: Float64Array;
  readonly #reflections: Float64Array;
  readonly #reflection = new ReflectionFilter(2 * APERTURE_CUTOFF_HZ, APERTURE_CUTOFF_HZ);
  readonly #radiation = new RadiationFilter(2 * APERTURE_CUTOFF_HZ, APERTURE_CUTOFF_HZ);

  constructor(sections: number) {
    this.outward = new Float64Array(sections);
    this.inward = new Float64Array(sections);
    this.#reflections = new Float64Array(sections);
  }

  shape(radii: ArrayLike<number>): void {
    for (let index = 0; index < radii.length; index++) {
      const area = radii[index] ** 2 + LEAST_AREA;
      const nextArea = (index + 1 < radii.length ? radii[index + 1] : APERTURE_RADIUS) ** 2 + LEAST_AREA;
      this.#reflections[index] = (area - nextArea) / (area + nextArea);
    }
  }

  tune(sampleRate: number): void {
    this.#reflection.tune(sampleRate, APERTURE_CUTOFF_HZ);
    this.#radiation.tune(sampleRate, APERTURE_CUTOFF_HZ);
  }

  /** Moves every wave on by one section, and returns the sound that leaves. */
  step(entering: number, damping: number): number {
    const { outward, inward } = this;
    const last = outward.length - 1;
    for (let index = 0; index < last; index++) {
      const arriving = outward[index];
      const scattered = this.#reflections[index] * (arriving - inward[index + 1]);
      outward[index] = entering;
      inward[index] = flushDenormal((inward[index + 1] + scattered) * damping);
      entering = flushDenormal((arriving + scattered) * damping);
    }
    const leaving = outward[last];
    outward[last] = entering;
    inward[last] = damping * this.#reflection.next(this.#reflections[last] * leaving);
    return this.#radiation.next((1 + this.#reflections[last]) * leaving);
  }

  reset(): void {
    this.outward.fill(0);
    this.inward.fill(0);
    this.#reflection.reset();
    this.#radiation.reset();
  }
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

/** The tube resonance model of the mouth and nose. It runs at `sampleRate`, which its length sets. */
export class VocalTract {
  readonly #mouth = new Tube(TRACT_SECTIONS);
  readonly #nose = new Tube(1 + NOSE_RADII.length);
  readonly #noseRadii = [CLOSED_VELUM_CM, ...NOSE_RADII];
  readonly #throat: ThroatFilter;
  readonly #damping: number;
  readonly #temperature: number;
  #sampleRate = 0;
  /** Twice each tube's share of the area that meets at the branch. */
  #backShare = 0;
  #frontShare = 0;
  #noseShare = 0;

  constructor(options: VocalTractOptions = {}) {
    const {
      lengthCm = TRACT_LENGTHS_CM.male,
      loss = 0.008,
      throatDb = -54,
      temperatureCelsius = 32,
    } = options;
    this.#damping = 1 - checkRange('loss', loss, 0, 1);
    this.#temperature = checkRange('temperatureCelsius', temperatureCelsius, -50, 100);
    const throatGain = dbToGain(checkRange('throatDb', throatDb, -Infinity, 24));
    this.#throat = new ThroatFilter(2 * THROAT_CUTOFF_HZ, THROAT_CUTOFF_HZ, throatGain);
    this.setLength(lengthCm);
    this.setShape(options.radii ?? vowelRadii('father'), options.velumCm);
  }

  get sampleRate(): number {
    return this.#sampleRate;
  }

  setLength(lengthCm: number): void {
    checkRange('lengthCm', lengthCm, SHORTEST_TRACT_CM, LONGEST_TRACT_CM);
    this.#sampleRate = tractSampleRate(lengthCm, this.#temperature);
    this.#mouth.tune(this.#sampleRate);
    this.#nose.tune(this.#sampleRate);
    this.#throat.tune(this.#sampleRate, THROAT_CUTOFF_HZ);
  }

  setShape(radii: ArrayLike<number>, velumCm = CLOSED_VELUM_CM): void {
    checkWhole('The number of radii', radii.length, TRACT_SECTIONS, TRACT_SECTIONS);
    for (let index = 0; index < radii.length; index++)
      checkRange('A radius', radii[index], 0, APERTURE_RADIUS);
    this.#noseRadii[0] = checkRange('velumCm', velumCm, 0, OPEN_VELUM_CM);
    this.#mouth.shape(radii);
    this.#nose.shape(this.#noseRadii);
    const back = radii[BRANCH - 1] ** 2 + LEAST_AREA;
    const front = radii[BRANCH] ** 2 + LEAST_AREA;
    const nose = velumCm ** 2 + LEAST_AREA;
    this.#backShare = (2 * back) / (back + front + nose);
    this.#frontShare = (2 * front) / (back + front + nose);
    this.#noseShare = (2 * nose) / (back + front + nose);
  }

  /** Takes the flow at the glottis, and any hiss, which enters at a place from 0 (glottis) to 1 (lips). */
  next(glottal: number, frication = 0, fricationPlace = 1): number {
    const mouth = this.#mouth;
    const damping = this.#damping;
    const back = mouth.outward[BRANCH - 1];
    const front = mouth.inward[BRANCH];
    const nasal = this.#nose.inward[0];
    const pressure = this.#backShare * back + this.#frontShare * front + this.#noseShare * nasal;
    const spoken = mouth.step(glottal + damping * mouth.inward[0], damping);
    // Three tubes meet here, so this replaces the two-way scattering that the step has just done.
    mouth.inward[BRANCH - 1] = (pressure - back) * damping;
    mouth.outward[BRANCH] = (pressure - front) * damping;
    if (frication !== 0) this.#inject(frication, checkRange('fricationPlace', fricationPlace, 0, 1));
    return spoken + this.#nose.step((pressure - nasal) * damping, damping) + this.#throat.next(glottal);
  }

  reset(): void {
    this.#mouth.reset();
    this.#nose.reset();
    this.#throat.reset();
  }

  #inject(sample: number, place: number): void {
    const position = place * (TRACT_SECTIONS - 1);
    const section = Math.min(Math.floor(position), TRACT_SECTIONS - 2);
    this.#mouth.outward[section] += sample * (section + 1 - position);
    this.#mouth.outward[section + 1] += sample * (position - section);
  }
}
