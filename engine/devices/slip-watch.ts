const WINDOW_MS = 200;
const MIN_WINDOW_BLOCKS = 8;
const MIN_SLIP_MS = 2;

/**
 * A sound server can run out of output without saying so, and the round trip is then longer for good. That shows
 * as input which stays later than it was. Jitter does not count, as each window goes by its promptest block.
 */
export class SlipWatch {
  readonly #blockMs: number;
  readonly #windowBlocks: number;
  #blocks = 0;
  #promptestMs = Infinity;
  /** It follows the slow drift between the device's clock and ours. */
  #usualMs = Infinity;
  #lateWindows = 0;

  constructor(blockMs: number) {
    this.#blockMs = blockMs;
    this.#windowBlocks = Math.max(MIN_WINDOW_BLOCKS, Math.ceil(WINDOW_MS / blockMs));
  }

  /** Takes the time at which each block arrives. */
  hasSlipped(nowMs: number): boolean {
    this.#promptestMs = Math.min(this.#promptestMs, nowMs - this.#blocks * this.#blockMs);
    if (++this.#blocks % this.#windowBlocks !== 0) return false;
    const isLate = this.#promptestMs - this.#usualMs > Math.max(MIN_SLIP_MS, 0.7 * this.#blockMs);
    if (!isLate) this.#usualMs = this.#promptestMs;
    this.#lateWindows = isLate ? this.#lateWindows + 1 : 0;
    this.#promptestMs = Infinity;
    return this.#lateWindows >= 2;
  }
}
