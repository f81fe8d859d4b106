import { allocateFloat32 } from '../../kernels/memory.ts';
import { BiquadCascade } from '../filters/cascade.ts';
import { designBiquad, type FilterShape } from '../filters/design.ts';
import { passThroughSection } from '../filters/section.ts';
import { CONTROL_FRAMES, MAX_BLOCK_FRAMES, framesToNextControl } from '../ramp.ts';
import { Compressor } from './compressor.ts';
import { KeyFilter } from './key-filter.ts';

export const DYNAMIC_BAND_MODES = ['bell', 'lowshelf', 'highshelf'] as const;
export type DynamicBandMode = (typeof DYNAMIC_BAND_MODES)[number];

/** A band listens to what it acts on. */
const KEY_MODES = { bell: 'bandpass', lowshelf: 'lowpass', highshelf: 'highpass' } as const;
const KNEE_DB = 6;
const SWITCH_SECONDS = 0.01;
/** The gain moves in steps that nobody can hear, so that a steady band is not designed again. */
const STEPS_PER_DB = 100;

export interface DynamicBandSettings {
  isOn: boolean;
  frequencyHz: number;
  q: number;
  /** The gain at rest. */
  gainDb: number;
  thresholdDb: number;
  ratio: number;
  /** The furthest that the gain moves while the band is over its threshold: down if negative. */
  rangeDb: number;
  attackSeconds: number;
  releaseSeconds: number;
}

/** A bell or a shelf whose gain follows the level in its own part of the spectrum, as a compressor's would. */
export class DynamicBand {
  /** Change these, then call `update`. */
  readonly settings: DynamicBandSettings & { kneeDb: number } = {
    isOn: true,
    frequencyHz: 1000,
    q: Math.SQRT1_2,
    gainDb: 0,
    thresholdDb: 0,
    ratio: 4,
    rangeDb: 0,
    attackSeconds: 0.01,
    releaseSeconds: 0.1,
    kneeDb: KNEE_DB,
  };
  /** How far the gain has moved from its rest. */
  movementDb = 0;
  readonly #sampleRate: number;
  readonly #keyFilter: KeyFilter;
  readonly #detector: Compressor;
  readonly #filter: BiquadCascade;
  readonly #section = passThroughSection();
  readonly #shape: Required<FilterShape>;
  readonly #keyShape: Required<FilterShape>;
  readonly #gains = allocateFloat32(MAX_BLOCK_FRAMES);
  /** The detector's gain at the last frame of the block before. */
  #lastGain = 1;
  /** From 0, off, to 1. */
  #presence = 1;
  #isStale = true;

  constructor(mode: DynamicBandMode, sampleRate: number, channelCount: number) {
    this.#sampleRate = sampleRate;
    this.#keyFilter = new KeyFilter(sampleRate, 1);
    this.#detector = new Compressor({ sampleRate });
    this.#filter = new BiquadCascade({ channelCount, sections: [this.#section] });
    this.#shape = { mode, frequencyHz: 1000, q: Math.SQRT1_2, gainDb: 0 };
    this.#keyShape = { ...this.#shape, mode: KEY_MODES[mode] };
  }

  /** The level that the band has heard in the latest block. */
  get inputDb(): number {
    return this.#detector.inputDb;
  }

  update(): void {
    const { frequencyHz, q } = this.settings;
    this.#shape.frequencyHz = this.#keyShape.frequencyHz = frequencyHz;
    this.#shape.q = q;
    if (this.#shape.mode === 'bell') this.#keyShape.q = q;
    this.#keyFilter.set(0, this.#keyShape);
    this.#detector.set(this.settings);
    // A band that is off stops listening at the end of some block, and where that was must not matter.
    if (this.#presence === 0) this.#forget();
    this.#isStale = true;
  }

  reset(): void {
    this.#forget();
    this.#presence = Number(this.settings.isOn);
    this.#isStale = true;
    this.#steer();
    this.#filter.reset();
  }

  /** Hears a block of the key. Every band should hear it before any has changed it. */
  listen(key: readonly Float32Array[], frames: number): void {
    if (this.settings.isOn || this.#presence > 0)
      this.#detector.computeGains(this.#keyFilter.process(key, frames), this.#gains, frames);
    else this.#gains.fill(1, 0, frames);
  }

  /** Filters the same block, which lies in kernel memory. The gain moves on the timeline's grid. */
  process(channels: readonly Float32Array[], frames: number, timelineFrame: number): void {
    for (let start = 0, count; start < frames; start += count) {
      const untilControl = framesToNextControl(timelineFrame + start);
      if (untilControl === CONTROL_FRAMES) this.#steer();
      count = Math.min(untilControl, frames - start);
      this.#filter.processInKernelMemory(channels, count, start);
      this.#lastGain = this.#gains[start + count - 1];
    }
  }

  #forget(): void {
    this.#keyFilter.reset();
    this.#detector.reset();
    this.#lastGain = 1;
  }

  #steer(): void {
    const step = CONTROL_FRAMES / (SWITCH_SECONDS * this.#sampleRate);
    this.#presence = this.settings.isOn
      ? Math.min(1, this.#presence + step)
      : Math.max(0, this.#presence - step);
    const { rangeDb } = this.settings;
    const reductionDb = Math.round(-20 * STEPS_PER_DB * Math.log10(this.#lastGain)) / STEPS_PER_DB;
    this.movementDb = Math.min(reductionDb, Math.max(-reductionDb, rangeDb));
    const gainDb = this.#presence * (this.settings.gainDb + this.movementDb);
    if (gainDb === this.#shape.gainDb && !this.#isStale) return;
    this.#isStale = false;
    this.#shape.gainDb = gainDb;
    this.#filter.setSection(0, designBiquad(this.#shape, this.#sampleRate, this.#section));
  }
}
