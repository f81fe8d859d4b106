const ABSOLUTE_GATE_LUFS = -70;
const BINS_PER_LU = 100;
const BIN_COUNT = 100 * BINS_PER_LU;

export function powerToLufs(power: number): number {
  return -0.691 + 10 * Math.log10(power);
}

function binOf(lufs: number): number {
  return Math.min(BIN_COUNT - 1, Math.floor((lufs - ABSOLUTE_GATE_LUFS) * BINS_PER_LU));
}

/** Loudness blocks of a programme of any length in fixed memory. Powers are summed exactly; gates fall within 0.01 LU. */
export class LoudnessHistogram {
  readonly #counts = new Float64Array(BIN_COUNT);
  readonly #powers = new Float64Array(BIN_COUNT);

  reset(): void {
    this.#counts.fill(0);
    this.#powers.fill(0);
  }

  add(power: number): void {
    const bin = binOf(powerToLufs(power));
    if (!(bin >= 0)) return;
    this.#counts[bin]++;
    this.#powers[bin] += power;
  }

  /** The loudness of the blocks that lie no more than `gateLu` below the mean. */
  gatedLufs(gateLu: number): number {
    return this.#meanFrom(this.#gateBin(gateLu));
  }

  /** The distance between two quantiles of those blocks. */
  spreadLu(gateLu: number, lower: number, upper: number): number {
    const first = this.#gateBin(gateLu);
    const count = this.#sumFrom(this.#counts, first);
    if (count === 0) return 0;
    const lowest = this.#binAtRank(first, count * lower);
    return (this.#binAtRank(first, count * upper) - lowest) / BINS_PER_LU;
  }

  #gateBin(gateLu: number): number {
    return Math.max(0, binOf(this.#meanFrom(0) - gateLu));
  }

  #meanFrom(first: number): number {
    return powerToLufs(this.#sumFrom(this.#powers, first) / Math.max(1, this.#sumFrom(this.#counts, first)));
  }

  #sumFrom(values: Float64Array, first: number): number {
    let sum = 0;
    for (let bin = first; bin < BIN_COUNT; bin++) sum += values[bin];
    return sum;
  }

  /** The nearest rank, counted from 1. */
  #binAtRank(first: number, rank: number): number {
    let bin = first;
    for (let passed = this.#counts[bin]; passed < Math.max(1, Math.round(rank));)
      passed += this.#counts[++bin];
    return bin;
  }
}
