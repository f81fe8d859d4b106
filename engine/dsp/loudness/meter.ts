import { WavedeskError } from '../../errors.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateChannels, allocateFloat32, withScratchMemory } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { checkBlock } from '../filters/checks.ts';
import { MAX_BLOCK_FRAMES } from '../ramp.ts';
import { gainToDb } from '../units.ts';
import { LoudnessHistogram, powerToLufs } from './histogram.ts';
import { KWeighting } from './k-weighting.ts';
import { METER_FILTER, PEAK_BUFFER_FRAMES, PeakWindow } from './peak-window.ts';

/** Power is summed in slices of 10 ms, and every window is a whole number of them. */
const SLICES_PER_SECOND = 100;
const MOMENTARY_SLICES = 40;
const SHORT_TERM_SLICES = 300;
const SHORT_TERM_HOP_SLICES = 5;
const GATING_HOP_SLICES = 10;

const SURROUND = 1.41;
/** By channel count, in WAV order: quad, 5.0, 5.1, 6.1 and 7.1. The LFE does not count, and side speakers count more. */
const LAYOUT_WEIGHTS: Readonly<Record<number, readonly number[]>> = {
  4: [1, 1, SURROUND, SURROUND],
  5: [1, 1, 1, SURROUND, SURROUND],
  6: [1, 1, 1, 0, SURROUND, SURROUND],
  7: [1, 1, 1, 0, 1, SURROUND, SURROUND],
  8: [1, 1, 1, 0, 1, 1, SURROUND, SURROUND],
};

export interface LoudnessMeterOptions {
  sampleRate: number;
  channelCount: number;
  /** Each channel's share of the power. The default follows the usual layout for the channel count. */
  weights?: readonly number[];
}

/**
 * Loudness and true peak by ITU-R BS.1770 and EBU R 128, for a stream of any length. It allocates nothing as it
 * runs. Silence reads -Infinity, and samples that are not finite count as 0.
 */
export class LoudnessMeter {
  /** Each channel's share of the power. */
  readonly weights: readonly number[];
  readonly #sampleRate: number;
  readonly #filter: KWeighting;
  readonly #slice: Float32Array[];
  readonly #windows: PeakWindow[];
  readonly #peaks = allocateFloat32(PEAK_BUFFER_FRAMES);
  readonly #samplePeaks: Float64Array;
  readonly #truePeaks: Float64Array;
  readonly #energies = new Float64Array(SHORT_TERM_SLICES);
  readonly #momentaryBlocks = new LoudnessHistogram();
  readonly #shortTermBlocks = new LoudnessHistogram();
  #sliceCount = 0;
  #filledFrames = 0;
  #maxMomentaryPower = 0;
  #maxShortTermPower = 0;

  constructor({ sampleRate, channelCount, weights = LAYOUT_WEIGHTS[channelCount] }: LoudnessMeterOptions) {
    this.#filter = new KWeighting({ sampleRate, channelCount });
    if (weights && (weights.length !== channelCount || !weights.every((weight) => weight >= 0))) {
      throw new WavedeskError(`weights must be ${channelCount} numbers, none below 0.`);
    }
    this.#sampleRate = sampleRate;
    this.weights = weights ? [...weights] : new Array<number>(channelCount).fill(1);
    this.#slice = allocateChannels(channelCount, Math.ceil(sampleRate / SLICES_PER_SECOND));
    this.#windows = this.#slice.map(() => new PeakWindow(METER_FILTER.reachFrames));
    this.#samplePeaks = new Float64Array(channelCount);
    this.#truePeaks = new Float64Array(channelCount);
  }

