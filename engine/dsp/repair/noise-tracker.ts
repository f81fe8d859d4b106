/** The memory is kept as this many minima, so that the oldest can be dropped. */
const SPAN_COUNT = 8;
/** The weights of a hop in a bin's smoothed power, and in its noise. */
const POWER_WEIGHT = 0.1;
const NOISE_WEIGHT = 0.02;
/** Smoothed noise seldom rises further than this above its own minimum. */
const NOISE_SPREAD = 5;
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
  readonly #mean: Float32Array;
  /** The share of the memory for which each bin has been near its minimum. */
  readonly #quietShare: Float32Array;
  readonly #lowest: Float32Array;
  readonly #spans: Float32Array[];
  #hops = 0;
  #span = 0;
  #hopsInSpan = 0;

  constructor(binCount: number) {
    this.noise = new Float32Array(binCount);
    this.#smoothed = new Float32Array(binCount);
    this.#mean = new Float32Array(binCount);
    this.#quietShare = new Float32Array(binCount);
    this.#lowest = new Float32Array(binCount);
    this.#spans = Array.from({ length: SPAN_COUNT }, () => new Float32Array(binCount));
  }

  reset(): void {
    this.noise.fill(0);
    this.#smoothed.fill(0);
    this.#mean.fill(0);
    this.#quietShare.fill(0);
    this.#lowest.fill(Infinity);
    for (let index = 0; index < SPAN_COUNT; index++) this.#spans[index].fill(Infinity);
    this.#hops = this.#span = this.#hopsInSpan = 0;
  }

  take(power: Float32Array): void {
    const smoothed = this.#smoothed;
    const mean = this.#mean;
    const quietShare = this.#quietShare;
    const lowest = this.#lowest;
    const span = this.#spans[this.#span];
    const top = power.length - 1;
    this.#hops = Math.min(this.#hops + 1, 1 / NOISE_WEIGHT);
    const noiseWeight = 1 / this.#hops;
    const powerWeight = Math.max(POWER_WEIGHT, noiseWeight);
    for (let bin = 0; bin <= top; bin++) {
      const near = (power[Math.max(bin - 1, 0)] + power[bin] + power[Math.min(bin + 1, top)]) / 3;
      smoothed[bin] += powerWeight * (near - smoothed[bin]);
      // The first few hops are too few to give a minimum that can be trusted.
      if (powerWeight === POWER_WEIGHT) {
        span[bin] = Math.min(span[bin], smoothed[bin]);
        lowest[bin] = Math.min(lowest[bin], smoothed[bin]);
      }
      const ceiling = NOISE_SPREAD * lowest[bin];
      const isQuiet = smoothed[bin] < ceiling && near < 2 * ceiling;
      if (isQuiet) mean[bin] += noiseWeight * (near - mean[bin]);
      quietShare[bin] += (Number(isQuiet) - quietShare[bin]) / this.memoryHops;
      mean[bin] = Math.min(mean[bin], 0.6 * ceiling);
    }
    for (let bin = 0; bin <= top; bin++) {
      let least = mean[bin];
      const last = Math.min(bin + NEIGHBOUR_BINS, top);
      for (let other = Math.max(bin - NEIGHBOUR_BINS, 0); other <= last; other++)
        if (mean[other] < least) least = mean[other];
      this.noise[bin] = Math.min(mean[bin], TALLEST_PEAK * least);
    }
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
