import { checkRange } from '../filters/checks.ts';
import { cubicInterpolate } from './interpolate.ts';

/** Remembers a signal, and gives it back after any whole or fractional number of frames. */
export class DelayLine {
  readonly maxDelayFrames: number;
  readonly #ring: Float64Array;
  readonly #mask: number;
  #head = 0;

  constructor(maxDelayFrames: number) {
    this.maxDelayFrames = checkRange('maxDelayFrames', maxDelayFrames, 1, 2 ** 26);
    this.#ring = new Float64Array(2 ** Math.ceil(Math.log2(maxDelayFrames + 3)));
    this.#mask = this.#ring.length - 1;
  }

  /** The signal `delayFrames` before the sample that will be written next. The delay is held to at least 1. */
  read(delayFrames: number): number {
    const ring = this.#ring;
    const mask = this.#mask;
    const delay = Math.min(Math.max(delayFrames, 1), this.maxDelayFrames);
    const whole = Math.floor(delay);
    const at = this.#head - whole;
    const here = ring[at & mask];
    const next = ring[(at - 1) & mask];
    // A cubic would need the sample that is not written yet.
    if (whole === 1) return here + (delay - 1) * (next - here);
    return cubicInterpolate(ring[(at + 1) & mask], here, next, ring[(at - 2) & mask], delay - whole);
  }

  write(sample: number): void {
    this.#ring[this.#head] = sample;
    this.#head = (this.#head + 1) & this.#mask;
  }

  reset(): void {
    this.#ring.fill(0);
  }
}
