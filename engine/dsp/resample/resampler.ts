import { WavedeskError } from '../../errors.ts';
import { DirectStage } from './direct-stage.ts';
import { SINC_FILTERS } from './filter.ts';
import type { Stage } from './input-window.ts';
import { fixedRatioStage } from './stages.ts';

export const RESAMPLE_QUALITIES = ['best', 'medium', 'fastest', 'hold', 'linear'] as const;
export type ResampleQuality = (typeof RESAMPLE_QUALITIES)[number];

/** Words for a menu. */
export const RESAMPLE_QUALITY_INFO: Readonly<
  Record<ResampleQuality, { label: string; description: string }>
> = {
  best: { label: 'Best', description: 'Keeps 97% of the band, with errors at the limit of 32-bit float.' },
  medium: { label: 'Medium', description: 'Keeps 90% of the band, with errors over 121 dB down.' },
  fastest: { label: 'Fastest', description: 'Keeps 80% of the band, with errors over 97 dB down.' },
  hold: { label: 'Hold', description: 'Repeats the latest sample. It aliases audibly.' },
  linear: { label: 'Linear', description: 'Joins the samples with straight lines. It aliases audibly.' },
};

const WIDEST_FIXED_RATIO = 1024;
export const WIDEST_VARIABLE_RATIO = 256;

export interface ResamplerOptions {
  channelCount: number;
  fromRate: number;
  toRate: number;
  /** The default is `best`. */
  quality?: ResampleQuality;
  /** Allows `setRatio`, and gives each frame as soon as it can be known rather than in blocks. It is slower. */
  variable?: boolean;
}

/** The exact length of a conversion at a fixed ratio. */
export function resampledFrames(inputFrames: number, fromRate: number, toRate: number): number {
  return Math.round((inputFrames * toRate) / fromRate);
}

function checkRatio(ratio: number, widest: number): void {
  if (ratio >= 1 / widest && ratio <= widest) return;
  throw new WavedeskError(
    `The ratio of the output rate to the input rate must be from 1/${widest} to ${widest}, not ${ratio}.`,
  );
}

function makeStage({ channelCount, fromRate, toRate, quality = 'best', variable }: ResamplerOptions): Stage {
  if (!RESAMPLE_QUALITIES.includes(quality)) {
    throw new WavedeskError(`quality must be one of ${RESAMPLE_QUALITIES.join(', ')}, not "${quality}".`);
  }
  if (!Number.isInteger(channelCount) || channelCount < 1) {
    throw new WavedeskError(`channelCount must be a whole number from 1, not ${channelCount}.`);
  }
  if (!(fromRate > 0)) throw new WavedeskError(`fromRate must be above 0, not ${fromRate}.`);
  checkRatio(toRate / fromRate, variable ? WIDEST_VARIABLE_RATIO : WIDEST_FIXED_RATIO);
  if (fromRate === toRate && !variable) quality = 'hold';
  const filter = quality === 'hold' || quality === 'linear' ? quality : SINC_FILTERS[quality];
  if (!variable && typeof filter !== 'string') return fixedRatioStage(channelCount, fromRate, toRate, filter);
  return new DirectStage({
    channelCount,
    fromRate,
    toRate,
    filter,
    narrowestBand: 1 / WIDEST_VARIABLE_RATIO,
    startFrame: 0,
  });
}

/**
 * Converts a stream's sample rate. Output frame 0 lies at the time of input frame 0, and the samples do not
 * depend on how the stream is cut up. Alternate `write` and `read`, which allocate nothing; then call `end`
 * and read the rest. Equal fixed rates copy the samples unchanged.
 */
export class Resampler {
  readonly #options: ResamplerOptions;
  readonly #stage: Stage;
  /** The same stage, if the ratio may change. */
  readonly #variableStage: DirectStage | null;
  #inputFrames = 0;
  #outputFrames = 0;

  constructor(options: ResamplerOptions) {
    this.#options = { ...options };
    this.#stage = makeStage(options);
    this.#variableStage = options.variable && this.#stage instanceof DirectStage ? this.#stage : null;
  }

  /** The output rate over the input rate, at the next frame. */
  get ratio(): number {
    return this.#variableStage?.ratio ?? this.#options.toRate / this.#options.fromRate;
  }

  get hasEnded(): boolean {
    return this.#stage.input.hasEnded;
  }

  /** Takes up to `frames` from `start`, and returns how many. After a short count, `read` makes room. */
  write(input: readonly Float32Array[], frames = input[0].length, start = 0): number {
    this.#checkChannels(input, start + frames);
    if (this.hasEnded)
      throw new WavedeskError('The input has ended: reset the resampler before writing more.');
    const taken = this.#stage.input.write(input, start, frames);
    this.#inputFrames += taken;
    return taken;
  }

  /** Gives up to `frames` at `start`, and returns how many. Fewer means that it needs input, or has finished. */
  read(output: readonly Float32Array[], frames = output[0].length, start = 0): number {
    this.#checkChannels(output, start + frames);
    const { fromRate, toRate } = this.#options;
    if (this.#stage instanceof DirectStage) this.#stage.limitFrame = this.#inputFrames;
    else frames = Math.min(frames, resampledFrames(this.#inputFrames, fromRate, toRate) - this.#outputFrames);
    const given = this.#stage.read(output, start, frames);
    this.#outputFrames += given;
    return given;
  }

  /** Says that no more input follows, so that `read` can give the last frames. */
  end(): void {
    this.#stage.input.hasEnded = true;
  }

  /** Forgets all audio and returns to the first ratio, for an unrelated stream. */
  reset(): void {
    this.#stage.reset();
    this.#inputFrames = this.#outputFrames = 0;
  }

  /** Steps to a new ratio at the next frame read, or glides there in a line over `glideFrames` of output. */
  setRatio(ratio: number, glideFrames = 0): void {
    if (!this.#variableStage)
      throw new WavedeskError('The ratio is fixed: make the resampler with variable: true.');
    checkRatio(ratio, WIDEST_VARIABLE_RATIO);
    if (!Number.isInteger(glideFrames) || glideFrames < 0) {
      throw new WavedeskError(`glideFrames must be a whole number, not ${glideFrames}.`);
    }
    this.#variableStage.setRatio(ratio, glideFrames);
  }

  #checkChannels(channels: readonly Float32Array[], frames: number): void {
    const { channelCount } = this.#options;
    if (channels.length !== channelCount) {
      throw new WavedeskError(`The resampler was made for ${channelCount} channels, not ${channels.length}.`);
    }
    for (let index = 0; index < channelCount; index++) {
      if (channels[index].length >= frames) continue;
      throw new WavedeskError(`Channel ${index + 1} has ${channels[index].length} frames, not ${frames}.`);
    }
  }
}
