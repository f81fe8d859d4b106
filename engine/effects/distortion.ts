import { SOFT_CLIP_DEGREES, shapeSample } from '../dsp/distortion/curves.ts';
import { Distortion } from '../dsp/distortion/distortion.ts';
import { Ramp } from '../dsp/ramp.ts';
import { dbToGain } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { choiceParam, dryWetParam, toggleParam } from './parameters.ts';
import { SHAPER_DISPLAY_LENGTH, withShaperDisplay } from './shaper-display.ts';
import { driveParam, outputParam, oversamplingParam } from './tone-params.ts';

export const distortion = defineEffect({
  type: 'distortion',
  label: 'Distortion',
  family: 'Distortion',
  keywords: 'overdrive fuzz clipper wavefolder',
  description: 'Drives the signal into a clipping or folding curve, with little aliasing.',
  params: {
    shape: choiceParam({
      label: 'Shape',
      description: 'The curve. Each passes quiet audio at the level of the drive, and ends at full scale.',
      options: [
        { value: 'soft', label: 'Soft clip' },
        { value: 'hard', label: 'Hard clip' },
        { value: 'tanh', label: 'Tanh' },
        { value: 'fold', label: 'Buchla folder' },
      ],
      default: 'soft',
    }),
    degree: choiceParam({
      label: 'Degree',
      description: 'The degree of the soft clip: higher has a sharper knee.',
      options: SOFT_CLIP_DEGREES.map((value) => ({ value, label: String(value) })),
      default: 3,
      when: { shape: ['soft'] },
    }),
    driveDb: driveParam(12),
    oversampling: oversamplingParam(4),
    antialias: toggleParam({
      label: 'Anti-alias',
      description:
        'Averages the curve between samples, which at 1× also dulls the top octave. Off, at 1×, gives the raw curve with no latency.',
      default: true,
      structural: true,
    }),
    outputDb: outputParam(),
    mix: dryWetParam(),
  },
  whenAdded: { oversampling: 16 },
  presets: {
    Warmth: { shape: 'tanh', driveDb: 6, oversampling: 4, outputDb: -4 },
    Crunch: { shape: 'soft', degree: 5, driveDb: 20, outputDb: -12 },
    Fuzz: { shape: 'hard', driveDb: 40, outputDb: -18 },
    'West Coast': { shape: 'fold', driveDb: 22, outputDb: -8 },
    'Parallel grit': { shape: 'tanh', driveDb: 30, oversampling: 8, outputDb: -14, mix: 0.35 },
  },
  displayLength: SHAPER_DISPLAY_LENGTH,
  create(values, { channelCount }) {
    const shaper = new Distortion({ ...values, channelCount });
    const output = new Ramp();
    return withShaperDisplay({
      latencyFrames: shaper.latencyFrames,
      update({ driveDb, outputDb }) {
        shaper.setDriveDb(driveDb);
        output.moveTo(dbToGain(outputDb));
      },
      reset() {
        shaper.reset();
        output.settle();
      },
      process({ channels, frames }) {
        shaper.processInKernelMemory(channels, frames);
        output.applyTo(channels, frames);
      },
    });
  },
  transfer:
    ({ shape, degree, driveDb, outputDb }) =>
    (sample) =>
      dbToGain(outputDb) * shapeSample(shape, dbToGain(driveDb) * sample, degree),
});
