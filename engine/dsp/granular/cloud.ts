import type { TempoMap } from '../../tempo/tempo-map.ts';
import { Random } from '../random.ts';
import { semitonesToRatio } from '../units.ts';
import { GrainMixer } from './grain-mixer.ts';
import { CELL_FRAMES } from './grain-recorder.ts';
import type { GrainSource } from './grain-source.ts';
import type { GrainWindow } from './grain-windows.ts';

export const MAX_GRAIN_SECONDS = 2;
export const MAX_SPRAY_SECONDS = 2;
export const MAX_CLOUD_GRAINS = 64;
export const MAX_SCATTER_SEMITONES = 12;
/** A fast grain is shortened, so that it covers no more of the source than this. */
export const MAX_SPAN_SECONDS = 4;
/** The density is held to this many grains at once, which leaves room for chance. */
const MAX_OVERLAP = 48;

export interface CloudSettings {
  readonly grainSize: number;
  readonly density: number;
  readonly semitones: number;
  /** How far each grain's pitch may stray, either way. */
  readonly pitchScatter: number;
  readonly spray: number;
  readonly jitter: number;
  readonly reverse: number;
  readonly spread: number;
  readonly seed: number;
}

export interface CloudOptions {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly window: GrainWindow;
  /** The semitones within an octave to which the scatter of pitch is held. They include 0. */
  readonly scale?: readonly number[];
  /** Starts a grain every so many quarter notes, in place of the density. */
  readonly gridBeats?: number;
  /** Keeps the output under the peaks of what the grains read, at the cost of `latencyFrames`. */
  readonly holdsPeaks?: boolean;
}

export type BeatMap = Pick<TempoMap, 'beatAt' | 'frameAt'>;

/**
 * Decides when grains start and what each is like; a subclass says where it reads. A grain takes its settings as it
 * starts and keeps them, so changes never click. Its time and its dice depend on the timeline alone, so playback from
 * any point joins the same cloud.
 */
export abstract class Cloud<Settings extends CloudSettings> {
  readonly mixer: GrainMixer;
  /** Needed only with `gridBeats`. */
  tempo: BeatMap | null = null;
  /** Change it with `update`. */
  settings: Settings;
  protected readonly sampleRate: number;
  /** The grain that is about to start. Its rate is negative if it is reversed, and `spray` is from 0 to 1. */
  protected readonly grain = { rate: 1, lengthFrames: 1, spanFrames: 1, pan: 0, spray: 0 };
  protected slotFrames = 1;
  readonly #random = new Random();
  readonly #gridBeats: number;
  /** The intervals that a scale allows, nearest first. */
  readonly #intervals: number[] = [];
  /** Negative until a grain has been planned. */
  #framesToGrain = -1;

  constructor(source: GrainSource, options: CloudOptions, settings: Settings) {
    const { sampleRate, channelCount, window, scale = [], gridBeats = 0, holdsPeaks } = options;
    this.mixer = new GrainMixer(source, {
      sampleRate,
      outputCount: channelCount,
      maxGrains: MAX_CLOUD_GRAINS,
      window,
      fullWeight: 1,
      holdsPeaks,
    });
    for (let interval = -MAX_SCATTER_SEMITONES; interval <= MAX_SCATTER_SEMITONES; interval++)
      if (scale.includes((interval + 12) % 12)) this.#intervals.push(interval);
    this.#intervals.sort((first, second) => Math.abs(first) - Math.abs(second));
    this.#gridBeats = gridBeats;
    this.sampleRate = sampleRate;
    this.settings = settings;
    this.update(settings);
  }

  /** Where `grain` starts to read, or NaN to leave it out. */
  protected abstract placeGrain(now: number): number;

  /** Comes before anything else at `now`. */
  protected abstract begin(now: number, startsCell: boolean): void;

  /** Is offered the audio that the grains are about to replace. */
  protected take?(channels: readonly Float32Array[], start: number, frames: number): void;