  /** Over the last 400 ms. */
  get momentaryLufs(): number {
    return powerToLufs(this.#powerOver(MOMENTARY_SLICES));
  }

  /** Over the last 3 s. */
  get shortTermLufs(): number {
    return powerToLufs(this.#powerOver(SHORT_TERM_SLICES));
  }

  get maxMomentaryLufs(): number {
    return powerToLufs(this.#maxMomentaryPower);
  }

  get maxShortTermLufs(): number {
    return powerToLufs(this.#maxShortTermPower);
  }

  /** Gated, since the last reset. It needs at least 400 ms. */
  get integratedLufs(): number {
    return this.#momentaryBlocks.gatedLufs(10);
  }

  /** By EBU Tech 3342. */
  get rangeLu(): number {
    return this.#shortTermBlocks.spreadLu(20, 0.1, 0.95);
  }

  get samplePeakDb(): number {
    return gainToDb(highestOf(this.#samplePeaks));
  }

  get truePeakDb(): number {
    return gainToDb(highestOf(this.#truePeaks));
  }

  channelSamplePeakDb(channel: number): number {
    return gainToDb(this.#samplePeaks[channel]);
  }

  channelTruePeakDb(channel: number): number {
    return gainToDb(this.#truePeaks[channel]);
  }

  /** Leaves the channels as they are. */
  process(channels: readonly Float32Array[], frames = channels[0].length): void {
    const slice = this.#slice;
    checkBlock(channels, frames, slice.length);
    for (let start = 0; start < frames;) {
      const sliceFrames = this.#frameAt(this.#sliceCount + 1) - this.#frameAt(this.#sliceCount);
      const filled = this.#filledFrames;
      const count = Math.min(frames - start, sliceFrames - filled, MAX_BLOCK_FRAMES);
      for (let index = 0; index < slice.length; index++) {
        copyFrames(slice[index], filled, channels[index], start, count);
        kernels().zeroNonFinite(slice[index].byteOffset + filled * 4, count);
        this.#findPeaks(index, slice[index], filled, count);
      }
      start += count;
      this.#filledFrames += count;
      if (this.#filledFrames === sliceFrames) this.#closeSlice(sliceFrames);
    }
  }

  /** Call it at the end of a stream: it finds the true peaks among the last few samples. */
  finish(): void {
    for (let index = 0; index < this.#windows.length; index++) {
      this.#peaks.fill(0);
      this.#findPeaks(index, this.#peaks, 0, 2 * METER_FILTER.reachFrames);
    }
  }

  /** From here on, the peaks are those of what follows. */
  resetPeaks(): void {
    this.#samplePeaks.fill(0);
    this.#truePeaks.fill(0);
  }

  reset(): void {
    this.#filter.reset();
    for (let index = 0; index < this.#windows.length; index++) this.#windows[index].reset();
    this.resetPeaks();
    this.#energies.fill(0);
    this.#momentaryBlocks.reset();
    this.#shortTermBlocks.reset();
    this.#sliceCount = this.#filledFrames = this.#maxMomentaryPower = this.#maxShortTermPower = 0;
  }

  #frameAt(slice: number): number {
    return Math.round((slice * this.#sampleRate) / SLICES_PER_SECOND);
  }

  #findPeaks(channel: number, source: Float32Array, start: number, frames: number): void {
    const window = this.#windows[channel];
    const highest = window.push(source, start, frames);
    this.#samplePeaks[channel] = Math.max(this.#samplePeaks[channel], highest);
    if (highest * METER_FILTER.designed.largestGain <= this.#truePeaks[channel]) return;
    kernels().clear(this.#peaks.byteOffset, frames);
    window.raiseToInterpolated(this.#peaks, METER_FILTER, this.#truePeaks[channel]);
    const between = kernels().peak(this.#peaks.byteOffset, frames);
    this.#truePeaks[channel] = Math.max(this.#truePeaks[channel], highest, between);
  }

  #closeSlice(frames: number): void {
    this.#filter.process(this.#slice, frames);
    let energy = 0;
    for (let index = 0; index < this.#slice.length; index++) {
      const address = this.#slice[index].byteOffset;
      energy += this.weights[index] * kernels().sumOfProducts(address, address, frames);
    }
    this.#energies[this.#sliceCount % SHORT_TERM_SLICES] = energy;
    this.#filledFrames = 0;
    const count = ++this.#sliceCount;
    const isGatingPoint = count % GATING_HOP_SLICES === 0;

    const momentary = this.#powerOver(MOMENTARY_SLICES);
    this.#maxMomentaryPower = Math.max(this.#maxMomentaryPower, momentary);
    if (isGatingPoint && count >= MOMENTARY_SLICES) this.#momentaryBlocks.add(momentary);
    if (count % SHORT_TERM_HOP_SLICES !== 0) return;
    const shortTerm = this.#powerOver(SHORT_TERM_SLICES);
    this.#maxShortTermPower = Math.max(this.#maxShortTermPower, shortTerm);
    if (isGatingPoint && count >= SHORT_TERM_SLICES) this.#shortTermBlocks.add(shortTerm);
  }

  #powerOver(slices: number): number {
    let at = this.#sliceCount % SHORT_TERM_SLICES;
    let energy = 0;
    for (let left = slices; left > 0; left--) {
      at = (at === 0 ? SHORT_TERM_SLICES : at) - 1;
      energy += this.#energies[at];
    }
    return (energy * SLICES_PER_SECOND) / (slices * this.#sampleRate);
  }
}

function highestOf(values: Float64Array): number {
  let highest = 0;
  for (let index = 0; index < values.length; index++) highest = Math.max(highest, values[index]);
  return highest;
}

export type LoudnessReading = Pick<
  LoudnessMeter,
  'integratedLufs' | 'rangeLu' | 'maxMomentaryLufs' | 'maxShortTermLufs' | 'truePeakDb' | 'samplePeakDb'
>;

/** Measures a whole signal. */
export function measureLoudness(
  channels: readonly Float32Array[],
  options: Omit<LoudnessMeterOptions, 'channelCount'>,
): LoudnessReading {
  return withScratchMemory(() => {
    const meter = new LoudnessMeter({ ...options, channelCount: channels.length });
    meter.process(channels);
    meter.finish();
    const { integratedLufs, rangeLu, maxMomentaryLufs, maxShortTermLufs, truePeakDb, samplePeakDb } = meter;
    return { integratedLufs, rangeLu, maxMomentaryLufs, maxShortTermLufs, truePeakDb, samplePeakDb };
  });
}
