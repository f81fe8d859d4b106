import { AdsrEnvelope } from '../dsp/envelopes/adsr.ts';
import { TimelinePhase } from '../dsp/generators/timeline-phase.ts';
import { MAX_BLOCK_FRAMES, Ramp } from '../dsp/ramp.ts';
import { AmplitudeFollower } from '../dsp/smoothing/lag.ts';
import { dbToGain } from '../dsp/units.ts';
import { defineEffect, type Block, type ParamHistory, type Processor } from './definition.ts';
import { envelopeParams, fractionParam, syncParam, syncedBeats, syncedSeconds } from './motion-params.ts';
import {
  choiceParam,
  dryWetParam,
  numberParam,
  toggleParam,
  type ParamValues,
  type ValuesOf,
} from './parameters.ts';

/** Where each figure lies in the effect's `display`. Each runs from 0 to 1. */
export const ENVELOPE_SHAPER_DISPLAY = { gain: 0, gate: 1, clockPhase: 2 } as const;

/** The level must fall this far under the threshold to end a note, so that it does not chatter. */
const HYSTERESIS = dbToGain(-6);
const FOLLOWER_RELEASE_SECONDS = 0.25;
const INVERT_FADE_SECONDS = 0.02;

const params = {
  trigger: choiceParam({
    label: 'Source',
    description: 'What starts the envelope: a steady clock, or each note of the track or its sidechain.',
    options: [
      { value: 'clock', label: 'Clock' },
      { value: 'level', label: 'Level' },
    ],
    default: 'clock',
    group: 'Trigger',
  }),
  sync: {
    ...syncParam('Sets the clock to a note value at the tempo of the session.', '1/8'),
    when: { trigger: ['clock'] },
    group: 'Trigger',
  },
  period: numberParam({
    label: 'Period',
    description: 'The time from one start to the next, while sync is off.',
    unit: 's',
    min: 0.01,
    max: 30,
    default: 0.25,
    taper: 'log',
    when: { trigger: ['clock'], sync: ['off'] },
    group: 'Trigger',
  }),
  gate: {
    ...fractionParam('Gate', 'The share of each period before the release begins.', 0.6),
    min: 0.01,
    max: 0.99,
    when: { trigger: ['clock'] },
    group: 'Trigger',
  },
  thresholdDb: numberParam({
    label: 'Threshold',
    description: 'The level that starts a note; it ends 6 dB lower.',
    unit: 'dB',
    min: -90,
    max: 0,
    default: -30,
    when: { trigger: ['level'] },
    group: 'Trigger',
  }),
  ...envelopeParams({ attack: 0.004, decay: 0.1, sustain: 0.6, release: 0.06, curve: -3 }, 10),
  depth: fractionParam('Depth', 'How far the envelope turns the sound down.', 1),
  invert: toggleParam({
    label: 'Invert',
    description: 'Ducks the sound while the envelope is up.',
    default: false,
  }),
  mix: dryWetParam(),
};

type Values = ValuesOf<typeof params>;

