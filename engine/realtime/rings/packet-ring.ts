const READ = 0;
const WRITE = 1;
const HEADER_BYTES = 16;
/** In place of a length: the next packet is at the start. */
const WRAPPED = -1;

/**
 * A wait-free queue of packets from one thread to one other. A packet is a run of 32-bit words that never wraps,
 * so both ends work on it in place.
 */
export class PacketRing {
  readonly words: Int32Array;
  readonly floats: Float32Array;
  readonly bytes: Buffer;
  readonly #ends: Int32Array;
  #reservedEnd = 0;
  #peekedEnd = 0;

  static allocate(words: number): SharedArrayBuffer {
    return new SharedArrayBuffer(HEADER_BYTES + 4 * words);
  }

  constructor(memory: SharedArrayBuffer) {
    this.#ends = new Int32Array(memory, 0, 2);
    this.words = new Int32Array(memory, HEADER_BYTES);
    this.floats = new Float32Array(memory, HEADER_BYTES);
    this.bytes = Buffer.from(memory, HEADER_BYTES);
  }

  /** Writer: where a packet of this many words may go, or -1 if there is no room. */
  reserve(length: number): number {
    const read = Atomics.load(this.#ends, READ);
    let at = this.#ends[WRITE];
    if (at >= read && at + length + 1 >= this.words.length) {
      if (length + 1 >= read) return -1;
      this.words[at] = WRAPPED;
      at = 0;
    } else if (at < read && at + length + 1 >= read) return -1;
    this.words[at] = length;
    this.#reservedEnd = at + 1 + length;
    return at + 1;
  }

  /** Writer: hands over the packet that was reserved. */
  publish(): void {
    Atomics.store(this.#ends, WRITE, this.#reservedEnd);
  }

  /** Reader: where the oldest packet starts, or -1 if there is none. */
  peek(): number {
    let at = this.#ends[READ];
    if (at === Atomics.load(this.#ends, WRITE)) return -1;
    if (this.words[at] === WRAPPED) at = 0;
    this.#peekedEnd = at + 1 + this.words[at];
    return at + 1;
  }

  /** Reader: frees the packet that was peeked. */
  release(): void {
    Atomics.store(this.#ends, READ, this.#peekedEnd);
  }
}
