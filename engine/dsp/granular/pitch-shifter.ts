import { Staging, type KernelProcessor } from '../../kernels/staging.ts';
import { checkBlock, checkRange, checkSampleRate, checkWhole } from '../filters/checks.ts';
import { MAX_BLOCK_FRAMES } from '../ramp.ts';
import { Random } from '../random.ts';
import { clamp, dbToGain, semitonesToRatio } from '../units.ts';
import { GrainAligner } from './grain-aligner.ts';
import { GrainMixer } from './grain-mixer.ts';
import { GrainSource } from './grain-source.ts';
import type { GrainWindow } from './grain-windows.ts';
import { SINC_REACH_FRAMES } from './sinc-tables.ts';

export const MAX_TIME_DISPERSION_SECONDS = 1;
const MAX_SEARCH_SECONDS = 0.02;
const MAX_RATE = 8;

export interface PitchShiftSettings {
  /** From -36 to 36. */
  semitones?: number;
  /** How far each grain's pitch strays at random, in semitones either way. */
  pitchDispersion?: number;
  /** The most that each grain is delayed at random, in seconds. */
  timeDispersion?: number;
  gainDb?: number;
}

export interface PitchShifterOptions extends PitchShiftSettings {
  sampleRate: number;
  channelCount: number;
  /** The default is 0.08. Longer grains suit chords, and shorter ones drums. */
  grainSeconds?: number;
  /** How many grains sound at once. The default is 2. */
  overlap?: number;
  window?: GrainWindow;
  seed?: number;
}

/**
 * Transposes a stream with overlapping grains. Each starts in phase with the one before, so that a tone comes
 * out at its exact new frequency, and its middle is `latencyFrames` behind the input at any pitch.
 */
export class PitchShifter implements KernelProcessor {
  readonly latencyFrames: number;
  readonly #sampleRate: number;
  readonly #grainFrames: number;
  readonly #searchFrames: number;
  readonly #overlap: number;
  readonly #seed: number;
  readonly #source: GrainSource;
  readonly #mixer: GrainMixer;
  readonly #aligner: GrainAligner;
  readonly #staging: Staging;
  readonly #random = new Random();
  #semitones = 0;
  #pitchDispersion = 0;
  #timeDispersion = 0;
  #gainDb = 0;
  #headFrame = 0;
  #framesToGrain = 0;

  constructor(options: PitchShifterOptions) {
    const { grainSeconds = 0.08, overlap = 2, window = 'hann', seed = 1 } = options;
    const sampleRate = (this.#sampleRate = checkSampleRate(options.sampleRate));
    const channelCount = checkWhole('channelCount', options.channelCount, 1, 64);
    this.#overlap = checkWhole('overlap', overlap, 2, 16);
    this.#seed = seed;
    this.#grainFrames = 2 * Math.ceil((checkRange('grainSeconds', grainSeconds, 0.002, 2) * sampleRate) / 2);
    const search = (this.#searchFrames = Math.ceil(
      Math.min(grainSeconds / 5, MAX_SEARCH_SECONDS) * sampleRate,
    ));
    this.latencyFrames = this.#grainFrames / 2 + search + SINC_REACH_FRAMES;
    const dispersionFrames = Math.ceil(MAX_TIME_DISPERSION_SECONDS * sampleRate);
    this.#source = new GrainSource(
      channelCount,
      3 * this.latencyFrames + dispersionFrames + MAX_BLOCK_FRAMES,
    );
    this.#mixer = new GrainMixer(this.#source, {
      sampleRate,
      outputCount: channelCount,
      // Long grains from before a leap upwards overlap the short ones after it.
      maxGrains: overlap * MAX_RATE + 1,
      window,
      fullWeight: 0.01,
    });
    this.#aligner = new GrainAligner(sampleRate, channelCount, 2 * search, 2 * search);
    this.#staging = new Staging(channelCount);
    this.set(options);
    this.reset();
  }

  /** Grains that start from now on take these settings. */
  set({
    semitones = this.#semitones,
    pitchDispersion = this.#pitchDispersion,
    timeDispersion = this.#timeDispersion,
    gainDb = this.#gainDb,
  }: PitchShiftSettings): void {
    this.#semitones = checkRange('semitones', semitones, -36, 36);
    this.#pitchDispersion = checkRange('pitchDispersion', pitchDispersion, 0, 24);
    this.#timeDispersion = checkRange('timeDispersion', timeDispersion, 0, MAX_TIME_DISPERSION_SECONDS);
    this.#gainDb = checkRange('gainDb', gainDb, -120, 48);
  }

  reset(): void {
    this.#source.clear(this.#headFrame);
    this.#mixer.reset();
    this.#random.reseed(this.#seed);
    this.#headFrame = this.#framesToGrain = 0;
  }

  process(channels: readonly Float32Array[], frames = channels[0].length): void {
    checkBlock(channels, frames, this.#source.channels.length);
    this.#staging.run(this, channels, frames);
  }

  processInKernelMemory(channels: readonly Float32Array[], frames: number): void {
    for (let start = 0; start < frames;) {
      if (this.#framesToGrain === 0) this.#startGrain();
      const count = Math.min(frames - start, this.#framesToGrain);
      this.#source.write(this.#headFrame, channels, start, count);
      this.#mixer.render(channels, start, count);
      this.#headFrame += count;
      this.#framesToGrain -= count;
      start += count;
    }
  }

  #startGrain(): void {
    const mixer = this.#mixer;
    const semitones = this.#semitones + this.#pitchDispersion * this.#random.nextBipolar();
    const rate = clamp(semitonesToRatio(semitones), 1 / MAX_RATE, MAX_RATE);
    const delay = Math.round(this.#timeDispersion * this.#sampleRate * this.#random.next());
    // Above an octave, a whole grain would overtake the input.
    const lengthFrames = Math.max(2, Math.floor(this.#grainFrames / Math.max(1, rate - 1)));
    let startFrame = this.#headFrame - this.latencyFrames - delay - ((rate - 1) * lengthFrames) / 2;
    if (mixer.activeCount > 0 && (rate !== 1 || delay > 0)) {
      const search = this.#searchFrames;
      const previous = mixer.grains[mixer.activeCount - 1].position;
      const arrivedFrames = Math.floor(this.#headFrame - Math.max(previous, startFrame + search + 1));
      const lead = Math.max(0, 2 * search - arrivedFrames);
      startFrame = this.#aligner.alignIn(this.#source, previous, startFrame, search, 2 * search, lead);
    }
    mixer.start(startFrame, rate, lengthFrames, 0, dbToGain(this.#gainDb));
    this.#framesToGrain = Math.ceil(lengthFrames / this.#overlap);
  }
}
