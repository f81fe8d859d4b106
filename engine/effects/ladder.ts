import { LadderFilter, ladderResponseDb } from '../dsp/filters/ladder.ts';
import { defineEffect } from './definition.ts';
import { dryWetParam, numberParam } from './parameters.ts';
import { frequencyParam, oversamplingParam } from './tone-params.ts';

export const ladder = defineEffect({
  type: 'ladder',
  label: 'Ladder',
  family: 'Filter',
  keywords: 'moog lowpass low-pass vcf resonant',
  description: 'The Moog low-pass: 24 dB an octave, with a resonance that thins the bass as it rises.',
  params: {
    frequency: frequencyParam(1000),
    resonance: numberParam({
      label: 'Resonance',
      description: 'The feedback. At 1 the filter rings for ever.',
      unit: 'fraction',
      min: 0,
      max: 1,
      default: 0.3,
    }),
    saturation: numberParam({
      label: 'Saturation',
      description:
        'Rounds off loud audio inside the loop, which tames the resonance. At 0 the filter is linear.',
      unit: 'fraction',
      min: 0,
      max: 1,
      default: 0,
    }),
    oversampling: oversamplingParam(1),
    mix: dryWetParam(),
  },
  whenAdded: { oversampling: 2 },
  presets: {
    'Round bass': { frequency: 550, resonance: 0.15, saturation: 0.4 },
    Acid: { frequency: 900, resonance: 0.88, saturation: 0.8, oversampling: 4 },
    'Soft top': { frequency: 9000, resonance: 0 },
  },
  create({ frequency, oversampling }, context) {
    const settings = { frequencyHz: frequency, resonance: 0, saturation: 0 };
    const filter = new LadderFilter({ ...context, ...settings, oversampling });
    return {
      latencyFrames: filter.latencyFrames,
      update(values) {
        settings.frequencyHz = values.frequency;
        settings.resonance = values.resonance;
        settings.saturation = values.saturation;
        filter.set(settings);
      },
      reset: () => filter.reset(),
      process: ({ channels, frames }) => filter.process(channels, frames),
    };
  },
  responseDb:
    ({ frequency, resonance, oversampling }, sampleRate) =>
    (frequencyHz) =>
      ladderResponseDb({ frequencyHz: frequency, resonance }, frequencyHz, sampleRate * oversampling),
});
