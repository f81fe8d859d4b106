import { checkRange } from '../filters/checks.ts';
import { Ramp } from '../ramp.ts';
import { FricationFilter } from './tract-filters.ts';

export interface FricationSettings {
  /** From 0 to 1. */
  level: number;
  /** From 0 (glottis) to 1 (lips). */
  place: number;
  centreHz: number;
  bandwidthHz: number;
}

export const NO_FRICATION: Readonly<FricationSettings> = {
  level: 0,
  place: 1,
  centreHz: 4000,
  bandwidthHz: 1000,
};

/** The hiss of breath at a narrow place in the tract. Its level and place glide. */
export class Frication {
  readonly #filter = new FricationFilter(4, 1, 1);
  readonly #level = new Ramp();
  readonly #place = new Ramp();
  #centreHz = 1;
  #bandwidthHz = 1;

  get isSilent(): boolean {
    return this.#level.restsAt(0);
  }

  /** Where the sample that `next` gave enters the tract. */
  get place(): number {
    return this.#place.value;
  }

  set({ level, place, centreHz, bandwidthHz }: Readonly<FricationSettings>, sampleRate: number): void {
    this.#level.moveTo(checkRange('frication.level', level, 0, 1));
    this.#place.moveTo(checkRange('frication.place', place, 0, 1));
    this.#centreHz = centreHz;
    this.#bandwidthHz = bandwidthHz;
    this.tune(sampleRate);
  }

  /** Follows the rate of a tract whose length has changed. */
  tune(sampleRate: number): void {
    this.#filter.tune(sampleRate, this.#centreHz, this.#bandwidthHz);
  }

  next(breath: number): number {
    this.#place.advance(1);
    return this.#level.next() * this.#filter.next(breath);
  }

  reset(): void {
    this.#filter.reset();
    this.#level.settle();
    this.#place.settle();
  }
}
