// The envelopes and LFOs of section 9.1 of the specification. Each takes a step for each chunk of a voice.
import { clamp } from '../../dsp/units.ts';
import { EnvelopePart, Gen, SHORTEST_TIME, hertzOf, secondsOf } from './generators.ts';
import { convex } from './modulators.ts';

/** The volume envelope falls through this in a straight line. */
const RANGE_DB = 96;
const NEPERS = (RANGE_DB / 20) * Math.LN10;
const LONGEST_TIME = 8000;
const LONGEST_WAIT = 5000;
/** 16 ms. A faster release would click. */
const SHORTEST_RELEASE = -7200;
const MIDDLE_C = 60;

const waitSeconds = (timecents: number): number =>
  timecents <= SHORTEST_TIME ? 0 : secondsOf(Math.min(timecents, LONGEST_WAIT));
const fallSeconds = (timecents: number): number => secondsOf(clamp(timecents, SHORTEST_TIME, LONGEST_TIME));
export const releaseSeconds = (timecents: number): number =>
  fallSeconds(Math.max(timecents, SHORTEST_RELEASE));

/** Delay, attack, hold, decay, sustain and release. */
export class FontEnvelope {
  /** The volume envelope's gain, or the other's value from 0 to 1. */
  output = 0.5;
  /** It has fallen to nothing for good. */
  isOver = false;
  readonly #first: number;
  readonly #isVolume: boolean;
  readonly #stepSeconds: number;
  #seconds = 0.5;
  /** From 1 at the peak to 0. For the volume, it is linear in decibels. */
  #height = 0.5;
  #isReleased = false;
  #delay = 0.5;
  #attack = 0.5;
  #hold = 0.5;
  #decay = 0.5;
  #sustain = 0.5;
  #release = 0.5;

  constructor(firstGenerator: number, stepSeconds: number) {
    this.#first = firstGenerator;
    this.#isVolume = firstGenerator === Gen.volumeEnvelope;
    this.#stepSeconds = stepSeconds;
  }

  get isWaiting(): boolean {
    return this.#seconds <= this.#delay && !this.#isReleased;
  }

  reset(): void {
    this.output = this.#seconds = 0;
    this.isOver = this.#isReleased = false;
  }

  set(generators: Float64Array, key: number): void {
    const first = this.#first;
    const lower = MIDDLE_C - key;
    const { delay, attack, hold, decay, sustain, release, keyToHold, keyToDecay } = EnvelopePart;
    this.#delay = waitSeconds(generators[first + delay]);
    this.#attack = fallSeconds(generators[first + attack]);
    this.#hold = waitSeconds(generators[first + hold] + lower * generators[first + keyToHold]);
    this.#decay = fallSeconds(generators[first + decay] + lower * generators[first + keyToDecay]);
    this.#sustain = clamp(1 - generators[first + sustain] / 1000, 0, 1);
    this.#release = (this.#isVolume ? releaseSeconds : fallSeconds)(generators[first + release]);
  }

  step(isHeld: boolean): void {
    if (!isHeld && !this.#isReleased) {
      this.#isReleased = true;
      this.#height = this.#isVolume ? Math.max(0, 1 + Math.log(this.output) / NEPERS) : this.output;
    }
    this.#seconds += this.#stepSeconds;
    const rising = this.#seconds - this.#delay;
    if (this.#isReleased) this.#height = Math.max(0, this.#height - this.#stepSeconds / this.#release);
    else if (rising < this.#attack) {
      const share = Math.max(0, rising / this.#attack);
      this.output = this.#isVolume ? share : convex(share);
      return;
    } else {
      const falling = Math.max(0, rising - this.#attack - this.#hold);
      this.#height = Math.max(this.#sustain, 1 - falling / this.#decay);
    }
    this.isOver = this.#height === 0;
    this.output = this.#isVolume && !this.isOver ? Math.exp(NEPERS * (this.#height - 1)) : this.#height;
  }
}

/** A triangle from -1 to 1, which rises from 0 after its delay. */
export class FontLfo {
  output = 0.5;
  readonly #first: number;
  readonly #stepSeconds: number;
  #seconds = 0.5;
  #phase = 0.5;
  #delay = 0.5;
  #frequencyHz = 0.5;

  constructor(firstGenerator: number, stepSeconds: number) {
    this.#first = firstGenerator;
    this.#stepSeconds = stepSeconds;
  }

  reset(): void {
    this.output = this.#seconds = 0;
    this.#phase = 0.25;
  }

  set(generators: Float64Array): void {
    this.#delay = waitSeconds(generators[this.#first]);
    this.#frequencyHz = hertzOf(clamp(generators[this.#first + 1], -16_000, 4500));
  }

  step(): void {
    this.#seconds += this.#stepSeconds;
    if (this.#seconds <= this.#delay) return;
    this.#phase += this.#stepSeconds * this.#frequencyHz;
    this.#phase -= Math.floor(this.#phase);
    this.output = 1 - 4 * Math.abs(this.#phase - 0.5);
  }
}
