import { allocateFloat64, unscoped } from '../../kernels/memory.ts';
import { kaiser, sinc } from '../spectral/windows.ts';

/** Pieces of the table in each frame. A power of two; the cubics are then right to about -170 dB. */
export const TABLE_PHASES = 64;

/** A Kaiser-windowed sinc, as a function of time in frames at the lower of the two rates. */
export class SincFilter {
  /** A multiple of 4. */
  readonly taps: number;
  readonly #cutoff: number;
  readonly #window: (x: number) => number;
  #table: Float64Array | undefined;

  /** The band edges are fractions of the Nyquist frequency. */
  constructor(passEdge: number, stopEdge: number, rejectionDb: number) {
    this.taps = 4 * Math.ceil((rejectionDb - 7.95) / (2.285 * Math.PI * (stopEdge - passEdge)) / 4);
    this.#cutoff = (passEdge + stopEdge) / 2;
    this.#window = kaiser(0.1102 * (rejectionDb - 8.7));
  }

  at(frames: number): number {
    return this.#cutoff * sinc(this.#cutoff * frames) * this.#window((2 * frames) / this.taps);
  }

  /** The filter in cubic pieces, in both layouts of the `resampleSinc` kernel. */
  get table(): Float64Array {
    return (this.#table ??= this.#makeTable());
  }

  #makeTable(): Float64Array {
    const { taps } = this;
    const table = unscoped(() => allocateFloat64(8 * TABLE_PHASES * taps + 4));
    for (let tap = 0; tap < taps; tap++) {
      for (let phase = 0; phase < TABLE_PHASES; phase++) {
        const [a, b, c, d] = [0, 1, 2, 3].map((third) =>
          this.at(tap - taps / 2 + (phase + third / 3) / TABLE_PHASES),
        );
        const cubic = [
          a,
          -5.5 * a + 9 * b - 4.5 * c + d,
          9 * a - 22.5 * b + 18 * c - 4.5 * d,
          4.5 * (d - a) + 13.5 * (b - c),
        ];
        cubic.forEach((value, power) => (table[(4 * phase + power) * taps + tap] = value));
        table.set(cubic, 4 * (TABLE_PHASES * (taps + tap) + phase));
      }
    }
    return table;
  }
}

/** Each stops at the Nyquist frequency, so nothing aliases. They are 3 dB down at 97, 91 and 81% of it. */
export const SINC_FILTERS = {
  best: new SincFilter(0.948, 1, 156),
  medium: new SincFilter(0.84, 1, 135),
  fastest: new SincFilter(0.66, 1, 110),
};

/** For a signal that fills at most half of its band. */
export const HALF_BAND_FILTER = new SincFilter(0.5, 1.5, 175);