class EnvelopeShaper implements Processor<Values> {
  readonly display = new Float32Array(3);
  readonly #sampleRate: number;
  readonly #settings = {
    attackSeconds: 0,
    decaySeconds: 0,
    sustainLevel: 0,
    releaseSeconds: 0,
    fallCurve: 0,
  };
  readonly #envelope: AdsrEnvelope;
  readonly #follower: AmplitudeFollower;
  readonly #clock = new TimelinePhase();
  readonly #sustain = new Ramp();
  readonly #curve = new Ramp();
  readonly #depth = new Ramp();
  readonly #inversion = new Ramp();
  readonly #gates = new Uint8Array(MAX_BLOCK_FRAMES);
  readonly #gains = new Float64Array(MAX_BLOCK_FRAMES);
  readonly #stepOf = (period: number): number => 1 / (period * this.#sampleRate);
  #values: Values;
  #threshold = 0;
  #isOpen = false;

  constructor(values: Values, sampleRate: number) {
    this.#values = values;
    this.#sampleRate = sampleRate;
    this.#envelope = new AdsrEnvelope({ sampleRate, ...this.#settings });
    this.#follower = new AmplitudeFollower({
      sampleRate,
      attackSeconds: 0,
      releaseSeconds: FOLLOWER_RELEASE_SECONDS,
    });
  }

  update(values: Values): void {
    const settings = this.#settings;
    settings.attackSeconds = values.attack;
    settings.decaySeconds = values.decay;
    settings.releaseSeconds = values.release;
    this.#values = values;
    this.#threshold = dbToGain(values.thresholdDb);
    this.#sustain.moveTo(values.sustain);
    this.#curve.moveTo(values.curve);
    this.#depth.moveTo(values.depth);
    this.#inversion.moveTo(Number(values.invert), Math.round(INVERT_FADE_SECONDS * this.#sampleRate));
  }

  reset(): void {
    this.#envelope.reset();
    this.#follower.reset();
    this.#sustain.settle();
    this.#curve.settle();
    this.#depth.settle();
    this.#inversion.settle();
    this.#isOpen = false;
  }

  locate(frame: number, history: ParamHistory): void {
    const isFree = this.#values.sync === 'off';
    this.#clock.locate(frame, isFree ? history.sumTo('period', frame, this.#stepOf) : null);
  }

  process({ channels, frames, sidechain, timelineFrame, tempoBpm, tempo }: Block): void {
    const { trigger, sync, period } = this.#values;
    this.#clock.keepTo(tempo, syncedBeats(sync), timelineFrame);
    this.#clock.setStep(1 / (syncedSeconds(sync, tempoBpm, period) * this.#sampleRate), timelineFrame);
    if (trigger === 'clock') this.#followClock(timelineFrame, frames);
    else this.#followLevel(sidechain ?? channels, frames);
    this.#playEnvelope(frames);
    const gains = this.#gains;
    for (let frame = 0; frame < frames; frame++) {
      const level = gains[frame];
      gains[frame] = 1 - this.#depth.next() * (1 - level + this.#inversion.next() * (2 * level - 1));
      for (let index = 0; index < channels.length; index++) channels[index][frame] *= gains[frame];
    }
    this.display[ENVELOPE_SHAPER_DISPLAY.gain] = gains[frames - 1];
    this.display[ENVELOPE_SHAPER_DISPLAY.gate] = this.#gates[frames - 1];
    this.display[ENVELOPE_SHAPER_DISPLAY.clockPhase] = this.#clock.at(timelineFrame + frames);
  }

  #followClock(timelineFrame: number, frames: number): void {
    const { gate } = this.#values;
    for (let frame = 0; frame < frames; frame++)
      this.#gates[frame] = this.#clock.at(timelineFrame + frame) < gate ? 1 : 0;
  }

  #followLevel(key: readonly Float32Array[], frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      let peak = 0;
      for (let index = 0; index < key.length; index++) peak = Math.max(peak, Math.abs(key[index][frame]));
      this.#isOpen = this.#follower.next(peak) > this.#threshold * (this.#isOpen ? HYSTERESIS : 1);
      this.#gates[frame] = this.#isOpen ? 1 : 0;
    }
  }

  #playEnvelope(frames: number): void {
    const settings = this.#settings;
    for (let frame = 0; frame < frames; frame++) {
      // These two move the gain directly, so they may not move in steps.
      if (
        frame === 0 ||
        settings.sustainLevel !== this.#sustain.target ||
        settings.fallCurve !== this.#curve.target
      ) {
        settings.sustainLevel = this.#sustain.next();
        settings.fallCurve = this.#curve.next();
        this.#envelope.set(settings);
      }
      this.#gains[frame] = this.#envelope.next(this.#gates[frame] === 1);
    }
  }
}

/** For the editor: the gain at `count` moments of one period of the clock, or of one note that is held for a while. */
export function shaperOutline(
  given: ParamValues,
  tempoBpm: number,
  count: number,
): { seconds: number; gains: number[] } {
  const { trigger, sync, period, gate, attack, decay, sustain, release, curve, depth, invert } =
    given as Values;
  const heldSeconds = 1.25 * (attack + decay) + 0.02;
  const seconds = trigger === 'clock' ? syncedSeconds(sync, tempoBpm, period) : heldSeconds + 1.1 * release;
  const openShare = trigger === 'clock' ? gate : heldSeconds / seconds;
  // Time is shrunk until a period lasts `count` frames.
  const sampleRate = 48_000;
  const scale = count / sampleRate / seconds;
  const envelope = new AdsrEnvelope({
    sampleRate,
    attackSeconds: attack * scale,
    decaySeconds: decay * scale,
    sustainLevel: sustain,
    releaseSeconds: release * scale,
    fallCurve: curve,
  });
  // The second period starts from what the first one left.
  const levels = Array.from({ length: 2 * count }, (_, frame) =>
    envelope.next(frame % count < openShare * count),
  );
  return { seconds, gains: levels.slice(count).map((level) => 1 - depth * (invert ? level : 1 - level)) };
}

export const envelopeShaper = defineEffect({
  type: 'envelope-shaper',
  followsTempo: true,
  label: 'Envelope shaper',
  family: 'Motion',
  description:
    'Gives the sound a new attack, decay, sustain and release, on a clock or at each of its notes.',
  takesSidechain: true,
  sidechainWhen: { trigger: ['level'] },
  displayLength: 3,
  params,
  presets: {
    'Sixteenth gate': { sync: '1/16', gate: 0.5, sustain: 1, release: 0.02 },
    Pluck: { sync: '1/8', attack: 0.002, decay: 0.2, sustain: 0, gate: 0.9, curve: -5 },
    Pump: {
      sync: '1/4',
      gate: 0.1,
      attack: 0.008,
      sustain: 1,
      release: 0.3,
      curve: -2,
      depth: 0.8,
      invert: true,
    },
    Bowed: { trigger: 'level', attack: 0.35, sustain: 1, release: 0.03 },
    'Tight drums': { trigger: 'level', thresholdDb: -20, attack: 0.0005, decay: 0.12, sustain: 0.1 },
  },
  create: (values, { sampleRate }) => new EnvelopeShaper(values, sampleRate),
  // The clock plays the envelope through silence too.
  memorySeconds: ({ trigger, release }) =>
    trigger === 'clock' ? Infinity : 2 * FOLLOWER_RELEASE_SECONDS + release,
});
