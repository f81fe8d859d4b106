import { clamp, dbToGain, flushDenormal } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { listenParam, withListen } from './listen.ts';
import { numberParam } from './parameters.ts';
import { thresholdParam } from './tone-params.ts';

/** Indices into `display`. */
export const LEVELLER_DISPLAY = { gainDb: 0 } as const;

const STEP_SECONDS = 0.01;
/** The gain rises slowly, so that a breath before a loud word does not swell, and falls fast. */
const RISE_SECONDS = 0.3;
const FALL_SECONDS = 0.02;

class Leveller {
  targetPower = 1;
  thresholdPower = 0;
  mostGain = 1;
  memorySteps = 1;
  gain = 1;
  readonly #stepFrames: number;
  #position = 0;
  #energy = 0;
  #gainStep = 0;
  #speechPower = 0;
  #heardSteps = 0;

  constructor(sampleRate: number) {
    this.#stepFrames = Math.round(STEP_SECONDS * sampleRate);
  }

  reset(): void {
    this.gain = 1;
    this.#position = this.#energy = this.#gainStep = this.#speechPower = this.#heardSteps = 0;
  }

  process(channels: readonly Float32Array[], frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      for (let index = 0; index < channels.length; index++) {
        this.#energy += channels[index][frame] ** 2 / channels.length;
        channels[index][frame] *= this.gain;
      }
      this.gain += this.#gainStep;
      if (++this.#position === this.#stepFrames) this.#steer();
    }
  }

  #steer(): void {
    const power = this.#energy / this.#stepFrames;
    this.#position = this.#energy = this.#gainStep = 0;
    if (power <= this.thresholdPower) return;
    this.#heardSteps = Math.min(this.#heardSteps + 1, this.memorySteps);
    this.#speechPower += (power - this.#speechPower) / this.#heardSteps;
    const wanted = clamp(Math.sqrt(this.targetPower / this.#speechPower), 1 / this.mostGain, this.mostGain);
    const share = STEP_SECONDS / (wanted > this.gain ? RISE_SECONDS : FALL_SECONDS);
    this.#gainStep = flushDenormal((share * (wanted - this.gain)) / this.#stepFrames);
  }
}

export const leveller = defineEffect({
  type: 'leveller',
  label: 'Leveller',
  family: 'Dynamics',
  description: 'Rides the level of speech towards a target, and holds still in the pauses.',
  keywords: 'leveler rider automatic gain agc even speech podcast dialogue repair',
  params: {
    targetDb: numberParam({
      label: 'Target',
      description: 'The RMS level that speech is brought to.',
      unit: 'dB',
      min: -40,
      max: -10,
      default: -23,
    }),
    rangeDb: numberParam({
      label: 'Range',
      description: 'The most that it is turned up or down.',
      unit: 'dB',
      min: 0,
      max: 30,
      default: 12,
    }),
    thresholdDb: thresholdParam('The RMS level below which a sound is a pause, and moves nothing.', -48),
    time: numberParam({
      label: 'Time',
      description: 'How much speech the level is averaged over.',
      unit: 's',
      min: 0.1,
      max: 10,
      default: 0.6,
      taper: 'log',
    }),
    listen: listenParam('Plays only what is removed or added, also in an export.'),
  },
  presets: {
    Interview: { rangeDb: 18, time: 0.4 },
    Narration: { targetDb: -21, rangeDb: 6, time: 2 },
    'Noisy room': { rangeDb: 9, thresholdDb: -38 },
  },
  displayLength: 1,
  create({ listen }, { sampleRate, channelCount }) {
    const rider = new Leveller(sampleRate);
    const display = new Float32Array(1);
    return withListen(listen, channelCount, {
      display,
      update({ targetDb, rangeDb, thresholdDb, time }) {
        rider.targetPower = dbToGain(2 * targetDb);
        rider.thresholdPower = dbToGain(2 * thresholdDb);
        rider.mostGain = dbToGain(rangeDb);
        rider.memorySteps = time / STEP_SECONDS;
      },
      reset() {
        rider.reset();
        display.fill(0);
      },
      process({ channels, frames }) {
        rider.process(channels, frames);
        display[LEVELLER_DISPLAY.gainDb] = 20 * Math.log10(rider.gain);
      },
    });
  },
  // The gain is held through a pause of any length.
  memorySeconds: () => Infinity,
});
