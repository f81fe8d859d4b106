import { kernels } from '../../kernels/instance.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { allocateSpectrum } from './spectra.ts';

/** The memory is kept as this many minima, so that the oldest can be dropped. */
const SPAN_COUNT = 8;
/** The weights of a hop in a bin's smoothed power, and in its noise. */
const POWER_WEIGHT = 0.1;
const NOISE_WEIGHT = 0.02;
/** Noise is broad. A bin that stands this far above one of its neighbours holds a note. */
const TALLEST_PEAK = 2.5;
const NEIGHBOUR_BINS = 5;
/** About 3.3 kHz, which even a telephone passes, and where a voice is weak. */
const TREBLE_BIN = 140;
/** Where it has proved steady, the noise may rise towards either end as this power of the frequency. */
const STEEPEST_SLOPE = 4;
const STEADY_SHARE = 0.4;

/** Follows the power of steady noise in each bin, by averaging wherever the bin is near its recent minimum. */
export class NoiseTracker {
  readonly noise: Float32Array;
  memoryHops = SPAN_COUNT;
  readonly #smoothed: Float32Array;
  readonly #binCount: number;
  /** The hop's power from index 1, with each end repeated. */
  readonly #power: Float32Array;
  /** From index NEIGHBOUR_BINS, between infinities. */
  readonly #mean: Float32Array;
  /** The share of the memory for which each bin has been near its minimum. */
  readonly #quietShare: Float32Array;
  readonly #lowest: Float32Array;
  readonly #spans: Float32Array[];
  #hops = 0;
  #span = 0;
  #hopsInSpan = 0;

  constructor(binCount: number) {
    this.noise = allocateSpectrum(binCount);
    this.#smoothed = allocateSpectrum(binCount);
    this.#binCount = binCount;
    this.#power = allocateSpectrum(binCount + 2);
    this.#mean = allocateSpectrum(binCount + 2 * NEIGHBOUR_BINS).fill(Infinity);
    this.#quietShare = allocateSpectrum(binCount);
    this.#lowest = allocateSpectrum(binCount);
    this.#spans = Array.from({ length: SPAN_COUNT }, () => allocateSpectrum(binCount));
  }

  reset(): void {
    this.noise.fill(0);
    this.#smoothed.fill(0);
    this.#mean.fill(0, NEIGHBOUR_BINS, NEIGHBOUR_BINS + this.#binCount);
    this.#quietShare.fill(0);
    this.#lowest.fill(Infinity);
    for (let index = 0; index < SPAN_COUNT; index++) this.#spans[index].fill(Infinity);
    this.#hops = this.#span = this.#hopsInSpan = 0;
  }

  take(power: Float32Array): void {
    const bins = this.#binCount;
    const top = bins - 1;
    const mean = this.#mean.byteOffset + 4 * NEIGHBOUR_BINS;
    this.#hops = Math.min(this.#hops + 1, 1 / NOISE_WEIGHT);
    const noiseWeight = 1 / this.#hops;
    const powerWeight = Math.max(POWER_WEIGHT, noiseWeight);
    copyFrames(this.#power, 1, power, 0, bins);
    this.#power[0] = power[0];
    this.#power[bins + 1] = power[top];
    kernels().noiseTrack(
      this.#power.byteOffset + 4,
      this.#smoothed.byteOffset,
      mean,
      this.#quietShare.byteOffset,
      this.#lowest.byteOffset,
      this.#spans[this.#span].byteOffset,
      bins,
      powerWeight,
      noiseWeight,
      this.memoryHops,
      // The first few hops are too few to give a minimum that can be trusted.
      powerWeight === POWER_WEIGHT,
    );
    // The kernel's last pair reaches past the top.
    this.#mean[NEIGHBOUR_BINS + bins] = Infinity;
    kernels().noiseCutPeaks(this.noise.byteOffset, mean, bins, NEIGHBOUR_BINS, TALLEST_PEAK);
    const treble = Math.min(TREBLE_BIN, top);
    this.#limitSlope(treble, 0);
    this.#limitSlope(treble >> 2, top);
    if (++this.#hopsInSpan >= this.memoryHops / SPAN_COUNT) this.#dropOldestSpan();
  }

  /**
   * A clip may open with an S or a held note, and singing may never pause. So where a bin has seldom been quiet, its
   * noise is judged by the bins nearer the middle.
   */
  #limitSlope(first: number, last: number): void {
    const { noise } = this;
    const step = last < first ? -1 : 1;
    let ceiling = Infinity;
    for (let bin = first; bin !== last + step; bin += step) {
      const slope = STEEPEST_SLOPE * Math.min(this.#quietShare[bin] / STEADY_SHARE, 1) ** 2;
      ceiling = Math.min(ceiling * (1 + slope / (bin + 1)), TALLEST_PEAK * noise[bin]);
      noise[bin] = Math.min(noise[bin], ceiling);
    }
  }

  #dropOldestSpan(): void {
    const lowest = this.#lowest.fill(Infinity);
    this.#hopsInSpan = 0;
    this.#span = (this.#span + 1) % SPAN_COUNT;
    this.#spans[this.#span].fill(Infinity);
    for (let index = 0; index < SPAN_COUNT; index++) {
      const span = this.#spans[index];
      for (let bin = 0; bin < lowest.length; bin++) lowest[bin] = Math.min(lowest[bin], span[bin]);
    }
  }
}
