import { kernels } from '../../kernels/instance.ts';
import { allocateFloat64 } from '../../kernels/memory.ts';
import type { Hills } from './turns.ts';

/** For a sound with no pitch, the spacing of the points of its envelope. */
const UNVOICED_SPACING_HZ = 300;
const LEAST_SPACING_HZ = 60;
/** How far past the last bin the kernel may write. */
export const SPARE_GAINS = 7;

/** Weighs each partial so that, once transposed, it lies on the envelope that the source's harmonics trace. */
export class FormantKeeper {
  readonly #sampleRate: number;
  /** The logarithm of the power of each harmonic, from the first. */
  readonly #envelope: Float64Array;
  readonly #hillPowers: Float64Array;
  /** Each hill's centre, and then its gain. */
  readonly #hillGains: Float64Array;
  #points = 0;

  constructor(sampleRate: number, maxBins: number) {
    this.#hillPowers = allocateFloat64(maxBins + 1);
    this.#hillGains = allocateFloat64(maxBins + 1);
    this.#sampleRate = sampleRate;
    this.#envelope = allocateFloat64(Math.ceil(sampleRate / 2 / LEAST_SPACING_HZ) + 2);
  }

  /** Writes each bin's gain, and needs SPARE_GAINS more. The gains leave the total power as it was. */
  weigh(gains: Float32Array, power: Float32Array, hills: Hills, pitchHz: number, pitchRatio: number): void {
    const { edges, count } = hills;
    const bins = edges[count];
    const spacingHz = Math.max(LEAST_SPACING_HZ, pitchHz || UNVOICED_SPACING_HZ);
    const spacing = Math.max(1, (2 * bins * spacingHz) / this.#sampleRate);
    this.#trace(power, bins, spacing);
    const sums = this.#hillPowers.byteOffset;
    const hillGains = this.#hillGains.byteOffset;
    const envelope = this.#envelope.byteOffset;
    kernels().formantsMeasureHills(sums, hillGains, power.byteOffset, edges.byteOffset, count);
    const makeUp = kernels().formantsChooseGains(
      hillGains,
      sums,
      count,
      envelope,
      this.#points,
      spacing,
      pitchRatio,
    );
    kernels().formantsSpreadGains(gains.byteOffset, hillGains, edges.byteOffset, count, makeUp);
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
}
