import { Staging, type KernelProcessor } from '../../kernels/staging.ts';
import { checkBlock, checkChannelCount, checkRange, checkSampleRate } from '../filters/checks.ts';
import { RecentAudio, type HeldAudio } from '../listening/held-audio.ts';
import { MAX_BLOCK_FRAMES } from '../ramp.ts';
import { semitonesToRatio } from '../units.ts';
import { AttackWarp } from './attack-warp.ts';
import { MAX_SEMITONES } from './limits.ts';
import { READ_REACH_FRAMES, StreamReader } from './stream-reader.ts';
import type { PitchOptions } from './studio-stretcher.ts';
import { Vocoder, hopFramesAt } from './vocoder.ts';

/** The longest window is left out, since it would add 43 ms of latency. */
const REACH_HOPS = 8;
/** More than the latency, and all that is read before the frame that is heard. */
const KEPT_SECONDS = 0.5;

export interface TransposerOptions extends PitchOptions {
  sampleRate: number;
  channelCount: number;
  /** The most that `semitones` will be, either way. Less shortens the latency. The default is 24. */
  maxSemitones?: number;
  /** Plays each attack whole and on time, for about 50 ms more latency. The default is true. */
  keepAttacks?: boolean;
  /** Called about every 5 ms, with the frame of the input that is about to be heard. It may call `set`. */
  beforeHop?(input: HeldAudio, frame: number): void;
}

/** Transposes a stream, with the vocoder that stretches clips. Nothing here allocates as it runs. */
export class Transposer implements KernelProcessor {
  readonly latencyFrames: number;
  readonly #input: RecentAudio;
  readonly #maxSemitones: number;
  readonly #warp: AttackWarp | null;
  readonly #vocoder: Vocoder;
  readonly #reader: StreamReader;
  readonly #staging: Staging;
  readonly #beforeHop: TransposerOptions['beforeHop'];

  constructor(options: TransposerOptions) {
    const { maxSemitones = MAX_SEMITONES, keepAttacks = true } = options;
    const sampleRate = checkSampleRate(options.sampleRate);
    const channelCount = checkChannelCount(options.channelCount);
    const hopFrames = hopFramesAt(sampleRate);
    const keptFrames = Math.max(Math.ceil(KEPT_SECONDS * sampleRate), 64 * hopFrames) + MAX_BLOCK_FRAMES;
    this.#maxSemitones = checkRange('maxSemitones', maxSemitones, 0, MAX_SEMITONES);
    this.#input = new RecentAudio(channelCount, keptFrames);
    this.#warp = keepAttacks ? new AttackWarp(this.#input, sampleRate) : null;
    this.#vocoder = new Vocoder(this.#input, sampleRate, REACH_HOPS);
    this.#reader = new StreamReader(this.#vocoder.stream);
    this.#beforeHop = options.beforeHop;
    this.#staging = new Staging(channelCount);
    const slowest = semitonesToRatio(-maxSemitones);
    // The vocoder works ahead of the reader, and reads ahead of where it works.
    this.latencyFrames =
      Math.ceil((hopFrames + READ_REACH_FRAMES + 1) / slowest) +
      Math.max(
        REACH_HOPS * hopFrames + (this.#warp?.greatestBendFrames ?? 0) + 1,
        this.#warp?.lookAheadFrames ?? 0,
      );
    this.set(options.semitones ?? 0, options.keepFormants ?? false);
    this.reset();
  }

  set(semitones: number, keepFormants: boolean): void {
    const ratio = semitonesToRatio(
      checkRange('semitones', semitones, -this.#maxSemitones, this.#maxSemitones),
    );
    this.#vocoder.pitchRatio = ratio;
    this.#vocoder.keepsFormants = keepFormants;
    this.#reader.setRate(ratio);
  }

  reset(): void {
    this.#input.reset();
    this.#warp?.restart(-this.latencyFrames);
    this.#vocoder.restart(0);
    this.#reader.locate(0, this.#vocoder.pitchRatio);
  }

  /** Works in place. */
  process(channels: readonly Float32Array[], frames = channels[0].length): void {
    checkBlock(channels, frames, this.#input.channels.length);
    this.#staging.run(this, channels, frames);
  }

  processInKernelMemory(channels: readonly Float32Array[], frames: number): void {
    const vocoder = this.#vocoder;
    const reader = this.#reader;
    const warp = this.#warp;
    const heardFrame = this.#input.endFrame - this.latencyFrames;
    this.#input.append(channels, frames);
    for (let done = 0; (done += reader.read(channels, done, frames - done)) < frames;) {
      this.#beforeHop?.(this.#input, heardFrame + done + vocoder.hopFrames / 2);
      const mappedFrame = heardFrame + done + (vocoder.nextCentre - reader.position) / vocoder.pitchRatio;
      if (warp === null) vocoder.step(mappedFrame, Infinity);
      else vocoder.step(warp.bend(mappedFrame, vocoder.pitchRatio), warp.attackFrame);
    }
  }
}
