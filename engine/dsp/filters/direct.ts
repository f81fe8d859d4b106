// Filters of one channel that are given as a difference equation, and take a sample at a time.
import { WavedeskError } from '../../errors.ts';
import { flushDenormal } from '../units.ts';
import { checkRange, checkWhole } from './checks.ts';
import type { BiquadCoefficients } from './section.ts';

const LONGEST_DELAY_FRAMES = 2 ** 24 - 1;

export interface FilterTap {
  delayFrames: number;
  gain: number;
}

function checkGain(gain: number): number {
  return checkRange('A coefficient', gain, -1e30, 1e30);
}

/** A weighted sum of a signal's past. */
class TappedLine {
  readonly #delays: Int32Array;
  readonly #gains: Float64Array;
  readonly #samples: Float64Array;
  #position = 0;

  constructor(taps: readonly FilterTap[], shortestDelay: number) {
    this.#delays = Int32Array.from(taps, ({ delayFrames }) =>
      checkWhole('delayFrames', delayFrames, shortestDelay, LONGEST_DELAY_FRAMES),
    );
    this.#gains = Float64Array.from(taps, ({ gain }) => checkGain(gain));
    const longest = this.#delays.reduce((first, second) => Math.max(first, second), 0);
    this.#samples = new Float64Array(2 ** Math.ceil(Math.log2(longest + 1)));
  }

  /** Takes one gain for each tap from `gains`, starting at `first`. */
  setGains(gains: ArrayLike<number>, first: number, scale: number): void {
    const count = this.#gains.length + first;
    if (gains.length !== count) {
      throw new WavedeskError(`The filter was made with ${count} coefficients, not ${gains.length}.`);
    }
    for (let index = first; index < count; index++)
      this.#gains[index - first] = checkGain(gains[index] * scale);
  }

  write(sample: number): void {
    this.#samples[this.#position] = sample;
  }

  sum(): number {
    const mask = this.#samples.length - 1;
    let sum = 0;
    for (let index = 0; index < this.#gains.length; index++) {
      sum += this.#gains[index] * this.#samples[(this.#position - this.#delays[index]) & mask];
    }
    return sum;
  }

  advance(): void {
    this.#position = (this.#position + 1) & (this.#samples.length - 1);
  }

  reset(): void {
    this.#samples.fill(0);
  }
}

export interface SparseFilterOptions {
  /** Taps on the input, from delay 0, which are added. */
  feedforward: readonly FilterTap[];
  /** Taps on the output, from delay 1, which are subtracted. */
  feedback?: readonly FilterTap[];
}

/** A long impulse response of few taps. Its cost is the number of taps, however far apart they are. */
export class SparseFilter {
  protected readonly inputs: TappedLine;
  protected readonly outputs: TappedLine;

  constructor({ feedforward, feedback = [] }: SparseFilterOptions) {
    this.inputs = new TappedLine(feedforward, 0);
    this.outputs = new TappedLine(feedback, 1);
  }

  reset(): void {
    this.inputs.reset();
    this.outputs.reset();
  }

  next(input: number): number {
    this.inputs.write(input);
    const output = flushDenormal(this.inputs.sum() - this.outputs.sum());
    this.outputs.write(output);
    this.inputs.advance();
    this.outputs.advance();
    return output;
  }
}

const NO_FEEDBACK = [1];

function consecutiveTaps(length: number): FilterTap[] {
  return Array.from({ length }, (_, delayFrames) => ({ delayFrames, gain: 0 }));
}

/** a[0] y[n] = b[0] x[n] + b[1] x[n-1] + ... - a[1] y[n-1] - ..., of any order. Stability is up to the caller. */
export class IirFilter extends SparseFilter {
  constructor(b: ArrayLike<number>, a: ArrayLike<number>) {
    super({ feedforward: consecutiveTaps(b.length), feedback: consecutiveTaps(a.length).slice(1) });
    this.setCoefficients(b, a);
  }

  /** Takes as many coefficients as the filter was made with, and keeps its state. */
  setCoefficients(b: ArrayLike<number>, a: ArrayLike<number> = NO_FEEDBACK): void {
    if (!a[0]) throw new WavedeskError(`a[0] must be a number other than 0, usually 1, not ${a[0]}.`);
    this.inputs.setGains(b, 0, 1 / a[0]);
    this.outputs.setGains(a, 1, 1 / a[0]);
  }
}

/** A short impulse response. */
export class FirFilter extends IirFilter {
  constructor(taps: ArrayLike<number>) {
    super(taps, NO_FEEDBACK);
  }
}

/** One section in direct form. Unlike a `BiquadCascade` it takes any coefficients, even unstable ones. */
export class SecondOrderSection {
  readonly #b = new Float64Array(3);
  readonly #a = Float64Array.of(1, 0, 0);
  readonly #filter = new IirFilter(this.#b, this.#a);

  constructor(section: Readonly<BiquadCoefficients>) {
    this.set(section);
  }

  set({ b0, b1, b2, a1, a2 }: Readonly<BiquadCoefficients>): void {
    this.#b[0] = b0;
    this.#b[1] = b1;
    this.#b[2] = b2;
    this.#a[1] = a1;
    this.#a[2] = a2;
    this.#filter.setCoefficients(this.#b, this.#a);
  }

  reset(): void {
    this.#filter.reset();
  }

  next(input: number): number {
    return this.#filter.next(input);
  }
}
