import { kernels } from '../../kernels/instance.ts';
import { allocateFloat64 } from '../../kernels/memory.ts';
import { OVERSAMPLING_FACTORS, Oversampler, type OversamplingFactor } from '../oversampling/oversampler.ts';
import { CONTROL_FRAMES } from '../ramp.ts';
import { gainToDb } from '../units.ts';
import { checkChannelCount, checkChoice, checkRange, checkSampleRate, checkWhole } from './checks.ts';
import { GlidingValues } from './gliding-values.ts';
import { warpedGain } from './section.ts';

// The layouts are those of engine/kernels/assembly/ladder.ts.
const SETTING_COUNT = 3;
const STATE_DOUBLES = 8;

export interface LadderSettings {
  frequencyHz: number;
  /** From 0 to 1, where the filter rings for ever. The default is 0. */
  resonance?: number;
  /** From 0, which is linear and the default, to 1, where the loop levels off at half of full scale. */
  saturation?: number;
}

export interface LadderOptions extends LadderSettings {
  sampleRate: number;
  channelCount: number;
  /** The default is 1, which has no latency. */
  oversampling?: OversamplingFactor;
}

/** The gain of a ladder for small signals. `sampleRate` is the rate that it runs at, after any oversampling. */
export function ladderResponseDb(
  settings: Readonly<LadderSettings>,
  frequencyHz: number,
  sampleRate: number,
): number {
  const ratio = Math.tan((Math.PI * frequencyHz) / sampleRate) / warpedGain(settings.frequencyHz, sampleRate);
  // 1 / ((1 + s)^4 + feedback), at s = j * ratio.
  const real = 1 - 6 * ratio ** 2 + ratio ** 4 + 4 * (settings.resonance ?? 0);
  return -gainToDb(Math.max(1e-9, Math.hypot(real, 4 * ratio * (1 - ratio ** 2))));
}

/** The Moog ladder: a resonant low-pass of 24 dB an octave, in Zavalishin's trapezoidal form. */
export class LadderFilter {
  readonly latencyFrames: number;
  readonly #factor: number;
  readonly #highRate: number;
  readonly #settings = new GlidingValues(SETTING_COUNT);
  readonly #state: Float64Array;
  readonly #oversampler: Oversampler;

  constructor(options: LadderOptions) {
    const { sampleRate, channelCount, oversampling = 1 } = options;
    const factor = (this.#factor = checkChoice('oversampling', oversampling, OVERSAMPLING_FACTORS));
    this.#highRate = checkSampleRate(sampleRate) * factor;
    this.#state = allocateFloat64(Math.ceil(checkChannelCount(channelCount) / 2) * STATE_DOUBLES);
    this.#oversampler = new Oversampler({
      channelCount,
      factor,
      inner: { process: (channels, frames) => this.#run(channels, frames) },
    });
    this.latencyFrames = this.#oversampler.latencyFrames;
    this.set(options, 0);
  }

  /** Moves to new settings over `glideFrames`. It is safe to call before every frame. */
  set(
    { frequencyHz, resonance = 0, saturation = 0 }: Readonly<LadderSettings>,
    glideFrames = CONTROL_FRAMES,
  ): void {
    const g = warpedGain(frequencyHz, this.#highRate);
    const steps = checkWhole('glideFrames', glideFrames, 0, 1e7) * this.#factor;
    const { wanted } = this.#settings;
    wanted[0] = g / (1 + g);
    wanted[1] = 4 * checkRange('resonance', resonance, 0, 1);
    wanted[2] = 2 * checkRange('saturation', saturation, 0, 1);
    this.#settings.start(steps);
  }

  reset(): void {
    this.#state.fill(0);
    this.#settings.settle();
    this.#oversampler.reset();
  }

  process(channels: readonly Float32Array[], frames = channels[0].length): void {
    this.#oversampler.process(channels, frames);
  }

  #run(channels: readonly Float32Array[], frames: number): void {
    for (let index = 0; index < channels.length; index += 2) {
      kernels().ladderRun(
        this.#settings.table.byteOffset,
        this.#state.byteOffset + index * STATE_DOUBLES * 4,
        channels[index].byteOffset,
        channels[Math.min(index + 1, channels.length - 1)].byteOffset,
        frames,
        this.#settings.framesLeft,
      );
    }
    this.#settings.advance(frames);
  }
}
