/** Depths are whole numbers of these steps, so running sums are exact and the gain returns to exactly 1. */
const FULL_DEPTH = 2 ** 36;

/** The highest of the latest values, from a queue of those that no later one has matched. */
class SlidingMaximum {
  readonly #values: Float64Array;
  readonly #expiries: Int32Array;
  #head = 0;
  #length = 0;
  #clock = 0;

  constructor(frames: number) {
    this.#values = new Float64Array(frames);
    this.#expiries = new Int32Array(frames);
  }

  reset(): void {
    this.#length = 0;
  }

  /** Replaces each value with the maximum that ends at it. */
  run(depths: Float64Array, frames: number): void {
    const values = this.#values;
    const expiries = this.#expiries;
    const size = values.length;
    let head = this.#head;
    let length = this.#length;
    let clock = this.#clock;
    for (let frame = 0; frame < frames; frame++) {
      if (++clock === size) clock = 0;
      if (length > 0 && expiries[head] === clock) {
        if (++head === size) head = 0;
        length--;
      }
      const depth = depths[frame];
      if (depth > 0) {
        while (length > 0 && values[(head + length - 1) % size] <= depth) length--;
        const tail = (head + length++) % size;
        values[tail] = depth;
        expiries[tail] = clock;
      }
      depths[frame] = length > 0 ? values[head] : 0;
    }
    this.#head = head;
    this.#length = length;
    this.#clock = clock;
  }
}

class MovingAverage {
  readonly #values: Float64Array;
  #at = 0;
  #sum = 0;

  constructor(frames: number) {
    this.#values = new Float64Array(frames);
  }

  reset(): void {
    this.#values.fill(0);
    this.#sum = 0;
  }

  run(depths: Float64Array, frames: number): void {
    const values = this.#values;
    let at = this.#at;
    let sum = this.#sum;
    for (let frame = 0; frame < frames; frame++) {
      sum += depths[frame] - values[at];
      values[at] = depths[frame];
      if (++at === values.length) at = 0;
      depths[frame] = Math.ceil(sum / values.length);
    }
    this.#at = at;
    this.#sum = sum;
  }
}

/**
 * Turns peaks into a gain that is never above what each one needs: hold, release, and then two moving
 * averages, which make the attack an S-curve.
 */
export class LimiterGain {
  /** How long after a peak its gain is in the middle of its flat stretch. */
  readonly delayFrames: number;
  ceiling = 1;
  /** Of the latest run. A field, because a returned fraction would be allocated. */
  lowestGain = 1;
  /** What is left of the reduction after one frame. */
  releaseFactor = 0;
  readonly #hold: SlidingMaximum;
  readonly #averages: readonly [MovingAverage, MovingAverage];
  readonly #depths: Float64Array;
  #released = 0;
  #latestDepth = 0;

  /** The gain stays down for `guardFrames` to either side of a peak, since those samples shape it too. */
  constructor(attackFrames: number, guardFrames: number, maxFrames: number) {
    const half = Math.ceil(attackFrames / 2);
    this.delayFrames = 2 * half - 2 + guardFrames;
    this.#hold = new SlidingMaximum(2 * half - 1 + 2 * guardFrames);
    this.#averages = [new MovingAverage(half), new MovingAverage(half)];
    this.#depths = new Float64Array(maxFrames);
  }

  /** True while it remembers no peak, so that quiet audio need not pass through it. */
  get isAtRest(): boolean {
    return this.#latestDepth === 0;
  }

  reset(): void {
    this.#hold.reset();
    this.#averages[0].reset();
    this.#averages[1].reset();
    this.#released = this.#latestDepth = 0;
  }

  /** Replaces peaks with gains. */
  run(peaks: Float32Array, frames: number): void {
    const { ceiling, releaseFactor } = this;
    const depths = this.#depths;
    for (let frame = 0; frame < frames; frame++) {
      depths[frame] = peaks[frame] > ceiling ? Math.ceil(FULL_DEPTH * (1 - ceiling / peaks[frame])) : 0;
    }
    this.#hold.run(depths, frames);
    let released = this.#released;
    for (let frame = 0; frame < frames; frame++) {
      released = Math.floor(released * releaseFactor);
      if (depths[frame] > released) released = depths[frame];
      depths[frame] = released;
    }
    this.#released = released;
    this.#averages[0].run(depths, frames);
    this.#averages[1].run(depths, frames);
    let deepest = 0;
    for (let frame = 0; frame < frames; frame++) {
      peaks[frame] = 1 - depths[frame] / FULL_DEPTH;
      if (depths[frame] > deepest) deepest = depths[frame];
    }
    if (frames > 0) this.#latestDepth = depths[frames - 1];
    this.lowestGain = 1 - deepest / FULL_DEPTH;
  }
}
