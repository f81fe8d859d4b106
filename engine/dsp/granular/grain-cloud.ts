import { Random } from '../random.ts';
import { semitonesToRatio } from '../units.ts';
import { FROZEN_SPRAY_SECONDS, FreezeCatcher } from './freeze-catcher.ts';
import { GrainAligner } from './grain-aligner.ts';
import { GrainMixer } from './grain-mixer.ts';
import { CELL_FRAMES, GrainRecorder } from './grain-recorder.ts';
import type { GrainWindow } from './grain-windows.ts';
import { SINC_REACH_FRAMES } from './sinc-tables.ts';

export const MAX_GRAIN_SECONDS = 2;
export const MAX_SPRAY_SECONDS = 2;
export const MAX_CLOUD_GRAINS = 64;
/** The density is held to this many grains at once, which leaves room for chance. */
const MAX_OVERLAP = 48;
/** A fast grain is shortened, so that it covers no more of the source than this. */
const MAX_SPAN_SECONDS = 4;
/** How far a frozen grain may move to get in phase with the last, which steadies the drone. */
const ALIGNMENT_SECONDS = 0.02;

export interface CloudSettings {
  readonly grainSize: number;
  readonly density: number;
  readonly semitones: number;
  readonly spray: number;
  readonly jitter: number;
  readonly reverse: number;
  readonly spread: number;
  readonly freeze: boolean;
  readonly seed: number;
}

/** How far behind the input a grain can be. */
export function cloudReachSeconds({ grainSize, semitones, spray, freeze }: CloudSettings): number {
  const span = Math.min(grainSize * semitonesToRatio(semitones), MAX_SPAN_SECONDS);
  return grainSize + span + Math.max(spray, freeze ? FROZEN_SPRAY_SECONDS : 0);
}

/**
 * Scatters grains of a live input. A grain takes its settings as it starts and keeps them, so changes never
 * click. Its time and its dice depend on the timeline alone, so playback from any point joins the same cloud.
 */
export class GrainCloud {
  readonly recorder: GrainRecorder;
  readonly mixer: GrainMixer;
  readonly #sampleRate: number;
  readonly #catcher: FreezeCatcher;
  readonly #aligner: GrainAligner;
  readonly #maxSearchFrames: number;
  readonly #random = new Random();
  #settings: CloudSettings;
  #rate = 1;
  #lengthFrames = 1;
  #spanFrames = 1;
  #slotFrames = 1;
  /** Negative until a grain has been planned. */
  #framesToGrain = -1;
  /** Recording goes on to here after a freeze, for the grains that are still following the input. */
  #lastNeededFrame = 0;

