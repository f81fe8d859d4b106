import { checkRange } from '../filters/checks.ts';
import { clamp, flushDenormal } from '../units.ts';

export interface BlendedDistortionSettings {
  /** The gain before both paths. */
  drive: number;
  /** Where the hard path clips. */
  limit: number;
  /** The part of the distance to its input that the soft path covers in each sample. */
  lowPass: number;
  /** From the hard path (0) to the soft path (1). */
  mix: number;
  /** How much the fade in rises with each sample. */
  fadeStep: number;
  gain: number;
}

/** The signals inside the blended distortion, in the order of its `stages`. */
export const BLENDED_STAGES = ['Amplified', 'Hard limit', 'Low-pass', 'Mixed', 'Faded in', 'Gained'] as const;

/** A hard clip and a low-pass side by side, blended and faded in, for one channel. */
export class BlendedDistortion {
  /** Each of BLENDED_STAGES for the latest sample. */
  readonly stages = new Float64Array(BLENDED_STAGES.length);
  readonly #settings: BlendedDistortionSettings = {
    drive: 0,
    limit: 0,
    lowPass: 0,
    mix: 0,
    fadeStep: 0,
    gain: 0,
  };
  #soft = 0;
  #fade = 0;

  constructor(settings: Readonly<BlendedDistortionSettings>) {
    this.set(settings);
  }

  set({ drive, limit, lowPass, mix, fadeStep, gain }: Readonly<BlendedDistortionSettings>): void {
    const settings = this.#settings;
    settings.drive = checkRange('drive', drive, 0, 1e6);
    settings.limit = checkRange('limit', limit, 0, 1e6);
    settings.lowPass = checkRange('lowPass', lowPass, 0, 1);
    settings.mix = checkRange('mix', mix, 0, 1);
    settings.fadeStep = checkRange('fadeStep', fadeStep, 0, 1);
    settings.gain = checkRange('gain', gain, 0, 1e6);
  }

  reset(): void {
    this.#soft = this.#fade = 0;
  }

  next(input: number): number {
    const { drive, limit } = this.#settings;
    return this.blend(drive * input, clamp(drive * input, -limit, limit));
  }

  /** @internal The stages after the clip, for a caller that has driven and clipped the sample itself. */
  blend(amplified: number, hard: number): number {
    const { lowPass, mix, fadeStep, gain } = this.#settings;
    const { stages } = this;
    stages[0] = amplified;
    stages[1] = hard;
    const soft = (stages[2] = this.#soft = flushDenormal(this.#soft + lowPass * (amplified - this.#soft)));
    const mixed = (stages[3] = (1 - mix) * hard + mix * soft);
    const faded = (stages[4] = this.#fade * mixed);
    this.#fade = Math.min(this.#fade + fadeStep, 1);
    return (stages[5] = gain * faded);
  }
}
