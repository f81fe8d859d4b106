const [LOW, ERA] = Array(2).keys();
const ERA_FRAMES = 2 ** 30;

export const SHARED_FRAME_WORDS = 2;

/**
 * A count of frames that one thread writes and others read, with no lock and no BigInt, which would allocate. Its low
 * word is exact, and its era only has to be near, so a reader between the two writes still gets a true count.
 */
export class SharedFrame {
  readonly #words: Int32Array;
  readonly #start: number;

  constructor(words: Int32Array, start: number) {
    this.#words = words;
    this.#start = start;
  }

  load(): number {
    const low = Atomics.load(this.#words, this.#start + LOW);
    const eraStart = this.#words[this.#start + ERA] * ERA_FRAMES;
    return eraStart + ((low - eraStart) | 0);
  }

  store(frame: number): void {
    this.#words[this.#start + ERA] = frame / ERA_FRAMES;
    Atomics.store(this.#words, this.#start + LOW, frame);
  }
}
