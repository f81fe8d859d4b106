import { ChebyshevShaper, harmonicCurve } from '../dsp/distortion/harmonic-shaper.ts';
import { BiquadCascade } from '../dsp/filters/cascade.ts';
import { designFilter } from '../dsp/filters/design.ts';
import { DC_TRAP_HZ } from '../dsp/filters/swept.ts';
import { Ramp } from '../dsp/ramp.ts';
import { dbToGain } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { dryWetParam, numberParam, toggleParam, type NumberParam } from './parameters.ts';
import { SHAPER_DISPLAY_LENGTH, withShaperDisplay } from './shaper-display.ts';
import { driveParam, outputParam, oversamplingParam } from './tone-params.ts';

const HARMONIC_NAMES = ([1, 2, 3, 4, 5, 6, 7, 8] as const).map((number) => `harmonic${number}` as const);
const DEFAULT_HARMONICS = [1, 0.15, -0.1];

const harmonicParams = Object.fromEntries(
  HARMONIC_NAMES.map((name, index) => [
    name,
    numberParam({
      label: `Harmonic ${index + 1}`,
      description: `The amplitude that a full-scale sine gets at ${index + 1}× its frequency.`,
      group: 'Harmonics',
      min: -1,
      max: 1,
      default: DEFAULT_HARMONICS[index] ?? 0,
    }),
  ]),
) as Record<(typeof HARMONIC_NAMES)[number], NumberParam>;

export const chebyshev = defineEffect({
  type: 'chebyshev',
  label: 'Chebyshev shaper',
  family: 'Distortion',
  keywords: 'exciter enhancer waveshaper harmonics',
  description: 'Adds chosen harmonics, and brightens with contrast enhancement.',
  params: {
    driveDb: driveParam(0),
    ...harmonicParams,
    contrast: numberParam({
      label: 'Contrast',
      description: 'Brightens by phase modulation, to help a part cut through. At 0 it is off.',
      min: 0,
      max: 2,
      default: 0,
      taper: 'square',
    }),
    oversampling: oversamplingParam(4),
    antialias: toggleParam({
      label: 'Anti-alias',
      description: 'Averages the curve between samples, which is cleaner when the drive passes full scale.',
      default: false,
      structural: true,
    }),
    outputDb: outputParam(),
    mix: dryWetParam(),
  },
  whenAdded: { oversampling: 16, antialias: true },
  presets: {
    Valve: { harmonic2: 0.2, harmonic3: -0.04, oversampling: 4 },
    'Octave up': { driveDb: 6, harmonic1: 0.3, harmonic2: 0.8, harmonic3: 0, outputDb: -6 },
    Hollow: { driveDb: 6, harmonic2: 0, harmonic3: -0.33, harmonic5: 0.2, harmonic7: -0.14, outputDb: -12 },
    'Contrast only': { harmonic2: 0, harmonic3: 0, contrast: 0.1, outputDb: -6 },
  },
  displayLength: SHAPER_DISPLAY_LENGTH,
  create({ oversampling, antialias }, { sampleRate, channelCount }) {
    const harmonics = new Float64Array(HARMONIC_NAMES.length);
    const shaper = new ChebyshevShaper({ channelCount, harmonics, oversampling, antialias });
    const sections = designFilter(
      { model: 'va-one-pole', mode: 'highpass', frequencyHz: DC_TRAP_HZ },
      sampleRate,
    );
    const dcTrap = new BiquadCascade({ channelCount, sections });
    const drive = new Ramp();
    const output = new Ramp();
    return withShaperDisplay({
      latencyFrames: shaper.latencyFrames,
      update(values) {
        for (let index = 0; index < harmonics.length; index++)
          harmonics[index] = values[HARMONIC_NAMES[index]];
        shaper.set(harmonics, values.contrast);
        drive.moveTo(dbToGain(values.driveDb));
        output.moveTo(dbToGain(values.outputDb));
      },
      reset() {
        shaper.reset();
        dcTrap.reset();
        drive.settle();
        output.settle();
      },
      process({ channels, frames }) {
        drive.applyTo(channels, frames);
        shaper.process(channels, frames);
        dcTrap.processInKernelMemory(channels, frames);
        output.applyTo(channels, frames);
      },
    });
  },
  transfer(values) {
    const curve = harmonicCurve(
      HARMONIC_NAMES.map((name) => values[name]),
      values.contrast,
    );
    return (sample) => dbToGain(values.outputDb) * curve(dbToGain(values.driveDb) * sample);
  },
});
