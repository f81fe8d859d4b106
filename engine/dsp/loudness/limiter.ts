import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32 } from '../../kernels/memory.ts';
import { Staging } from '../../kernels/staging.ts';
import { BlockDelay } from '../block-delay.ts';
import { checkBlock, checkChannelCount, checkRange, checkSampleRate } from '../filters/checks.ts';
import { MAX_BLOCK_FRAMES, Ramp } from '../ramp.ts';
import { dbToGain, gainToDb } from '../units.ts';
import { LimiterGain } from './limiter-gain.ts';
import { METER_FILTER, PEAK_BUFFER_FRAMES, PeakFilter, PeakWindow } from './peak-window.ts';

/** Eight times oversampling and a longer filter, for the peaks that a converter makes but a meter misses. */
const FINE_FILTER = new PeakFilter(48, 5, [1 / 8, 2 / 8, 3 / 8]);
/** Cutting the very top of the band, as a rate converter or an encoder does, moves the peaks of bright audio. */
const CUT_FILTER = new PeakFilter(48, 3, [1 / 4, 1 / 2], 0.955);
const FILTERS = [METER_FILTER, FINE_FILTER, CUT_FILTER];
const GUARD_FRAMES = 24;

export interface LimiterSettings {
  /** The highest true peak. The default is -1. */
  ceilingDb?: number;
  /** Applied before limiting. The default is 0. */
  gainDb?: number;
  /** The time in which the reduction falls to about a third. The default is 0.1. */
  releaseSeconds?: number;
}

export interface TruePeakLimiterOptions extends LimiterSettings {
  sampleRate: number;
  channelCount: number;
  /** How early the gain starts to fall. The default is 0.005. */
  lookaheadSeconds?: number;
}

/** Holds all channels under a true-peak ceiling with one gain. Audio that stays under it is only delayed. */
export class TruePeakLimiter {
  readonly latencyFrames: number;
  readonly #sampleRate: number;
  readonly #inputGain = new Ramp(1);
  readonly #windows: PeakWindow[];
  readonly #gain: LimiterGain;
  readonly #gains = allocateFloat32(PEAK_BUFFER_FRAMES);
  readonly #delay: BlockDelay;
  readonly #staging: Staging;
  readonly #largestGain = Math.max(...FILTERS.map(({ designed }) => designed.largestGain));
  #blockGain = 1;
  #lowestGain = 1;

  constructor(options: TruePeakLimiterOptions) {
    const {
      sampleRate,
      channelCount,
      ceilingDb = -1,
      gainDb = 0,
      releaseSeconds = 0.1,
      lookaheadSeconds = 0.005,
    } = options;
    this.#sampleRate = checkSampleRate(sampleRate);
    const attackFrames = checkRange('lookaheadSeconds', lookaheadSeconds, 0.001, 0.05) * sampleRate;
    this.#gain = new LimiterGain(Math.max(2 * GUARD_FRAMES, attackFrames), GUARD_FRAMES, MAX_BLOCK_FRAMES);
    this.latencyFrames = FINE_FILTER.reachFrames + this.#gain.delayFrames;
    this.#windows = Array.from(
      { length: checkChannelCount(channelCount) },
      () => new PeakWindow(FINE_FILTER.reachFrames),
    );
    this.#delay = new BlockDelay(channelCount, this.latencyFrames);
    this.#staging = new Staging(channelCount);
    this.set({ ceilingDb, gainDb, releaseSeconds });
    this.#inputGain.settle();
  }

  /** The most that the latest block was turned down, from 0 upwards. */
  get reductionDb(): number {
    return gainToDb(1 / this.#blockGain);
  }

  /** The same since the last reset. */
  get maxReductionDb(): number {
    return gainToDb(1 / this.#lowestGain);
  }

  set({ ceilingDb, gainDb, releaseSeconds }: LimiterSettings): void {
    if (ceilingDb !== undefined) this.#gain.ceiling = dbToGain(checkRange('ceilingDb', ceilingDb, -120, 24));
    if (gainDb !== undefined) this.#inputGain.moveTo(dbToGain(checkRange('gainDb', gainDb, -200, 200)));
    if (releaseSeconds === undefined) return;
    const releaseFrames = checkRange('releaseSeconds', releaseSeconds, 0.001, 10) * this.#sampleRate;
    this.#gain.releaseFactor = Math.exp(-1 / releaseFrames);
  }

  reset(): void {
    for (let index = 0; index < this.#windows.length; index++) this.#windows[index].reset();
    this.#inputGain.settle();
    this.#gain.reset();
    this.#delay.reset();
    this.#blockGain = this.#lowestGain = 1;
  }

  /** In place. The output is `latencyFrames` late. */
  process(channels: readonly Float32Array[], frames = channels[0].length): void {
    checkBlock(channels, frames, this.#windows.length);
    this.#blockGain = 1;
    this.#staging.run(this, channels, frames);
  }

  /** @internal */
  processInKernelMemory(channels: readonly Float32Array[], frames: number): void {
    const gains = this.#gains;
    this.#inputGain.applyTo(channels, frames);
    kernels().clear(gains.byteOffset, frames);
    let isQuiet = true;
    for (let index = 0; index < channels.length; index++) {
      const window = this.#windows[index];
      kernels().zeroNonFinite(channels[index].byteOffset, frames);
      if (window.push(channels[index], 0, frames) * this.#largestGain <= this.#gain.ceiling) continue;
      isQuiet = false;
      window.raiseToSamples(gains);
      for (let filter = 0; filter < FILTERS.length; filter++)
        window.raiseToInterpolated(gains, FILTERS[filter], this.#gain.ceiling);
    }
    this.#delay.write(channels, frames);
    this.#delay.read(channels, this.latencyFrames);
    if (isQuiet && this.#gain.isAtRest) return;

    this.#gain.run(gains, frames);
    this.#blockGain = Math.min(this.#blockGain, this.#gain.lowestGain);
    this.#lowestGain = Math.min(this.#lowestGain, this.#blockGain);
    for (let index = 0; index < channels.length; index++) {
      kernels().multiply(channels[index].byteOffset, channels[index].byteOffset, gains.byteOffset, frames);
    }
  }
}
