import { checkChoice } from '../filters/checks.ts';
import { Biquad } from '../filters/swept.ts';

export interface OversamplingLowPassOptions {
  /** The high rate. */
  sampleRate: number;
  cutoffHz: number;
  /** The default is 4. */
  order?: 2 | 4;
}

/** A Butterworth low-pass for oversampling by hand: it has next to no latency, but lets more aliases through. */
export class OversamplingLowPass {
  readonly #sections: Biquad[] = [];

  constructor({ sampleRate, cutoffHz, order = 4 }: OversamplingLowPassOptions) {
    for (let pole = 1; pole < checkChoice('order', order, [2, 4]); pole += 2) {
      const q = 0.5 / Math.cos((pole * Math.PI) / (2 * order));
      this.#sections.push(new Biquad({ sampleRate, mode: 'lowpass', frequencyHz: cutoffHz, q }));
    }
  }

  setCutoff(cutoffHz: number): void {
    for (let index = 0; index < this.#sections.length; index++) this.#sections[index].tune(cutoffHz);
  }

  reset(): void {
    for (let index = 0; index < this.#sections.length; index++) this.#sections[index].reset();
  }

  next(input: number): number {
    let sample = input;
    for (let index = 0; index < this.#sections.length; index++) sample = this.#sections[index].next(sample);
    return sample;
  }
}
