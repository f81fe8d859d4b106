import { WavedeskError } from '../../errors.ts';
import { withScratchMemory } from '../../kernels/memory.ts';
import { checkRange, checkSampleRate, checkWhole } from '../filters/checks.ts';
import { readPadded, seekable } from '../listening/held-audio.ts';
import { Random } from '../random.ts';
import { clamp, dbToGain } from '../units.ts';
import { GrainAligner } from './grain-aligner.ts';
import { OnsetFinder } from './onset-finder.ts';

export interface StretchOptions {
  sampleRate: number;
  /** The time from one grain to the next. The default is 0.03. */
  hopSeconds?: number;
  /** The share of each hop that crossfades. The default is 1. */
  crossfade?: number;
  /** How far a grain may move to get in phase with the last. The default is 0.015; 0 gives plain granulation. */
  searchSeconds?: number;
  /** How far a grain moves at random, which hides the repeats in a very long stretch. The default is 0. */
  jitterSeconds?: number;
  /** Plays each attack once and whole, at the cost of moving it slightly. The default is true. */
  keepAttacks?: boolean;
  gainDb?: number;
  seed?: number;
}

export interface TimeStretcherOptions extends StretchOptions {
  channelCount: number;
  inputFrames: number;
  outputFrames: number;
  /** Fills the start of each channel with the source from `startFrame`. It is asked only for frames that exist. */
  read(channels: readonly Float32Array[], startFrame: number, frames: number): void;
}

/** Attacks are kept only while that leaves the source within this many hops of where it should be. */
const MAX_DRIFT_HOPS = 3;

/**
 * Changes a sound's length and keeps its pitch and level. Each hop fades from the audio that would have come
 * next to a grain from where the source should be by now, moved to be in phase with it.
 */
export class TimeStretcher {
  readonly outputFrames: number;
  readonly #options: TimeStretcherOptions;
  readonly #hopFrames: number;
  readonly #searchFrames: number;
  readonly #jitterFrames: number;
  readonly #gain: number;
  readonly #fadeIn: Float64Array;
  readonly #hop: Float32Array[];
  readonly #aligner: GrainAligner;
  readonly #onsets: OnsetFinder | null;
  readonly #random: Random;
  #position = 0;
  /** The source frame that follows the last hop. */
  #nextFrame = 0;
  /** No grain starts before this, because an attack there has been played. */
  #earliestFrame = 0;

