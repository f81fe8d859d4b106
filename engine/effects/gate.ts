import { NoiseGate } from '../dsp/dynamics/gate.ts';
import { SETTLING_TIME_CONSTANTS, dbToGain, gainToDb } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { DYNAMICS_DISPLAY_LENGTH, dynamicsProcessor } from './dynamics-display.ts';
import { KEY_PARAMS, withKeyFilter } from './key-params.ts';
import { dryWetParam, numberParam } from './parameters.ts';
import { thresholdParam, timeParam } from './tone-params.ts';

export const gate = defineEffect({
  type: 'gate',
  label: 'Gate',
  family: 'Dynamics',
  keywords: 'expander noise gate',
  description: 'Turns down what is quiet, following its own input or a sidechain.',
  params: {
    thresholdDb: thresholdParam('The peak level that opens the gate.', -40),
    hysteresisDb: numberParam({
      label: 'Hysteresis',
      description: 'How far under the threshold the level must fall to close the gate.',
      unit: 'dB',
      min: 0,
      max: 24,
      default: 3,
    }),
    rangeDb: numberParam({
      label: 'Range',
      description: 'How far the closed gate turns the audio down.',
      unit: 'dB',
      min: 0,
      max: 120,
      default: 80,
    }),
    attack: timeParam('Attack', 'The time in which the gain covers 63% of its way open.', 0.001, 1),
    hold: { ...timeParam('Hold', 'How long the gate stays open after the level falls.', 0.05, 5), min: 0.01 },
    release: timeParam('Release', 'The time in which the gain covers 63% of its way shut.', 0.1, 5),
    ...KEY_PARAMS,
    mix: dryWetParam(),
  },
  presets: {
    'Tight drums': { thresholdDb: -24, attack: 0.0002, hold: 0.03, release: 0.03 },
    'Voice pauses': {
      thresholdDb: -45,
      hysteresisDb: 6,
      rangeDb: 15,
      attack: 0.003,
      hold: 0.2,
      release: 0.2,
    },
    'Kick without the snare': {
      thresholdDb: -26,
      attack: 0.0005,
      release: 0.05,
      keyFilter: 'on',
      keyHighpass: 30,
      keyLowpass: 120,
    },
    'Amp hiss': { thresholdDb: -55, hysteresisDb: 6, hold: 0.1 },
  },
  takesSidechain: true,
  displayLength: DYNAMICS_DISPLAY_LENGTH,
  create(initial, { sampleRate }) {
    const dynamics = new NoiseGate({ sampleRate });
    const settings = {
      thresholdDb: 0,
      hysteresisDb: 0,
      rangeDb: 0,
      attackSeconds: 0,
      holdSeconds: 0,
      releaseSeconds: 0,
    };
    const processor = dynamicsProcessor<typeof initial>(dynamics, (values) => {
      settings.thresholdDb = values.thresholdDb;
      settings.hysteresisDb = values.hysteresisDb;
      settings.rangeDb = values.rangeDb;
      settings.attackSeconds = values.attack;
      settings.holdSeconds = values.hold;
      settings.releaseSeconds = values.release;
      dynamics.set(settings);
    });
    return withKeyFilter(initial, sampleRate, processor);
  },
  memorySeconds: ({ hold, release }) => hold + SETTLING_TIME_CONSTANTS * release,
  transfer:
    ({ thresholdDb, rangeDb }) =>
    (sample) =>
      gainToDb(sample) >= thresholdDb ? sample : sample * dbToGain(-rangeDb),
});
