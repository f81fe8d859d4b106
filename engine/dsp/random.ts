/** A seeded source of random numbers: a Weyl sequence through MurmurHash3's finaliser, of period 2^32. */
export class Random {
  // A typed array, because V8 would box a field that outgrows a small integer.
  readonly #state = new Int32Array(1);

  constructor(seed = 1) {
    this.reseed(seed);
  }

  /** `stream` picks one of many independent sequences for a seed, such as one for each grain. */
  reseed(seed: number, stream = 0): void {
    this.#state[0] = scramble(scramble(seed | 0) + (stream | 0));
  }

  /** Uniform in [0, 1). */
  next(): number {
    this.#state[0] += 0x9e3779b9;
    return (scramble(this.#state[0]) >>> 0) / 2 ** 32;
  }

  /** Uniform in [-1, 1). */
  nextBipolar(): number {
    return 2 * this.next() - 1;
  }
}

function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}
