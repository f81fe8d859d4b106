import { checkRange, checkSampleRate } from '../filters/checks.ts';
import { flushDenormal } from '../units.ts';
import { DelayLine } from './delay-line.ts';

export interface CombOptions {
  sampleRate: number;
  /** At least one frame, and not necessarily whole. Peaks and notches are 1 / delaySeconds apart. */
  delaySeconds: number;
  /** How long the delay may become later. The default is `delaySeconds`. */
  maxDelaySeconds?: number;
}

/** `y[n] = feedforward * x[n] + x[n - D] + feedback * y[n - D]`. All three settings may move as it runs. */
export class DelayFilter {
  readonly #sampleRate: number;
  readonly #line: DelayLine;
  #delayFrames = 1;
  #feedback = 0;
  #feedforward = 0;

  constructor(options: CombOptions & { feedback: number; feedforward: number }) {
    this.#sampleRate = checkSampleRate(options.sampleRate);
    const name = options.maxDelaySeconds === undefined ? 'delaySeconds' : 'maxDelaySeconds';
    const longest = checkRange(
      name,
      options.maxDelaySeconds ?? options.delaySeconds,
      1 / this.#sampleRate,
      60,
    );
    this.#line = new DelayLine(Math.ceil(longest * this.#sampleRate));
    this.delaySeconds = options.delaySeconds;
    this.feedback = options.feedback;
    this.feedforward = options.feedforward;
  }

  get delaySeconds(): number {
    return this.#delayFrames / this.#sampleRate;
  }

  set delaySeconds(seconds: number) {
    const rate = this.#sampleRate;
    this.#delayFrames =
      rate * checkRange('delaySeconds', seconds, 1 / rate, (this.#line.maxDelayFrames + 1e-6) / rate);
  }

  get feedback(): number {
    return this.#feedback;
  }

  set feedback(gain: number) {
    this.#feedback = checkRange('feedback', gain, -1, 1);
  }

  get feedforward(): number {
    return this.#feedforward;
  }

  set feedforward(gain: number) {
    this.#feedforward = checkRange('feedforward', gain, -1, 1);
  }

  next(input: number): number {
    const delayed = this.#line.read(this.#delayFrames);
    const fed = flushDenormal(input + this.#feedback * delayed);
    this.#line.write(fed);
    return this.#feedforward * fed + delayed;
  }

  reset(): void {
    this.#line.reset();
  }
}

/** Echoes that die away, which give peaks of `1 / (1 - |feedback|)`. */
export function combFilter(options: CombOptions & { feedback: number }): DelayFilter {
  return new DelayFilter({ ...options, feedforward: 0 });
}

/** One echo, which gives notches of `1 - |feedforward|`. */
export function notchCombFilter(options: CombOptions & { feedforward: number }): DelayFilter {
  return new DelayFilter({ ...options, feedback: 0 });
}

/** Schroeder's all-pass: echoes with a flat spectrum. */
export function allPassCombFilter(options: CombOptions & { feedback: number }): DelayFilter {
  return new DelayFilter({ ...options, feedforward: -options.feedback });
}
