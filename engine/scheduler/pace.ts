import { SHARED_FRAME_WORDS, SharedFrame } from './shared-frame.ts';

/** Thread 0 has the outputs, and sets the pace. */
export const MAX_THREADS = 31;
/** A cache line, so that no two threads write to one. */
const LINE_WORDS = 16;

/** What all the threads of one schedule share: how far they may render, and a bell to wake each. */
export class Pace {
  readonly memory: SharedArrayBuffer;
  /** No group renders past this. It stays within a ring's length of the outputs, so no ring is ever overrun. */
  readonly horizon: SharedFrame;
  readonly #words: Int32Array;

  constructor(memory = new SharedArrayBuffer(4 * LINE_WORDS * (MAX_THREADS + 1))) {
    this.memory = memory;
    this.#words = new Int32Array(memory);
    this.horizon = new SharedFrame(this.#words, LINE_WORDS * (MAX_THREADS + 1) - SHARED_FRAME_WORDS);
  }

  /** Wakes the threads whose bits are set. */
  ring(threadBits: number): void {
    for (let thread = 0, bits = threadBits; bits !== 0; thread++, bits >>>= 1) {
      const bell = thread * LINE_WORDS;
      if (bits & 1 && Atomics.exchange(this.#words, bell, 1) === 0) Atomics.notify(this.#words, bell);
    }
  }

  /** Whether a thread's bell has rung since it last asked. */
  hasRung(thread: number): boolean {
    return Atomics.exchange(this.#words, thread * LINE_WORDS, 0) === 1;
  }

  /** Blocks until the bell has rung, or for `timeoutMs`. Returns false in the second case. */
  wait(thread: number, timeoutMs: number): boolean {
    return Atomics.wait(this.#words, thread * LINE_WORDS, 0, timeoutMs) !== 'timed-out';
  }
}

/** The bits of threads 1 to `count`. */
export const poolBits = (count: number): number => 2 ** (count + 1) - 2;
