import { comb } from './comb.ts';
import type { EffectDefinition } from './definition.ts';
import { delay } from './delay.ts';
import { envelopeShaper } from './envelope-shaper.ts';
import { granular } from './granular.ts';
import { modulator } from './modulator.ts';
import { pitchShift } from './pitch-shift.ts';
import { voice } from './voice.ts';

export const motionEffects: readonly EffectDefinition[] = [
  comb,
  granular,
  pitchShift,
  delay,
  modulator,
  envelopeShaper,
  voice,
];
