import { Ramp } from '../dsp/ramp.ts';
import { dbToGain } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { dryWetParam, numberParam, toggleParam } from './parameters.ts';

export const gain = defineEffect({
  type: 'gain',
  label: 'Gain',
  family: 'Utility',
  keywords: 'volume trim polarity phase',
  description: 'Changes the level, and can invert the polarity.',
  params: {
    gainDb: numberParam({
      label: 'Gain',
      description: 'The change in level.',
      unit: 'dB',
      min: -120,
      max: 48,
      default: 0,
    }),
    invert: toggleParam({
      label: 'Invert',
      description: 'Flips the polarity.',
      default: false,
      structural: true,
    }),
    mix: dryWetParam(),
  },
  presets: {
    'Half as strong': { gainDb: -6 },
    'Twice as strong': { gainDb: 6 },
    'Flip polarity': { invert: true },
  },
  create() {
    const ramp = new Ramp();
    return {
      update: ({ gainDb, invert }) => ramp.moveTo(invert ? -dbToGain(gainDb) : dbToGain(gainDb)),
      reset: () => ramp.settle(),
      process: ({ channels, frames }) => ramp.applyTo(channels, frames),
    };
  },
});
