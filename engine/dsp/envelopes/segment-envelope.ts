import { WavedeskError } from '../../errors.ts';
import { checkRange, checkSampleRate } from '../filters/checks.ts';
import { Breakpoints } from './shapes.ts';

export interface SegmentEnvelopeOptions {
  sampleRate: number;
  values: readonly number[];
  /** The length of each segment in seconds: one fewer than the values. */
  times: readonly number[];
  /** The curve of each segment; a shorter list repeats. The default is straight. */
  curves?: readonly number[];
  loop?: boolean;
  /** 2 takes twice as long. */
  timeWarp?: number;
}

/** An envelope of any number of curved segments. It starts at once, and again at each `trigger`. */
export class SegmentEnvelope {
  loop: boolean;
  readonly #points: Breakpoints;
  readonly #lengthFrames: number;
  #timeWarp = 1;
  #elapsedFrames = 0;

  constructor({
    sampleRate,
    values,
    times,
    curves = [0],
    loop = false,
    timeWarp = 1,
  }: SegmentEnvelopeOptions) {
    if (times.length !== values.length - 1) {
      throw new WavedeskError(
        `${values.length} values need ${values.length - 1} times, not ${times.length}.`,
      );
    }
    const positions = [0];
    times.forEach((time, index) =>
      positions.push(positions[index] + checkRange(`times[${index}]`, time, 0, 1e6)),
    );
    this.#points = new Breakpoints(positions, values, curves);
    this.#lengthFrames = positions[times.length] * checkSampleRate(sampleRate);
    this.loop = loop;
    this.timeWarp = timeWarp;
  }

  get timeWarp(): number {
    return this.#timeWarp;
  }

  set timeWarp(factor: number) {
    this.#timeWarp = checkRange('timeWarp', factor, 1e-6, 1e6);
  }

  /** From 0 at the start to 1 at the end. */
  get phase(): number {
    return this.#elapsedFrames < this.#lengthFrames ? this.#elapsedFrames / this.#lengthFrames : 1;
  }

  get isDone(): boolean {
    return !this.loop && this.phase === 1;
  }

  trigger(): void {
    this.#elapsedFrames = 0;
  }

  /** The value at a phase of your own, from 0 to 1. It does not move the envelope. */
  valueAt(phase: number): number {
    return this.#points.valueAt(this.loop ? phase - Math.floor(phase) : phase);
  }

  next(): number {
    const value = this.#points.valueAt(this.phase);
    this.#elapsedFrames += 1 / this.#timeWarp;
    if (this.loop && this.#lengthFrames > 0) this.#elapsedFrames %= this.#lengthFrames;
    return value;
  }
}
