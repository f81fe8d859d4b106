import { numberParam, type NumberParam } from '../effects/parameters.ts';
import { defineModulator, placesOf, type Listener, type Moment } from './definition.ts';
import { amountParam } from './shared.ts';

/** 200 dB down, where a decay is cut off before it reaches denormals. */
const FLOOR = 1e-10;

const timeParam = (label: string, description: string, max: number, seconds: number): NumberParam =>
  numberParam({ label, description, unit: 's', min: 0.0001, max, default: seconds, taper: 'log' });

const params = {
  gainDb: numberParam({
    label: 'Gain',
    description: 'Raises the level that is heard. At 0 dB, a peak of full scale gives 1.',
    unit: 'dB',
    min: -24,
    max: 60,
    default: 0,
  }),
  attack: timeParam('Attack', 'The time constant with which it rises.', 1, 0.005),
  release: timeParam('Release', 'The time constant with which it falls.', 5, 0.1),
  amount: amountParam(),
};
const AT = placesOf(params);

/** The decoupled peak detector of Giannoulis, Massberg and Reiss (2012), on the loudest channel. */
class PeakListener implements Listener {
  readonly #sampleRate: number;
  #peak = 0;
  #level = 0;

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
  }

  reset(): void {
    this.#peak = this.#level = 0;
  }

  hear(key: readonly Float32Array[], levels: Float32Array, start: number, end: number, moment: Moment): void {
    const lag = Math.exp(-1 / (moment.figures[AT.attack] * this.#sampleRate));
    const decay = Math.exp(-1 / (moment.figures[AT.release] * this.#sampleRate));
    let peak = this.#peak;
    let level = this.#level;
    for (let frame = start; frame < end; frame++) {
      peak *= decay;
      for (let channel = 0; channel < key.length; channel++)
        peak = Math.max(peak, Math.abs(key[channel][frame]));
      if (peak < FLOOR) peak = 0;
      level = peak + (level - peak) * lag;
      if (level < FLOOR && peak === 0) level = 0;
      levels[frame] = level;
    }
    this.#peak = peak;
    this.#level = level;
  }
}

export const follower = defineModulator({
  type: 'follower',
  label: 'Follower',
  description: 'Follows the peak level of any track or bus, or of its own strip.',
  params,
  whenAdded: { gainDb: 9 },
  reach: 'amount',
  listen: (sampleRate) => new PeakListener(sampleRate),
  create: () => (moment) => {
    const { figures, level } = moment;
    moment.output = Math.min(1, level * Math.exp((figures[AT.gainDb] * Math.LN10) / 20)) * figures[AT.amount];
  },
});
