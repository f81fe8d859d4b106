import { defineEffect } from './definition.ts';
import { choiceParam, dryWetParam } from './parameters.ts';
import { SWEEP_DISPLAY_LENGTH, sweepParams } from './sweep.ts';
import { SweptDelay } from './swept-delay.ts';
import { timeParam } from './tone-params.ts';

const MAX_DELAY_SECONDS = 0.04;
const MAX_DEPTH_SECONDS = 0.02;

export const chorus = defineEffect({
  type: 'chorus',
  followsTempo: true,
  label: 'Chorus',
  family: 'Motion',
  description: 'Adds copies that drift in time and pitch, as more players would.',
  keywords: 'ensemble doubler vibrato thicken widen',
  widens: true,
  params: {
    voices: choiceParam({
      label: 'Voices',
      description: 'The copies in each channel, spread evenly around the sweep.',
      options: [1, 2, 3, 4].map((value) => ({ value, label: String(value) })),
      default: 2,
    }),
    delay: { ...timeParam('Delay', 'The shortest delay of a copy.', 0.012, MAX_DELAY_SECONDS), min: 0.001 },
    depth: timeParam(
      'Depth',
      'How much longer the delay gets. With the rate, it sets how far the pitch drifts.',
      0.004,
      MAX_DEPTH_SECONDS,
    ),
    ...sweepParams(0.6),
    mix: dryWetParam(0.5),
  },
  presets: {
    Doubler: { voices: 1, delay: 0.025, depth: 0.003, rate: 0.3, stereoPhase: 180, mix: 0.4 },
    Ensemble: { voices: 3, delay: 0.008, depth: 0.006, rate: 0.8, stereoPhase: 180, mix: 0.7 },
    'Eighties guitar': { voices: 1, delay: 0.005, depth: 0.004, rate: 0.9, stereoPhase: 180 },
    Vibrato: { voices: 1, delay: 0.001, depth: 0.0012, rate: 5.5, stereoPhase: 0, mix: 1 },
  },
  displayLength: SWEEP_DISPLAY_LENGTH,
  create: (values, context) => new SweptDelay(values, context, MAX_DELAY_SECONDS + MAX_DEPTH_SECONDS),
  tailSeconds: ({ delay, depth }) => delay + depth,
});