  constructor(sampleRate: number, channelCount: number, window: GrainWindow, settings: CloudSettings) {
    // Grains that began before a freeze, and then those that outlast it, each let the recording run on.
    const seconds = MAX_SPRAY_SECONDS + MAX_SPAN_SECONDS + 2 * (MAX_GRAIN_SECONDS + 2 * ALIGNMENT_SECONDS);
    this.recorder = new GrainRecorder(sampleRate, channelCount, seconds);
    this.mixer = new GrainMixer(this.recorder.source, {
      sampleRate,
      outputCount: channelCount,
      maxGrains: MAX_CLOUD_GRAINS,
      window,
      fullWeight: 1,
    });
    this.#catcher = new FreezeCatcher(this.recorder, sampleRate);
    const search = (this.#maxSearchFrames = Math.ceil(ALIGNMENT_SECONDS * sampleRate));
    this.#aligner = new GrainAligner(sampleRate, channelCount, 2 * search, 2 * search);
    this.#sampleRate = sampleRate;
    this.#settings = settings;
    this.update(settings);
  }

  get isFrozen(): boolean {
    return this.#catcher.isHolding;
  }

  /** The end of the audio that new grains are drawn from. */
  get newestFrame(): number {
    return this.isFrozen ? this.#catcher.endFrame : this.recorder.headFrame;
  }

  update(settings: CloudSettings): void {
    this.#settings = settings;
    this.#rate = semitonesToRatio(settings.semitones);
    const seconds = Math.min(settings.grainSize, MAX_SPAN_SECONDS / this.#rate);
    this.#lengthFrames = Math.ceil(seconds * this.#sampleRate);
    this.#spanFrames = Math.ceil(this.#lengthFrames * this.#rate);
    this.#slotFrames = Math.ceil(
      Math.max(this.#sampleRate / settings.density, this.#lengthFrames / MAX_OVERLAP),
    );
    if (this.#framesToGrain > 2 * this.#slotFrames) this.#framesToGrain = -1;
  }

  reset(): void {
    this.recorder.reset();
    this.mixer.reset();
    this.#framesToGrain = -1;
    this.#catcher.release();
    this.#lastNeededFrame = 0;
  }

  /** Replaces channels in kernel memory with their grains. */
  process(channels: readonly Float32Array[], frames: number, timelineFrame: number): void {
    for (let start = 0; start < frames;) {
      const now = timelineFrame + start;
      const intoCell = now - Math.floor(now / CELL_FRAMES) * CELL_FRAMES;
      if (intoCell === 0) this.#followFreeze();
      if (this.#framesToGrain < 0) this.#plan(now, 0);
      if (this.#framesToGrain === 0) {
        this.#startGrain(now);
        this.#plan(now, 1);
      }
      const count = Math.min(frames - start, CELL_FRAMES - intoCell, this.#framesToGrain);
      this.recorder.write(channels, start, count);
      this.mixer.render(channels, start, count);
      this.#framesToGrain -= count;
      start += count;
    }
  }

  /** The timeline is cut into slots of one grain each. Finds the first grain from `slotsAhead` of now. */
  #plan(now: number, slotsAhead: number): void {
    let slot = Math.floor(now / this.#slotFrames) + slotsAhead;
    do {
      this.#random.reseed(~this.#settings.seed, slot);
      const lateness = Math.floor(this.#settings.jitter * this.#random.next() * this.#slotFrames);
      this.#framesToGrain = slot++ * this.#slotFrames + lateness - now;
    } while (this.#framesToGrain < 0);
  }

  /** How far back the end of a grain may lie. */
  #scatterFrames(): number {
    const spray = this.#settings.spray * this.#sampleRate;
    if (!this.isFrozen) return spray;
    const { soundFrames, steadyFrames } = this.#catcher;
    const steady = Math.min(steadyFrames - this.#spanFrames, FROZEN_SPRAY_SECONDS * this.#sampleRate);
    return Math.max(0, steady, Math.min(spray, soundFrames - this.#spanFrames));
  }

  #followFreeze(): void {
    const recorder = this.recorder;
    recorder.endCell();
    if (this.#settings.freeze) this.#catcher.seek(this.#spanFrames);
    else this.#catcher.release();
    recorder.setRecording(!this.isFrozen || recorder.headFrame < this.#lastNeededFrame);
  }

  #startGrain(now: number): void {
    const { seed, reverse, spread } = this.#settings;
    const random = this.#random;
    const span = this.#spanFrames;
    random.reseed(seed, now);
    const isReversed = random.next() < reverse;
    const pan = spread * random.nextBipolar();
    const scatter = this.#scatterFrames();
    // A forward grain may end in audio that will have arrived by then.
    const arriving = this.isFrozen || isReversed ? 0 : Math.min(span, this.#lengthFrames);
    const endFrame = this.newestFrame + arriving - SINC_REACH_FRAMES - Math.floor(scatter * random.next());
    this.#lastNeededFrame = Math.max(this.#lastNeededFrame, endFrame + SINC_REACH_FRAMES);
    const rate = isReversed ? -this.#rate : this.#rate;
    const startFrame = isReversed ? endFrame : endFrame - span;
    this.mixer.start(
      this.isFrozen ? this.#align(startFrame, rate) : startFrame,
      rate,
      this.#lengthFrames,
      pan,
    );
  }

  /** Moves a frozen grain back until it is in phase with the latest that plays in its direction. */
  #align(startFrame: number, rate: number): number {
    const { grains, activeCount } = this.mixer;
    // Dense grains get a shorter search, which bounds the work in each second.
    const search = Math.min(this.#maxSearchFrames, this.#slotFrames);
    for (let index = activeCount - 1; index >= 0; index--) {
      if (grains[index].rate !== rate) continue;
      const { source } = this.recorder;
      const lead = rate < 0 ? 2 * search : 0;
      return this.#aligner.alignIn(
        source,
        grains[index].position,
        startFrame - search - 1,
        search,
        2 * search,
        lead,
      );
    }
    return startFrame;
  }
}
