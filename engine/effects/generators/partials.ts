import { PartialsOscillator } from '../../dsp/generators/additive.ts';
import { dbToGain } from '../../dsp/units.ts';
import { fractionParam } from '../motion-params.ts';
import { numberParam } from '../parameters.ts';
import { defineGenerator, frequencyParam } from './definition.ts';

export const partials = defineGenerator({
  type: 'partials',
  label: 'Partials',
  description: 'A stack of sines, from organ pipes to struck metal.',
  params: {
    frequency: frequencyParam('Frequency', 'The frequency of the lowest partial.', 220),
    count: numberParam({
      label: 'Partials',
      description: 'How many there are; those above half the sample rate are left out.',
      min: 1,
      max: 64,
      default: 8,
      integer: true,
    }),
    tiltDb: numberParam({
      label: 'Tilt',
      description: 'The change in level from each octave of the series to the next.',
      unit: 'dB',
      min: -36,
      max: 12,
      default: -6,
    }),
    even: fractionParam('Even', 'The level of the even partials; without them the sound is hollow.', 1),
    stretch: numberParam({
      label: 'Stretch',
      description: 'Partial n lies at n to this power, times the frequency; 1 is harmonic.',
      min: 0.25,
      max: 2.5,
      default: 1,
    }),
  },
  envelope: { attack: 0.02, decay: 0.3, sustain: 0.8, release: 0.2, curve: -3 },
  presets: {
    Organ: { count: 6, tiltDb: -4, sustain: 1, release: 0.05 },
    Clarinet: { count: 13, even: 0.05, tiltDb: -7, attack: 0.05 },
    Buzz: { frequency: 110, count: 40, tiltDb: 0 },
    'Metal bar': { frequency: 440, count: 5, stretch: 1.55, attack: 0.001, decay: 2, sustain: 0, curve: -6 },
  },
  signals({ frequency, count, tiltDb, even, stretch }, sampleRate) {
    const orders = Array.from({ length: count }, (_, index) => index + 1);
    const oscillator = new PartialsOscillator({
      sampleRate,
      frequencyHz: frequency,
      ratios: orders.map((order) => order ** stretch),
      amplitudes: orders.map((order) => dbToGain(tiltDb * Math.log2(order)) * (order % 2 === 0 ? even : 1)),
    });
    return [() => oscillator.next()];
  },
});