  update(settings: Settings): void {
    this.settings = settings;
    const lengthFrames = this.lengthFramesAt(semitonesToRatio(settings.semitones));
    this.slotFrames = Math.ceil(Math.max(this.sampleRate / settings.density, lengthFrames / MAX_OVERLAP));
    if (this.#gridBeats === 0 && this.#framesToGrain > 2 * this.slotFrames) this.replan();
  }

  /** Follows a jump of the timeline. */
  replan(): void {
    this.#framesToGrain = -1;
  }

  reset(): void {
    this.mixer.reset();
    this.replan();
  }

  /** Replaces channels in kernel memory with grains. */
  process(channels: readonly Float32Array[], frames: number, timelineFrame: number): void {
    for (let start = 0; start < frames;) {
      const now = timelineFrame + start;
      const intoCell = now - Math.floor(now / CELL_FRAMES) * CELL_FRAMES;
      this.begin(now, intoCell === 0);
      if (intoCell === 0) this.mixer.guard?.endCell();
      if (this.#framesToGrain < 0) this.#plan(now, 0);
      if (this.#framesToGrain === 0) {
        this.#startGrain(now);
        this.#plan(now, 1);
      }
      const count = Math.min(frames - start, CELL_FRAMES - intoCell, this.#framesToGrain);
      this.take?.(channels, start, count);
      this.mixer.render(channels, start, count);
      this.#framesToGrain -= count;
      start += count;
    }
  }

  protected lengthFramesAt(rate: number): number {
    return Math.ceil(Math.min(this.settings.grainSize, MAX_SPAN_SECONDS / rate) * this.sampleRate);
  }

  #frameOfSlot(slot: number): number {
    if (this.#gridBeats === 0 || this.tempo === null) return slot * this.slotFrames;
    return Math.round(this.tempo.frameAt(slot * this.#gridBeats));
  }

  #slotAt(frame: number): number {
    if (this.#gridBeats === 0 || this.tempo === null) return Math.floor(frame / this.slotFrames);
    // A slot's first frame may have been rounded down.
    const slot = Math.floor(this.tempo.beatAt(frame) / this.#gridBeats);
    return this.#frameOfSlot(slot + 1) <= frame ? slot + 1 : slot;
  }

  /** The timeline is cut into slots of one grain each. Finds the first grain from `slotsAhead` of now. */
  #plan(now: number, slotsAhead: number): void {
    let slot = this.#slotAt(now) + slotsAhead;
    do {
      this.#random.reseed(~this.settings.seed, slot);
      const first = this.#frameOfSlot(slot);
      const frames = this.#frameOfSlot(++slot) - first;
      this.#framesToGrain = first + Math.floor(this.settings.jitter * this.#random.next() * frames) - now;
    } while (this.#framesToGrain < 0);
  }

  #startGrain(now: number): void {
    const { seed, reverse, spread, semitones } = this.settings;
    const { grain } = this;
    const random = this.#random;
    random.reseed(seed, now);
    const isReversed = random.next() < reverse;
    grain.pan = spread * random.nextBipolar();
    grain.spray = random.next();
    const rate = semitonesToRatio(semitones + this.#strayingSemitones());
    grain.rate = isReversed ? -rate : rate;
    grain.lengthFrames = this.lengthFramesAt(rate);
    grain.spanFrames = Math.ceil(grain.lengthFrames * rate);
    const startFrame = this.placeGrain(now);
    if (!Number.isNaN(startFrame)) this.mixer.start(startFrame, grain.rate, grain.lengthFrames, grain.pan);
  }

  #strayingSemitones(): number {
    const { pitchScatter } = this.settings;
    const intervals = this.#intervals;
    if (intervals.length === 0) return pitchScatter * this.#random.nextBipolar();
    let count = 1;
    while (count < intervals.length && Math.abs(intervals[count]) <= pitchScatter) count++;
    return intervals[Math.floor(count * this.#random.next())];
  }
}
