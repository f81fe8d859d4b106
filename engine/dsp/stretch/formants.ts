import { clamp } from '../units.ts';
import type { Hills } from './turns.ts';

/** For a sound with no pitch, the spacing of the points of its envelope. */
const UNVOICED_SPACING_HZ = 300;
const LEAST_SPACING_HZ = 60;
/** 30 dB, in nepers of power. More would raise the noise above a voice's band. */
const MOST_CHANGE = 6.9;

/** Weighs each partial so that, once transposed, it lies on the envelope that the source's harmonics trace. */
export class FormantKeeper {
  readonly #sampleRate: number;
  /** The logarithm of the power of each harmonic, from the first. */
  readonly #envelope: Float64Array;
  #points = 0;

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
    this.#envelope = new Float64Array(Math.ceil(sampleRate / 2 / LEAST_SPACING_HZ) + 2);
  }

  /** Writes each bin's gain. The gains leave the total power as it was. */
  weigh(gains: Float32Array, power: Float32Array, hills: Hills, pitchHz: number, pitchRatio: number): void {
    const { edges, count } = hills;
    const bins = edges[count];
    const spacingHz = Math.max(LEAST_SPACING_HZ, pitchHz || UNVOICED_SPACING_HZ);
    const spacing = Math.max(1, (2 * bins * spacingHz) / this.#sampleRate);
    this.#trace(power, bins, spacing);
    let before = 1e-30;
    let after = 1e-30;
    for (let hill = 0; hill < count; hill++) {
      let sum = 1e-30;
      let moment = 0;
      for (let bin = edges[hill]; bin < edges[hill + 1]; bin++) {
        sum += power[bin];
        moment += bin * power[bin];
      }
      const harmonic = moment / sum / spacing;
      const change = this.#levelAt(harmonic * pitchRatio) - this.#levelAt(harmonic);
      const gain = Math.exp(0.5 * clamp(change, -2 * MOST_CHANGE, MOST_CHANGE));
      for (let bin = edges[hill]; bin < edges[hill + 1]; bin++) gains[bin] = gain;
      before += sum;
      after += sum * gain * gain;
    }
    const makeUp = Math.sqrt(before / after);
    for (let bin = 0; bin < bins; bin++) gains[bin] *= makeUp;
  }

  #trace(power: Float32Array, bins: number, spacing: number): void {
    this.#points = Math.max(2, Math.floor(bins / spacing - 0.5));
    for (let point = 0; point < this.#points; point++) {
      const end = Math.min(bins, (point + 1.5) * spacing);
      let sum = 1e-30;
      for (let bin = Math.ceil((point + 0.5) * spacing); bin < end; bin++) sum += power[bin];
      this.#envelope[point] = Math.log(sum);
    }
  }

  #levelAt(harmonic: number): number {
    const place = clamp(harmonic - 1, 0, this.#points - 1);
    const point = Math.min(this.#points - 2, Math.floor(place));
    return this.#envelope[point] + (place - point) * (this.#envelope[point + 1] - this.#envelope[point]);
  }
}
