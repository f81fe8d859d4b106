import { WavedeskError } from '../../errors.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateChannels, unscoped, isInKernelMemory } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { checkBlock, checkSampleRate } from '../filters/checks.ts';
import { MAX_BLOCK_FRAMES } from '../ramp.ts';
import { gainToDb } from '../units.ts';

/** The meters' floor, so that silence has a level that can be drawn. */
const SILENT_DB = -200;

/** Nothing stays in it between calls, so a thread's processors share it, and it stays in the cache. */
let scratch: Float32Array[] | undefined;

/** Works out one gain for all channels from the loudest channel of a key, so that the image does not move. */
export abstract class KeyedDynamics {
  protected readonly sampleRate: number;
  /** The key's magnitudes, which `levelsToGains` turns into gains. The kernels write a vector past the end. */
  protected readonly work: Float32Array;
  protected keyPeak = 0;
  readonly #stage: Float32Array;
  #lastGain = 1;

  constructor(sampleRate: number) {
    this.sampleRate = checkSampleRate(sampleRate);
    [this.work, this.#stage] = scratch ??= unscoped(() => allocateChannels(2, MAX_BLOCK_FRAMES + 4));
  }

  /** The key's highest sample in the latest block. */
  get inputDb(): number {
    return Math.max(SILENT_DB, gainToDb(this.keyPeak));
  }

  /** How far the latest sample was turned down, as a positive figure. */
  get reductionDb(): number {
    return Math.abs(Math.max(SILENT_DB, gainToDb(this.#lastGain)));
  }

  /** @internal Writes those two figures. V8 would box them for each block, wherever it has not inlined the getters. */
  report(figures: Float32Array, inputIndex: number, reductionIndex: number): void {
    figures[inputIndex] = Math.max(SILENT_DB, 20 * Math.log10(this.keyPeak));
    figures[reductionIndex] = Math.abs(Math.max(SILENT_DB, 20 * Math.log10(this.#lastGain)));
  }

  reset(): void {
    this.keyPeak = 0;
    this.#lastGain = 1;
  }

  /** Processes in place, listening to `key`, which may have another number of channels. */
  process(channels: readonly Float32Array[], frames = channels[0].length, key = channels): void {
    checkBlock(channels, frames, channels.length);
    const { work } = this;
    for (let start = 0; start < frames; start += MAX_BLOCK_FRAMES) {
      const count = Math.min(MAX_BLOCK_FRAMES, frames - start);
      this.#listen(key, start, count);
      for (let index = 0; index < channels.length; index++) {
        const address = this.#addressOf(channels[index], start, count);
        kernels().multiply(address, address, work.byteOffset, count);
        if (address === this.#stage.byteOffset) copyFrames(channels[index], start, this.#stage, 0, count);
      }
    }
  }

  /** Writes the gain for each frame of `key`, from 0 to 1, in place of applying it. */
  computeGains(key: readonly Float32Array[], gains: Float32Array, frames = gains.length): void {
    for (let start = 0; start < frames; start += MAX_BLOCK_FRAMES) {
      const count = Math.min(MAX_BLOCK_FRAMES, frames - start);
      this.#listen(key, start, count);
      copyFrames(gains, start, this.work, 0, count);
    }
  }

  /** Works on `work` in place, and sets `keyPeak`. */
  protected abstract levelsToGains(frames: number): void;

  #addressOf(channel: Float32Array, start: number, frames: number): number {
    if (isInKernelMemory(channel)) return channel.byteOffset + start * 4;
    copyFrames(this.#stage, 0, channel, start, frames);
    return this.#stage.byteOffset;
  }

  #listen(key: readonly Float32Array[], start: number, frames: number): void {
    if (key.length === 0) throw new WavedeskError('The key must have at least one channel.');
    checkBlock(key, start + frames, key.length);
    const work = this.work.byteOffset;
    let loudest = this.#addressOf(key[0], start, frames);
    if (key.length === 1 || loudest === this.#stage.byteOffset) {
      kernels().linkPeaks(work, loudest, loudest, frames);
      loudest = work;
    }
    for (let index = 1; index < key.length; index++) {
      kernels().linkPeaks(work, loudest, this.#addressOf(key[index], start, frames), frames);
      loudest = work;
    }
    this.levelsToGains(frames);
    this.#lastGain = this.work[frames - 1];
  }
}

/** The part of its distance that a smoother has left after each sample, for a time constant. */
export function feedbackOf(seconds: number, sampleRate: number): number {
  return Math.exp(-1 / (seconds * sampleRate));
}
