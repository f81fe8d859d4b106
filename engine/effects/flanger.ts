import { defineEffect } from './definition.ts';
import { blendedLoopDb } from './loop-response.ts';
import { dryWetParam } from './parameters.ts';
import { SWEEP_DISPLAY, SWEEP_DISPLAY_LENGTH, feedbackParam, sweepParams, tripsToFade } from './sweep.ts';
import { SweptDelay, delayAt } from './swept-delay.ts';
import { timeParam } from './tone-params.ts';

const MAX_SECONDS = 0.01;

export const flanger = defineEffect({
  type: 'flanger',
  followsTempo: true,
  label: 'Flanger',
  family: 'Motion',
  description: 'Sweeps a comb of notches through the sound, with a very short delay.',
  keywords: 'flange flanging jet whoosh',
  widens: true,
  params: {
    delay: {
      ...timeParam('Delay', 'The shortest delay, at which the notches are highest.', 0.0006, MAX_SECONDS),
      min: 0.0001,
    },
    depth: timeParam('Depth', 'How much longer the delay gets.', 0.003, MAX_SECONDS),
    feedback: feedbackParam(0.4),
    ...sweepParams(0.2),
    mix: dryWetParam(0.5),
  },
  presets: {
    Jet: { delay: 0.0003, depth: 0.005, feedback: 0.8, rate: 0.1, stereoPhase: 0 },
    'Tape flange': { delay: 0.0001, depth: 0.004, feedback: 0, rate: 0.08, stereoPhase: 0 },
    Hollow: { delay: 0.001, depth: 0.002, feedback: -0.7, rate: 0.35 },
    'Bar by bar': { sync: '1/1', feedback: 0.6, stereoPhase: 180 },
  },
  displayLength: SWEEP_DISPLAY_LENGTH,
  create: (values, context) => new SweptDelay(values, context, 2 * MAX_SECONDS),
  tailSeconds: ({ delay, depth, feedback }) => (delay + depth) * tripsToFade(feedback),
  responseDb(values, _, figures) {
    const seconds = delayAt(values, figures?.[SWEEP_DISPLAY.phase] ?? 0);
    return (frequencyHz) => {
      const radians = -2 * Math.PI * frequencyHz * seconds;
      return blendedLoopDb(radians, radians, values.feedback, values.mix);
    };
  },
});
