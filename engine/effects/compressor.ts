import { Compressor, compressorReductionDb } from '../dsp/dynamics/compressor.ts';
import { Ramp } from '../dsp/ramp.ts';
import { SETTLING_TIME_CONSTANTS, dbToGain, gainToDb } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { DYNAMICS_DISPLAY_LENGTH, dynamicsProcessor } from './dynamics-display.ts';
import { KEY_PARAMS, withKeyFilter } from './key-params.ts';
import { dryWetParam, numberParam } from './parameters.ts';
import { ratioParam, thresholdParam, timeParam } from './tone-params.ts';

export const compressor = defineEffect({
  type: 'compressor',
  label: 'Compressor',
  family: 'Dynamics',
  keywords: 'duck ducker sidechain',
  description: 'Turns down what is loud, following its own input or a sidechain.',
  params: {
    thresholdDb: thresholdParam('The peak level above which the audio is turned down.', -20),
    ratio: ratioParam(4),
    attack: timeParam('Attack', 'The time in which the reduction covers 63% of a rise.', 0.01, 1),
    release: timeParam('Release', 'The time in which the reduction covers 63% of a fall.', 0.1, 5),
    kneeDb: numberParam({
      label: 'Knee',
      description: 'The width of the bend, centred on the threshold.',
      unit: 'dB',
      min: 0,
      max: 48,
      default: 6,
    }),
    makeupDb: numberParam({
      label: 'Make-up',
      description: 'The gain after compression.',
      unit: 'dB',
      min: -24,
      max: 48,
      default: 0,
    }),
    ...KEY_PARAMS,
    mix: dryWetParam(),
  },
  presets: {
    Vocal: { thresholdDb: -22, ratio: 3, attack: 0.005, release: 0.12, kneeDb: 10, makeupDb: 5 },
    'Drum punch': { thresholdDb: -18, ratio: 4, attack: 0.03, release: 0.08, kneeDb: 2, makeupDb: 3 },
    'Bus glue': { thresholdDb: -14, ratio: 2, attack: 0.03, release: 0.3, makeupDb: 2 },
    'Parallel crush': { thresholdDb: -40, ratio: 20, attack: 0.001, release: 0.05, makeupDb: 22, mix: 0.35 },
    'Glue without pumping': {
      thresholdDb: -16,
      ratio: 2,
      attack: 0.03,
      release: 0.2,
      makeupDb: 2,
      keyFilter: 'on',
      keyHighpass: 150,
    },
    Ducker: { thresholdDb: -36, ratio: 6, attack: 0.005, release: 0.25 },
  },
  takesSidechain: true,
  displayLength: DYNAMICS_DISPLAY_LENGTH,
  create(initial, { sampleRate }) {
    const dynamics = new Compressor({ sampleRate });
    const settings = { thresholdDb: 0, ratio: 1, kneeDb: 0, attackSeconds: 0, releaseSeconds: 0 };
    const makeup = new Ramp();
    const processor = dynamicsProcessor<typeof initial>(
      dynamics,
      (values) => {
        settings.thresholdDb = values.thresholdDb;
        settings.ratio = values.ratio;
        settings.kneeDb = values.kneeDb;
        settings.attackSeconds = values.attack;
        settings.releaseSeconds = values.release;
        dynamics.set(settings);
        makeup.moveTo(dbToGain(values.makeupDb));
      },
      makeup,
    );
    return withKeyFilter(initial, sampleRate, processor);
  },
  memorySeconds: ({ attack, release }) => SETTLING_TIME_CONSTANTS * (attack + release),
  transfer: (values) => (sample) =>
    sample * dbToGain(values.makeupDb - compressorReductionDb(gainToDb(sample), values)),
});
