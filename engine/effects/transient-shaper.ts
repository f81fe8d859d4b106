import { feedbackOf } from '../dsp/dynamics/keyed.ts';
import { MAX_BLOCK_FRAMES, Ramp } from '../dsp/ramp.ts';
import { SETTLING_TIME_CONSTANTS, dbToGain, flushDenormal } from '../dsp/units.ts';
import { defineEffect, type Block, type EffectContext, type Processor } from './definition.ts';
import { dryWetParam, numberParam, type ValuesOf } from './parameters.ts';
import { outputParam, timeParam } from './tone-params.ts';

/** Indices into the `display`: the most that the latest block was turned up, and down, each as a positive figure. */
export const TRANSIENT_DISPLAY = { boostDb: 0, cutDb: 1 } as const;

/** Half a cycle of 40 Hz, so that the envelope of a steady note has no ripple. */
const HOLD_SECONDS = 0.0125;
/** A peak this near the envelope renews the hold, since samples seldom fall on a wave's very top. */
const NEARLY = 0.98;
const FALL_SECONDS = 0.015;
const SMOOTHING_SECONDS = 0.0002;
/** Keeps the ratios defined in silence, and leaves alone what is 140 dB down. */
const FLOOR = 1e-7;
const NEPERS_PER_DB = Math.LN10 / 20;

const amount = { unit: 'dB', min: -24, max: 24 } as const;
const params = {
  attackDb: numberParam({
    label: 'Attack',
    description: 'The gain at the start of a hit out of silence.',
    ...amount,
    default: 6,
  }),
  attackTime: {
    ...timeParam('Attack time', 'The time in which that gain covers 63% of its way back.', 0.015, 0.1),
    min: 0.001,
  },
  sustainDb: numberParam({
    label: 'Sustain',
    description: 'The gain that a sound nears as it dies away.',
    ...amount,
    default: 0,
  }),
  sustainTime: {
    ...timeParam('Sustain time', 'A sound that dies faster than this counts as dying.', 0.4, 1),
    min: 0.05,
  },
  outputDb: outputParam(),
  mix: dryWetParam(),
};

type Values = ValuesOf<typeof params>;

/**
 * Compares the envelope with one copy that rises slowly and one that falls slowly. Only their ratios count, so it needs
 * no threshold, and treats a soft hit as it does a loud one.
 */
class TransientShaper implements Processor<Values> {
  readonly display = new Float32Array(2);
  readonly #sampleRate: number;
  readonly #output = new Ramp();
  readonly #work = new Float64Array(MAX_BLOCK_FRAMES);
  #attackNepers = 0;
  #sustainNepers = 0;
  #riseFeedback = 0;
  #lingerFeedback = 0;
  #envelope = 0;
  #heldFrames = 0;
  #risen = 0;
  #lingering = 0;
  #nepers = 0;

  constructor({ sampleRate }: EffectContext) {
    this.#sampleRate = sampleRate;
  }

  update({ attackDb, attackTime, sustainDb, sustainTime, outputDb }: Values): void {
    this.#attackNepers = attackDb * NEPERS_PER_DB;
    this.#sustainNepers = sustainDb * NEPERS_PER_DB;
    this.#riseFeedback = feedbackOf(attackTime, this.#sampleRate);
    this.#lingerFeedback = feedbackOf(sustainTime, this.#sampleRate);
    this.#output.moveTo(dbToGain(outputDb));
  }

  reset(): void {
    this.#envelope = this.#heldFrames = this.#risen = this.#lingering = this.#nepers = 0;
    this.#output.settle();
    this.display.fill(0);
  }

  process({ channels, frames }: Block): void {
    const work = this.#work.fill(0, 0, frames);
    for (let index = 0; index < channels.length; index++) {
      const samples = channels[index];
      for (let frame = 0; frame < frames; frame++)
        work[frame] = Math.max(work[frame], Math.abs(samples[frame]));
    }
    this.#peaksToEnvelope(frames);
    this.#envelopeToGains(frames);
    for (let index = 0; index < channels.length; index++) {
      const samples = channels[index];
      for (let frame = 0; frame < frames; frame++) samples[frame] *= work[frame];
    }
    this.#output.applyTo(channels, frames);
  }

  #peaksToEnvelope(frames: number): void {
    const work = this.#work;
    const holdFrames = HOLD_SECONDS * this.#sampleRate;
    const fall = feedbackOf(FALL_SECONDS, this.#sampleRate);
    for (let frame = 0; frame < frames; frame++) {
      if (work[frame] >= NEARLY * this.#envelope) this.#heldFrames = 0;
      else if (this.#heldFrames < holdFrames) this.#heldFrames++;
      else this.#envelope = flushDenormal(this.#envelope * fall);
      work[frame] = this.#envelope = Math.max(this.#envelope, work[frame]);
    }
  }

  #envelopeToGains(frames: number): void {
    const work = this.#work;
    const smoothing = feedbackOf(SMOOTHING_SECONDS, this.#sampleRate);
    let highest = 0;
    let lowest = 0;
    for (let frame = 0; frame < frames; frame++) {
      const level = work[frame] + FLOOR;
      this.#risen = Math.min(level, level + this.#riseFeedback * (this.#risen - level));
      this.#lingering = Math.max(level, this.#lingering * this.#lingerFeedback);
      const rising = (level - Math.max(FLOOR, this.#risen)) / level;
      const wanted = this.#attackNepers * rising + this.#sustainNepers * (1 - level / this.#lingering);
      this.#nepers = flushDenormal(wanted + smoothing * (this.#nepers - wanted));
      work[frame] = Math.exp(this.#nepers);
      highest = Math.max(highest, this.#nepers);
      lowest = Math.min(lowest, this.#nepers);
    }
    this.display[TRANSIENT_DISPLAY.boostDb] = highest / NEPERS_PER_DB;
    this.display[TRANSIENT_DISPLAY.cutDb] = -lowest / NEPERS_PER_DB;
  }
}

export const transientShaper = defineEffect({
  type: 'transient-shaper',
  label: 'Transient shaper',
  family: 'Dynamics',
  description: 'Turns the start of each hit, and its ring, up or down, however loud it is.',
  keywords: 'designer punch snap drums',
  params,
  presets: {
    Snap: { attackDb: 9, attackTime: 0.006, outputDb: -3 },
    'Dry drums': { attackDb: 2, sustainDb: -14 },
    'More room': { attackDb: 0, sustainDb: 9 },
    'Soft pick': { attackDb: -9, attackTime: 0.025 },
  },
  displayLength: 2,
  create: (_, context) => new TransientShaper(context),
  memorySeconds: ({ sustainTime }) => 1.5 * SETTLING_TIME_CONSTANTS * sustainTime,
});
