import { WavedeskError } from '../../errors.ts';
import { allocateChannels, withScratchMemory } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { checkBlock, checkChannelCount, checkRange, checkSampleRate, checkWhole } from '../filters/checks.ts';
import { FetchedAudio, seekable, type SeekableAudio } from '../listening/held-audio.ts';
import { semitonesToRatio } from '../units.ts';
import { AttackWarp } from './attack-warp.ts';
import { MAX_SEMITONES } from './limits.ts';
import { READ_REACH_FRAMES, StreamReader } from './stream-reader.ts';
import { TimeMap } from './time-map.ts';
import { CHOICE_HOPS, Vocoder, hopFramesAt } from './vocoder.ts';

const REACH_HOPS = 16;
/**
 * The last hops of every lap forget the past, so a seek need go no further back than that. A partial has at most
 * half a cycle to make up in those 4 s, which detunes it by 0.13 Hz. A lap is about 22 s.
 */
const LAP_HOPS = 4096;
const FORGETTING_HOPS = 768;
const BLOCK_FRAMES = 1024;

export interface PitchOptions {
  /** The default is 0. */
  semitones?: number;
  /** Leaves the resonances of a voice or an instrument where they were. The default is false. */
  keepFormants?: boolean;
}

export interface StudioStretcherOptions extends SeekableAudio, PitchOptions {
  timeMap: TimeMap;
}

/**
 * Plays a sound along a time map, at any pitch, in bounded memory. Each frame of the result is the same wherever
 * reading began, so a part can be made without the whole.
 */
export class StudioStretcher {
  readonly outputFrames: number;
  readonly #timeMap: TimeMap;
  readonly #warp: AttackWarp;
  readonly #vocoder: Vocoder;
  readonly #reader: StreamReader;
  readonly #block: Float32Array[];
  #position = 0;

  constructor(options: StudioStretcherOptions) {
    const { timeMap, semitones = 0, keepFormants = false } = options;
    const sampleRate = checkSampleRate(options.sampleRate);
    const inputFrames = checkWhole('inputFrames', options.inputFrames, 0, Number.MAX_SAFE_INTEGER);
    this.#block = allocateChannels(checkChannelCount(options.channelCount), BLOCK_FRAMES);
    const audio = new FetchedAudio(options, 4 * REACH_HOPS * hopFramesAt(sampleRate));
    this.outputFrames = Math.round(timeMap.outputAt(inputFrames));
    this.#timeMap = timeMap;
    this.#warp = new AttackWarp(audio, sampleRate, inputFrames);
    this.#vocoder = new Vocoder(audio, sampleRate, REACH_HOPS);
    this.#vocoder.pitchRatio = semitonesToRatio(
      checkRange('semitones', semitones, -MAX_SEMITONES, MAX_SEMITONES),
    );
    this.#vocoder.keepsFormants = keepFormants;
    this.#reader = new StreamReader(this.#vocoder.stream);
    this.#restart(-CHOICE_HOPS);
    this.#reader.locate(0, this.#vocoder.pitchRatio);
  }

  /** Makes `outputFrame` the next to be read. That read first works through as much as a lap. */
  seek(outputFrame: number): void {
    const { hopFrames, pitchRatio, nextCentre } = this.#vocoder;
    checkWhole('outputFrame', outputFrame, 0, this.outputFrames);
    const lap = Math.floor((outputFrame * pitchRatio - READ_REACH_FRAMES) / hopFrames / LAP_HOPS);
    const hop = lap > 0 ? lap * LAP_HOPS - FORGETTING_HOPS : -CHOICE_HOPS;
    if (outputFrame < this.#position || hop * hopFrames > nextCentre) this.#restart(hop);
    this.#reader.locate((this.#position = outputFrame), pitchRatio);
  }

  /** Writes the next frames. Returns how many, which is fewer than asked only at the end. */
  read(channels: readonly Float32Array[], frames = channels[0].length): number {
    const block = this.#block;
    checkBlock(channels, frames, block.length);
    const total = Math.min(frames, this.outputFrames - this.#position);
    for (let done = 0; done < total;) {
      const count = this.#reader.read(block, 0, Math.min(BLOCK_FRAMES, total - done));
      if (count === 0) this.#step();
      for (let index = 0; index < block.length; index++)
        copyFrames(channels[index], done, block[index], 0, count);
      done += count;
    }
    this.#position += total;
    return total;
  }

  #restart(hop: number): void {
    const vocoder = this.#vocoder;
    vocoder.restart(hop);
    this.#warp.restart(this.#timeMap.inputAt(vocoder.nextCentre / vocoder.pitchRatio));
  }

  #step(): void {
    const vocoder = this.#vocoder;
    const { nextCentre, hopFrames, pitchRatio } = vocoder;
    if ((nextCentre / hopFrames + FORGETTING_HOPS) % LAP_HOPS === 0) vocoder.forgetOver(FORGETTING_HOPS);
    const outputFrame = nextCentre / pitchRatio;
    const factor = this.#timeMap.factorAt(outputFrame) * pitchRatio;
    vocoder.step(this.#warp.bend(this.#timeMap.inputAt(outputFrame), factor), this.#warp.attackFrame);
  }
}

/** A whole sound, made `timing` times as long or played along a time map, and transposed. */
export function stretchStudio(
  input: readonly Float32Array[],
  timing: number | TimeMap,
  { sampleRate, ...pitch }: PitchOptions & { sampleRate: number },
): Float32Array[] {
  if (input.length === 0) throw new WavedeskError('There are no channels to stretch.');
  const timeMap =
    timing instanceof TimeMap ? timing : TimeMap.steady(checkRange('factor', timing, 0.001, 1000));
  return withScratchMemory(() => {
    const stretcher = new StudioStretcher({ ...seekable(input, sampleRate), ...pitch, timeMap });
    const output = input.map(() => new Float32Array(stretcher.outputFrames));
    stretcher.read(output);
    return output;
  });
}
