import { Staging } from '../../kernels/staging.ts';
import { checkBlock, checkChannelCount, checkChoice, checkRange } from '../filters/checks.ts';
import { OVERSAMPLING_FACTORS, Oversampler, type OversamplingFactor } from '../oversampling/oversampler.ts';
import { Ramp } from '../ramp.ts';
import { dbToGain } from '../units.ts';
import type { DistortionShape } from './curves.ts';
import { AntialiasedShaper, PlainShaper } from './shaper.ts';

export interface DistortionOptions {
  channelCount: number;
  shape: DistortionShape;
  /** The odd degree of the soft clip. The default is 3. */
  degree?: number;
  /** The gain before the curve. The default is 0. */
  driveDb?: number;
  /** The default is 1. */
  oversampling?: OversamplingFactor;
  /** Whether to use antiderivative anti-aliasing. The default is true. */
  antialias?: boolean;
}

/** Drives audio into a curve. */
export class Distortion {
  readonly latencyFrames: number;
  readonly #channelCount: number;
  readonly #drive = new Ramp();
  readonly #shaper: PlainShaper;
  readonly #oversampler: Oversampler;
  readonly #staging: Staging;

  constructor(options: DistortionOptions) {
    const { channelCount, shape, degree = 3, driveDb = 0, oversampling = 1, antialias = true } = options;
    const factor = checkChoice('oversampling', oversampling, OVERSAMPLING_FACTORS);
    this.#channelCount = checkChannelCount(channelCount);
    this.#shaper = antialias
      ? new AntialiasedShaper(shape, degree, channelCount, factor)
      : new PlainShaper(shape, degree);
    this.#oversampler = new Oversampler({ channelCount, factor, inner: this.#shaper });
    this.#staging = new Staging(channelCount);
    this.latencyFrames = this.#oversampler.latencyFrames;
    this.setDriveDb(driveDb);
    this.#drive.settle();
  }

  /** Glides to a new drive. */
  setDriveDb(driveDb: number): void {
    this.#drive.moveTo(dbToGain(checkRange('driveDb', driveDb, -120, 120)));
  }

  reset(): void {
    this.#drive.settle();
    this.#oversampler.reset();
    if (this.#shaper instanceof AntialiasedShaper) this.#shaper.reset();
  }

  process(channels: readonly Float32Array[], frames = channels[0].length): void {
    checkBlock(channels, frames, this.#channelCount);
    this.#staging.run(this, channels, frames);
  }

  /** @internal */
  processInKernelMemory(channels: readonly Float32Array[], frames: number): void {
    this.#drive.applyTo(channels, frames);
    this.#oversampler.process(channels, frames);
  }
}
