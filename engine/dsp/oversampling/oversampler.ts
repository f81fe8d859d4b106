import { kernels } from '../../kernels/instance.ts';
import { allocateChannels, allocateFloat32 } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { checkBlock, checkChannelCount, checkChoice, checkWhole } from '../filters/checks.ts';
import { Doubler, Halver, halfBandDelay } from './half-band.ts';
import { SLACK_FRAMES } from './history.ts';

export const OVERSAMPLING_FACTORS = [1, 2, 4, 8, 16] as const;
export type OversamplingFactor = (typeof OVERSAMPLING_FACTORS)[number];

/** Audio is taken in pieces that are this long at the high rate, so that they stay in the fastest cache. */
export const HIGH_RATE_FRAMES = 1024;

function stageCountOf(factor: OversamplingFactor): number {
  return Math.log2(checkChoice('The oversampling factor', factor, OVERSAMPLING_FACTORS));
}

const allocateHighRate = (): Float32Array => allocateFloat32(HIGH_RATE_FRAMES + SLACK_FRAMES);

/** Raises the rate of one channel by a power of two, with linear phase. */
export class Upsampler {
  readonly factor: OversamplingFactor;
  /** How late the output is, in its own frames. */
  readonly latencyFrames: number;
  readonly #stages: Doubler[];
  readonly #output = allocateHighRate();

  constructor({ factor }: { factor: OversamplingFactor }) {
    const length = stageCountOf(factor);
    this.factor = factor;
    this.latencyFrames = halfBandDelay(length);
    this.#stages = Array.from(
      { length },
      (_, stage) => new Doubler(stage, (HIGH_RATE_FRAMES / factor) << stage),
    );
  }

  reset(): void {
    for (let stage = 0; stage < this.#stages.length; stage++) this.#stages[stage].input.reset();
  }

  /** Writes `factor` samples of `output` for each of the `frames` of `input`. */
  process(input: Float32Array, output: Float32Array, frames = input.length): void {
    const { factor } = this;
    checkWhole('frames', frames, 0, Math.min(input.length, Math.floor(output.length / factor)));
    for (let start = 0; start < frames; start += HIGH_RATE_FRAMES / factor) {
      const count = Math.min(HIGH_RATE_FRAMES / factor, frames - start);
      this.raise(this.#output, input, start, count);
      copyFrames(output, start * factor, this.#output, 0, count * factor);
    }
  }

  /** @internal One piece, into kernel memory that has slack. */
  raise(target: Float32Array, input: Float32Array, start: number, frames: number): void {
    const stages = this.#stages;
    copyFrames(stages.length > 0 ? stages[0].input.block : target, 0, input, start, frames);
    for (let stage = 0; stage < stages.length; stage++) {
      const next = stage + 1 < stages.length ? stages[stage + 1].input.block : target;
      stages[stage].run(next.byteOffset, frames << stage);
    }
  }
}

/** Lowers the rate of one channel by a power of two, with linear phase. */
export class Downsampler {
  readonly factor: OversamplingFactor;
  /** How late the output is, in frames of the input. */
  readonly latencyFrames: number;
  readonly #stages: Halver[];
  readonly #input = allocateHighRate();

  /** `extraDelayFrames` delays the input, to make a latency whole at the low rate. It is under `factor`. */
  constructor({ factor, extraDelayFrames = 0 }: { factor: OversamplingFactor; extraDelayFrames?: number }) {
    const length = stageCountOf(factor);
    this.factor = factor;
    this.latencyFrames =
      halfBandDelay(length) + checkWhole('extraDelayFrames', extraDelayFrames, 0, factor - 1);
    this.#stages = Array.from(
      { length },
      (_, stage) =>
        new Halver(stage, (HIGH_RATE_FRAMES / factor) << stage, stage === length - 1 ? extraDelayFrames : 0),
    );
  }

  reset(): void {
    for (let stage = 0; stage < this.#stages.length; stage++) this.#stages[stage].reset();
  }

  /** Reads `factor` samples of `input` for each of the `frames` of `output`. */
  process(input: Float32Array, output: Float32Array, frames = output.length): void {
    const { factor } = this;
    checkWhole('frames', frames, 0, Math.min(output.length, Math.floor(input.length / factor)));
    for (let start = 0; start < frames; start += HIGH_RATE_FRAMES / factor) {
      const count = Math.min(HIGH_RATE_FRAMES / factor, frames - start);
      copyFrames(this.#input, 0, input, start * factor, count * factor);
      this.lower(output, start, this.#input, count);
    }
  }

  /** @internal One piece, from kernel memory that has slack. It overwrites `source`. */
  lower(output: Float32Array, start: number, source: Float32Array, frames: number): void {
    const address = source.byteOffset;
    for (let stage = this.#stages.length - 1; stage >= 0; stage--) {
      this.#stages[stage].run(address, address, frames << stage);
    }
    if (this.factor > 1) kernels().scale(address, address, frames, 1 / this.factor);
    copyFrames(output, start, source, 0, frames);
  }
}

export interface OversamplerOptions {
  channelCount: number;
  factor: OversamplingFactor;
  /** What runs at the high rate, in place, on at most 1,024 frames at a time. */
  inner: {
    /** A whole number of frames at the high rate. */
    readonly latencyFrames?: number;
    process(channels: readonly Float32Array[], frames: number): void;
  };
}

/** Runs a processor at a multiple of the sample rate. The whole trip takes a whole number of frames. */
export class Oversampler {
  readonly latencyFrames: number;
  readonly #factor: number;
  readonly #inner: OversamplerOptions['inner'];
  readonly #highRate: Float32Array[];
  readonly #upsamplers: Upsampler[];
  readonly #downsamplers: Downsampler[];

  constructor({ channelCount, factor, inner }: OversamplerOptions) {
    const innerDelay = checkWhole('inner.latencyFrames', inner.latencyFrames ?? 0, 0, 1e9);
    const delay = 2 * halfBandDelay(stageCountOf(factor)) + innerDelay;
    this.latencyFrames = Math.ceil(delay / factor);
    const extraDelayFrames = this.latencyFrames * factor - delay;
    this.#factor = factor;
    this.#inner = inner;
    this.#highRate = allocateChannels(checkChannelCount(channelCount), HIGH_RATE_FRAMES + SLACK_FRAMES);
    this.#upsamplers = this.#highRate.map(() => new Upsampler({ factor }));
    this.#downsamplers = this.#highRate.map(() => new Downsampler({ factor, extraDelayFrames }));
  }

  /** Empties the filters. The inner processor is the caller's to reset. */
  reset(): void {
    for (let index = 0; index < this.#highRate.length; index++) {
      this.#upsamplers[index].reset();
      this.#downsamplers[index].reset();
    }
  }

  process(channels: readonly Float32Array[], frames = channels[0].length): void {
    const highRate = this.#highRate;
    const pieceFrames = HIGH_RATE_FRAMES / this.#factor;
    checkBlock(channels, frames, highRate.length);
    for (let start = 0; start < frames; start += pieceFrames) {
      const count = Math.min(pieceFrames, frames - start);
      for (let index = 0; index < highRate.length; index++) {
        this.#upsamplers[index].raise(highRate[index], channels[index], start, count);
      }
      this.#inner.process(highRate, count * this.#factor);
      for (let index = 0; index < highRate.length; index++) {
        this.#downsamplers[index].lower(channels[index], start, highRate[index], count);
      }
    }
  }
}
