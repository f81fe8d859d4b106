import { BiquadCascade } from '../dsp/filters/cascade.ts';
import { designBiquad, designFilter } from '../dsp/filters/design.ts';
import { Oversampler } from '../dsp/oversampling/oversampler.ts';
import { Ramp } from '../dsp/ramp.ts';
import { dbToGain } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { choiceParam, dryWetParam } from './parameters.ts';
import { SHAPER_DISPLAY_LENGTH, withShaperDisplay } from './shaper-display.ts';
import { driveParam, outputParam, oversamplingParam } from './tone-params.ts';

/** A valve works off the middle of its curve, which gives it even harmonics. */
const BIASES = { tape: 0, valve: 0.35 };
/** Tape is recorded with its highs raised, from a time constant of 50 µs, so they saturate first. */
const EMPHASIS = { mode: 'highshelf', frequencyHz: 3183, q: 0.5 } as const;
const EMPHASIS_DB = 9;
const DC_CUTOFF_HZ = 3;
/** A wave of this height, −12 dBFS, keeps it at any drive. */
const STEADY_PEAK = 0.25;

type Model = keyof typeof BIASES;

const sigmoid = (sample: number): number => sample / Math.sqrt(1 + sample * sample);
const curve = (sample: number, bias: number): number => sigmoid(sample + bias) - sigmoid(bias);

function makeupGain(model: Model, driveDb: number): number {
  const peak = STEADY_PEAK * dbToGain(driveDb);
  return (2 * STEADY_PEAK) / (curve(peak, BIASES[model]) - curve(-peak, BIASES[model]));
}

class Curve {
  readonly #bias: number;

  constructor(bias: number) {
    this.#bias = bias;
  }

  process(channels: readonly Float32Array[], frames: number): void {
    const bias = this.#bias;
    const rest = sigmoid(bias);
    for (let index = 0; index < channels.length; index++) {
      const samples = channels[index];
      for (let frame = 0; frame < frames; frame++) samples[frame] = sigmoid(samples[frame] + bias) - rest;
    }
  }
}

export const saturation = defineEffect({
  type: 'saturation',
  label: 'Saturation',
  family: 'Distortion',
  description: 'Rounds peaks and adds harmonics, after tape or a valve, at about the same level.',
  keywords: 'saturate saturator tube warm warmth analogue analog',
  params: {
    model: choiceParam<Model>({
      label: 'Model',
      description: 'Tape adds odd harmonics, and softens loud highs first. A valve adds even ones too.',
      options: [
        { value: 'tape', label: 'Tape' },
        { value: 'valve', label: 'Valve' },
      ],
      default: 'tape',
    }),
    driveDb: { ...driveParam(6), min: -12, max: 36 },
    oversampling: oversamplingParam(4),
    outputDb: outputParam(),
    mix: dryWetParam(),
  },
  whenAdded: { oversampling: 16 },
  presets: {
    'Mix tape': { driveDb: 0, oversampling: 4 },
    'Hot tape': { driveDb: 15, oversampling: 8 },
    'Valve warmth': { model: 'valve', driveDb: 4, oversampling: 4 },
    'Driven preamp': { model: 'valve', driveDb: 22, oversampling: 8, outputDb: -3 },
  },
  displayLength: SHAPER_DISPLAY_LENGTH,
  create({ model, oversampling }, { sampleRate, channelCount }) {
    const emphasis = (gainDb: number): BiquadCascade =>
      new BiquadCascade({
        channelCount,
        sections: model === 'tape' ? [designBiquad({ ...EMPHASIS, gainDb }, sampleRate)] : [],
      });
    const dcBlocker = designFilter(
      { model: 'va-one-pole', mode: 'highpass', frequencyHz: DC_CUTOFF_HZ },
      sampleRate,
    );
    const before = emphasis(EMPHASIS_DB);
    const after =
      model === 'tape' ? emphasis(-EMPHASIS_DB) : new BiquadCascade({ channelCount, sections: dcBlocker });
    const oversampler = new Oversampler({
      channelCount,
      factor: oversampling,
      inner: new Curve(BIASES[model]),
    });
    const [drive, output] = [new Ramp(), new Ramp()];
    return withShaperDisplay({
      latencyFrames: oversampler.latencyFrames,
      update({ driveDb, outputDb }) {
        drive.moveTo(dbToGain(driveDb));
        output.moveTo(makeupGain(model, driveDb) * dbToGain(outputDb));
      },
      reset() {
        before.reset();
        after.reset();
        oversampler.reset();
        drive.settle();
        output.settle();
      },
      process({ channels, frames }) {
        before.processInKernelMemory(channels, frames);
        drive.applyTo(channels, frames);
        oversampler.process(channels, frames);
        after.processInKernelMemory(channels, frames);
        output.applyTo(channels, frames);
      },
    });
  },
  transfer:
    ({ model, driveDb, outputDb }) =>
    (sample) =>
      dbToGain(outputDb) * makeupGain(model, driveDb) * curve(dbToGain(driveDb) * sample, BIASES[model]),
});
