import { flushDenormal } from '../units.ts';
import { RadiationFilter, ReflectionFilter } from './tract-filters.ts';

/** The radius of the air that the mouth and the nose open into, in cm. */
export const APERTURE_RADIUS = 3.05;
const APERTURE_CUTOFF_HZ = 5000;
/** Keeps a junction defined when the tube is shut on both sides. */
export const LEAST_AREA = 1e-6;

/** A chain of sections that is open at its far end. Pressure waves cross one section each sample. */
export class Tube {
  readonly outward: Float64Array;
  readonly inward: Float64Array;
  /** The wave that goes in at the next step, and the sound that left at the last. */
  entering = 0;
  radiated = 0;
  readonly #damping: number;
  readonly #reflections: Float64Array;
  readonly #reflection = new ReflectionFilter(2 * APERTURE_CUTOFF_HZ, APERTURE_CUTOFF_HZ);
  readonly #radiation = new RadiationFilter(2 * APERTURE_CUTOFF_HZ, APERTURE_CUTOFF_HZ);

  constructor(sections: number, damping: number) {
    this.#damping = damping;
    this.outward = new Float64Array(sections);
    this.inward = new Float64Array(sections);
    this.#reflections = new Float64Array(sections);
  }

  shape(radii: Float64Array): void {
    const count = this.outward.length;
    for (let index = 0; index < count; index++) {
      const area = radii[index] ** 2 + LEAST_AREA;
      const nextArea = (index + 1 < count ? radii[index + 1] ** 2 : APERTURE_RADIUS ** 2) + LEAST_AREA;
      this.#reflections[index] = (area - nextArea) / (area + nextArea);
    }
  }

  tune(sampleRate: number): void {
    this.#reflection.tune(sampleRate, APERTURE_CUTOFF_HZ);
    this.#radiation.tune(sampleRate, APERTURE_CUTOFF_HZ);
  }

  /** Moves every wave on by one section. Fields carry the samples, since V8 would box arguments here. */
  step(): void {
    const damping = this.#damping;
    let { entering } = this;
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
    this.radiated = this.#radiation.next((1 + this.#reflections[last]) * leaving);
  }

  reset(): void {
    this.outward.fill(0);
    this.inward.fill(0);
    this.#reflection.reset();
    this.#radiation.reset();
  }
}
