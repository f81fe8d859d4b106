import { checkRange, checkSampleRate, checkWhole } from '../filters/checks.ts';
import { flushDenormal } from '../units.ts';

const DEFAULT_LAG_SECONDS = 0.02;

/** The part of its distance that a lag has left after each sample, to settle within 60 dB in `seconds`. */
function lagFeedback(name: string, seconds: number, sampleRate: number): number {
  return 0.001 ** (1 / (checkRange(name, seconds, 0, 3600) * sampleRate));
}

export interface RiseFallLagOptions {
  sampleRate: number;
  /** The time to settle within 60 dB of a higher value. The default is 0.02. */
  riseSeconds?: number;
  fallSeconds?: number;
}

/** Smooths a value, at one speed on the way up and another on the way down. */
export class RiseFallLag {
  readonly #sampleRate: number;
  #riseFeedback = 0;
  #fallFeedback = 0;
  #value = 0;

  constructor(options: RiseFallLagOptions) {
    const { sampleRate, riseSeconds = DEFAULT_LAG_SECONDS, fallSeconds = DEFAULT_LAG_SECONDS } = options;
    this.#sampleRate = checkSampleRate(sampleRate);
    this.setTimes(riseSeconds, fallSeconds);
  }

  get value(): number {
    return this.#value;
  }

  setTimes(riseSeconds: number, fallSeconds: number): void {
    this.#riseFeedback = lagFeedback('riseSeconds', riseSeconds, this.#sampleRate);
    this.#fallFeedback = lagFeedback('fallSeconds', fallSeconds, this.#sampleRate);
  }

  /** Jumps to `value`. */
  reset(value = 0): void {
    this.#value = value;
  }

  next(input: number): number {
    const feedback = input > this.#value ? this.#riseFeedback : this.#fallFeedback;
    return (this.#value = input + flushDenormal(feedback * (this.#value - input)));
  }
}

export interface LagOptions {
  sampleRate: number;
  /** The time to settle within 60 dB. The default is 0.02. */
  lagSeconds?: number;
}

/** Smooths a value. */
export class Lag extends RiseFallLag {
  constructor({ sampleRate, lagSeconds = DEFAULT_LAG_SECONDS }: LagOptions) {
    super({ sampleRate });
    this.setTime(lagSeconds);
  }

  setTime(lagSeconds: number): void {
    this.setTimes(checkRange('lagSeconds', lagSeconds, 0, 3600), lagSeconds);
  }
}

export interface LagBankOptions {
  sampleRate: number;
  /** One time for each lag. */
  lagSeconds: readonly number[];
}

/** Smooths many values at once, each with its own time. */
export class LagBank {
  readonly lags: readonly Lag[];

  constructor({ sampleRate, lagSeconds }: LagBankOptions) {
    this.lags = lagSeconds.map((seconds) => new Lag({ sampleRate, lagSeconds: seconds }));
  }

  reset(): void {
    for (let index = 0; index < this.lags.length; index++) this.lags[index].reset();
  }

  /** Moves each lag one sample towards its input. The inputs are replaced unless `outputs` is given. */
  next(inputs: number[] | Float32Array | Float64Array, outputs = inputs): void {
    const count = checkWhole('The number of inputs', inputs.length, this.lags.length, this.lags.length);
    for (let index = 0; index < count; index++) outputs[index] = this.lags[index].next(inputs[index]);
  }
}

export interface AmplitudeFollowerOptions {
  sampleRate: number;
  /** The time to settle within 60 dB of a louder level. The default is 0.1. */
  attackSeconds?: number;
  releaseSeconds?: number;
}

/** Follows the magnitude of a signal. */
export class AmplitudeFollower extends RiseFallLag {
  constructor({ sampleRate, attackSeconds = 0.1, releaseSeconds = 0.1 }: AmplitudeFollowerOptions) {
    super({
      sampleRate,
      riseSeconds: checkRange('attackSeconds', attackSeconds, 0, 3600),
      fallSeconds: checkRange('releaseSeconds', releaseSeconds, 0, 3600),
    });
  }

  override next(input: number): number {
    return super.next(Math.abs(input));
  }
}
