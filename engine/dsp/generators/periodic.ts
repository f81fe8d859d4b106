import { checkRange, checkSampleRate } from '../filters/checks.ts';
import { clamp } from '../units.ts';

export const TURN = 2 * Math.PI;

/** Anything that makes a signal, one sample at a time. */
export abstract class SignalSource {
  abstract next(): number;
  abstract reset(): void;

  /** Writes the next samples, and returns the target. */
  fill(target: Float32Array, frames = target.length): Float32Array {
    for (let frame = 0; frame < frames; frame++) target[frame] = this.next();
    return target;
  }
}

export interface PeriodicOptions {
  sampleRate: number;
  frequencyHz: number;
  /** The starting phase, in cycles. */
  phase?: number;
}

/** The gain of a partial at `step` cycles a frame. It fades out just under Nyquist, so that sweeps do not click. */
export function nyquistGain(step: number): number {
  return clamp((0.5 - Math.abs(step)) / 0.02, 0, 1);
}

/** A waveform driven by a phase, with frequency and phase modulation. */
export abstract class PeriodicSource extends SignalSource {
  readonly #sampleRate: number;
  readonly #startPhase: number;
  #frequencyHz = 0;
  /** Not wrapped, because inharmonic partials do not repeat with the fundamental. */
  #phase = 0;
  #lastOffset = NaN;

  constructor({ sampleRate, frequencyHz, phase = 0 }: PeriodicOptions) {
    super();
    this.#sampleRate = checkSampleRate(sampleRate);
    this.#phase = this.#startPhase = checkRange('phase', phase, -1, 1);
    this.frequencyHz = frequencyHz;
  }

  get frequencyHz(): number {
    return this.#frequencyHz;
  }

  set frequencyHz(frequencyHz: number) {
    this.#frequencyHz = checkRange('frequencyHz', frequencyHz, 0, this.#sampleRate / 2);
  }

  /** The waveform at `phase` cycles, band-limited for a speed of `step` cycles a frame, which is not negative. */
  abstract valueAt(phase: number, step: number): number;

  /** The two offsets modulate this sample's frequency, and its phase in cycles. */
  next(frequencyOffsetHz = 0, phaseOffset = 0): number {
    const step = (this.#frequencyHz + frequencyOffsetHz) / this.#sampleRate;
    const speed = Math.abs(step + (phaseOffset - this.#lastOffset || 0));
    const value = this.valueAt(this.#phase + phaseOffset, speed);
    this.#phase += step;
    this.#lastOffset = phaseOffset;
    return value;
  }

  reset(): void {
    this.#phase = this.#startPhase;
    this.#lastOffset = NaN;
  }
}
