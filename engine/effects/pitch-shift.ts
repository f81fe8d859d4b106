import { MAX_TIME_DISPERSION_SECONDS, PitchShifter } from '../dsp/granular/pitch-shifter.ts';
import { designSincTables, sincTables } from '../dsp/granular/sinc-tables.ts';
import { defineEffect } from './definition.ts';
import { seedParam, semitonesParam } from './motion-params.ts';
import { dryWetParam, numberParam } from './parameters.ts';

export const pitchShift = defineEffect({
  type: 'pitch-shift',
  label: 'Pitch shift',
  family: 'Granular',
  keywords: 'harmoniser harmonizer detune octaver',
  description: 'Transposes the sound, and keeps its timing and its level.',
  params: {
    semitones: semitonesParam('The transposition.', 0),
    grainSize: numberParam({
      label: 'Grain',
      description: 'Longer grains suit chords and bass, and shorter ones drums; the latency follows it.',
      unit: 's',
      min: 0.005,
      max: 1,
      default: 0.08,
      taper: 'log',
      structural: true,
    }),
    pitchDispersion: numberParam({
      label: 'Pitch scatter',
      description: "How far each grain's pitch strays at random, either way.",
      unit: 'st',
      min: 0,
      max: 12,
      default: 0,
      taper: 'square',
      group: 'Dispersion',
    }),
    timeDispersion: numberParam({
      label: 'Time scatter',
      description: 'The most that each grain is delayed at random.',
      unit: 's',
      min: 0,
      max: MAX_TIME_DISPERSION_SECONDS,
      default: 0,
      taper: 'square',
      group: 'Dispersion',
    }),
    seed: { ...seedParam(), structural: true, group: 'Dispersion' },
    mix: dryWetParam(),
  },
  presets: {
    'Octave up': { semitones: 12 },
    'Octave down': { semitones: -12 },
    'Add a fifth': { semitones: 7, mix: 0.5 },
    Doubler: { semitones: 0.1, pitchDispersion: 0.12, timeDispersion: 0.025, mix: 0.5 },
    'Tune drums down': { semitones: -3, grainSize: 0.03 },
  },
  prepare: designSincTables,
  create({ grainSize, seed }, context, prepared) {
    sincTables(prepared);
    const shifter = new PitchShifter({ ...context, grainSeconds: grainSize, seed });
    return {
      latencyFrames: shifter.latencyFrames,
      update: (values) => shifter.set(values),
      reset: () => shifter.reset(),
      process: ({ channels, frames }) => shifter.processInKernelMemory(channels, frames),
    };
  },
  tailSeconds: ({ timeDispersion }) => timeDispersion,
});