  constructor(options: TimeStretcherOptions) {
    const {
      hopSeconds = 0.03,
      crossfade = 1,
      searchSeconds = 0.015,
      jitterSeconds = 0,
      gainDb = 0,
    } = options;
    const sampleRate = checkSampleRate(options.sampleRate);
    const channelCount = checkWhole('channelCount', options.channelCount, 1, 1024);
    const inputFrames = checkWhole('inputFrames', options.inputFrames, 0, Number.MAX_SAFE_INTEGER);
    this.outputFrames = checkWhole('outputFrames', options.outputFrames, 0, Number.MAX_SAFE_INTEGER);
    this.#options = options;
    // A very short sound still needs room for several different grains.
    const hopFrames = Math.min(checkRange('hopSeconds', hopSeconds, 0.001, 2) * sampleRate, inputFrames / 4);
    this.#hopFrames = Math.max(1, Math.round(hopFrames));
    this.#searchFrames = Math.round(checkRange('searchSeconds', searchSeconds, 0, 0.2) * sampleRate);
    this.#jitterFrames = checkRange('jitterSeconds', jitterSeconds, 0, 2) * sampleRate;
    this.#gain = dbToGain(checkRange('gainDb', gainDb, -120, 48));
    const fadeFrames = Math.ceil(checkRange('crossfade', crossfade, 0, 1) * this.#hopFrames);
    this.#fadeIn = Float64Array.from(
      { length: fadeFrames },
      (_, frame) => Math.sin((Math.PI * (frame + 0.5)) / (2 * fadeFrames)) ** 2,
    );
    this.#hop = Array.from({ length: channelCount }, () => new Float32Array(this.#hopFrames));
    this.#aligner = new GrainAligner(sampleRate, channelCount, this.#hopFrames, 2 * this.#searchFrames);
    const onsetReach = (MAX_DRIFT_HOPS + 1) * this.#hopFrames + this.#searchFrames;
    this.#onsets =
      options.keepAttacks === false
        ? null
        : new OnsetFinder(sampleRate, channelCount, onsetReach, (channels, start, frames) =>
            readPadded(this.#options, channels, start, frames),
          );
    this.#random = new Random(options.seed);
  }

  /** Writes the next frames. Returns how many, which is fewer than asked only at the end. */
  read(channels: readonly Float32Array[], frames = channels[0].length): number {
    const total = Math.min(frames, this.outputFrames - this.#position);
    for (let done = 0; done < total;) {
      const offset = this.#position % this.#hopFrames;
      if (offset === 0) this.#makeHop(true);
      const count = Math.min(total - done, this.#hopFrames - offset);
      for (let index = 0; index < channels.length; index++) {
        const target = channels[index];
        const hop = this.#hop[index];
        for (let frame = 0; frame < count; frame++) target[done + frame] = hop[offset + frame] * this.#gain;
      }
      done += count;
      this.#position += count;
    }
    return total;
  }

  /** Passes over frames. Each grain's place follows from the last one's, so they all have to be found even so. */
  skip(frames: number): void {
    const hopFrames = this.#hopFrames;
    const end = Math.min(
      this.outputFrames,
      this.#position + checkWhole('frames', frames, 0, Number.MAX_SAFE_INTEGER),
    );
    while (this.#position < end) {
      const offset = this.#position % hopFrames;
      if (offset === 0) this.#makeHop(this.#position + hopFrames > end);
      this.#position = Math.min(end, this.#position + hopFrames - offset);
    }
  }

  #makeHop(isHeard: boolean): void {
    const { inputFrames } = this.#options;
    const hopFrames = this.#hopFrames;
    const search = this.#searchFrames;
    const nextFrame = this.#nextFrame;
    readPadded(this.#options, this.#hop, nextFrame, hopFrames);
    this.#nextFrame += hopFrames;
    if (this.#position === 0 || (inputFrames === this.outputFrames && this.#jitterFrames === 0)) return;

    // A grain is at full strength as its hop ends, so that is the moment to put in time.
    const endFrame = ((this.#position + hopFrames) * inputFrames) / this.outputFrames;
    const wanted = Math.round(endFrame - hopFrames + this.#jitterFrames * this.#random.nextBipolar());
    // A grain plays on into the next hop, and must not run off the end of the source meanwhile.
    let latest = Math.max(0, inputFrames - Math.min(2 * hopFrames, this.outputFrames - this.#position));
    if (this.#onsets !== null && Math.abs(wanted - nextFrame) <= MAX_DRIFT_HOPS * hopFrames) {
      const onset = this.#onsets.findFirst(nextFrame, Math.max(nextFrame, wanted + search) + hopFrames);
      if (onset < nextFrame + hopFrames && nextFrame <= latest) {
        this.#earliestFrame = onset + this.#onsets.attackFrames;
        return;
      }
      latest = Math.max(0, Math.min(latest, onset - hopFrames));
    }
    const earliest = Math.min(this.#earliestFrame, nextFrame, latest);
    const first = Math.max(earliest, Math.min(wanted - search, latest - 2 * search));
    this.#spliceFrom(first, Math.min(latest, first + 2 * search), wanted, isHeard);
  }

  #spliceFrom(firstFrame: number, lastFrame: number, wantedFrame: number, isHeard: boolean): void {
    const aligner = this.#aligner;
    const range = lastFrame - firstFrame;
    for (let index = 0; index < this.#hop.length; index++) aligner.reference[index].set(this.#hop[index]);
    readPadded(this.#options, aligner.candidates, firstFrame, range + this.#hopFrames);
    const offset = Math.round(
      aligner.bestOffset(this.#hopFrames, range, clamp(wantedFrame - firstFrame, 0, range)),
    );
    for (let index = 0; isHeard && index < this.#hop.length; index++) {
      this.#crossfade(this.#hop[index], aligner.candidates[index], offset);
    }
    this.#nextFrame = firstFrame + offset + this.#hopFrames;
  }

  /** The law lies between equal gain and equal power, according to how alike the two sides are. */
  #crossfade(hop: Float32Array, grain: Float32Array, offset: number): void {
    const fadeIn = this.#fadeIn;
    let shared = 0;
    let total = 1e-30;
    for (let frame = 0; frame < fadeIn.length; frame++) {
      shared += 2 * hop[frame] * grain[offset + frame];
      total += hop[frame] ** 2 + grain[offset + frame] ** 2;
    }
    const unlikeness = 1 - Math.max(0, shared / total);
    for (let frame = 0; frame < hop.length; frame++) {
      const mix = frame < fadeIn.length ? fadeIn[frame] : 1;
      const blend = hop[frame] + mix * (grain[offset + frame] - hop[frame]);
      hop[frame] = blend / Math.sqrt(1 - 2 * mix * (1 - mix) * unlikeness);
    }
  }
}

/** A whole sound made `factor` times as long, to the nearest frame. */
export function stretchTime(
  input: readonly Float32Array[],
  factor: number,
  options: StretchOptions,
): Float32Array[] {
  if (input.length === 0) throw new WavedeskError('There are no channels to stretch.');
  const inputFrames = input[0].length;
  const outputFrames = Math.round(inputFrames * checkRange('factor', factor, 0.001, 1000));
  const output = input.map(() => new Float32Array(outputFrames));
  withScratchMemory(() =>
    new TimeStretcher({
      ...options,
      ...seekable(input, options.sampleRate),
      outputFrames,
    }).read(output),
  );
  return output;
}
