import {
  BLENDED_STAGES,
  BlendedDistortion,
  type BlendedDistortionSettings,
} from '../dsp/distortion/blended.ts';
import { CleanClip } from '../dsp/distortion/clean-clip.ts';
import type { OversamplingFactor } from '../dsp/oversampling/oversampler.ts';
import { Ramp } from '../dsp/ramp.ts';
import { clamp } from '../dsp/units.ts';
import { defineEffect, type Block, type EffectContext, type Processor } from './definition.ts';
import { choiceParam, dryWetParam, numberParam, type NumberParam } from './parameters.ts';
import { SHAPER_DISPLAY_LENGTH, withShaperDisplay } from './shaper-display.ts';
import { frequencyParam, oversamplingParam } from './tone-params.ts';

interface Values extends Readonly<BlendedDistortionSettings> {
  readonly lowPassUnit: 'step' | 'hertz';
  readonly lowPassHz: number;
  readonly oversampling: OversamplingFactor;
}

function amountParam(label: string, description: string, value: number, max: number): NumberParam {
  return numberParam({ label, description, min: 0, max, default: value, taper: 'square' });
}

function createProcessor(initial: Values, { sampleRate, channelCount }: EffectContext): Processor<Values> {
  const { drive, limit, lowPass, mix, fadeStep, gain } = initial;
  const settings = { drive, limit, lowPass, mix, fadeStep, gain };
  const units = Array.from({ length: channelCount }, () => new BlendedDistortion(settings));
  // The values that scale the output, where a step would be heard.
  const ramps = [drive, limit, mix, gain].map((value) => new Ramp(value));
  const levels = new Float64Array(ramps.length);
  // Only the clip aliases, so the soft path stays at the session's rate and sounds the same.
  const clip = initial.oversampling > 1 ? new CleanClip(channelCount, initial.oversampling) : null;
  const latencyFrames = clip?.latencyFrames ?? 0;
  /** The fade waits for the first audio to come through. */
  let framesToFade = 0;

  function isGliding(): boolean {
    return ramps[0].isMoving || ramps[1].isMoving || ramps[2].isMoving || ramps[3].isMoving;
  }

  function glide(frames: number): void {
    for (let index = 0; index < ramps.length; index++) {
      ramps[index].advance(frames);
      levels[index] = ramps[index].value;
    }
    settings.drive = levels[0];
    settings.limit = levels[1];
    settings.mix = levels[2];
    settings.gain = levels[3];
    for (let index = 0; index < channelCount; index++) units[index].set(settings);
  }

  function run({ channels, probedStage, stageOutput }: Block, start: number, end: number): void {
    for (let index = 0; index < channelCount; index++) {
      const samples = channels[index];
      const unit = units[index];
      for (let frame = start; frame < end; frame++) {
        samples[frame] = clip
          ? unit.blend(clip.amplified[index][frame], clip.clipped[index][frame])
          : unit.next(samples[frame]);
        if (frame < framesToFade) unit.reset();
        if (probedStage >= 0) stageOutput[index][frame] = unit.stages[probedStage];
      }
    }
  }

  return {
    latencyFrames,
    update(values) {
      ramps[0].moveTo(values.drive);
      ramps[1].moveTo(values.limit);
      ramps[2].moveTo(values.mix);
      ramps[3].moveTo(values.gain);
      clip?.drive.moveTo(values.drive);
      clip?.limit.moveTo(values.limit);
      settings.lowPass =
        values.lowPassUnit === 'step'
          ? values.lowPass
          : -Math.expm1((-2 * Math.PI * values.lowPassHz) / sampleRate);
      settings.fadeStep = values.fadeStep;
      glide(0);
    },
    reset() {
      glide(Infinity);
      clip?.reset();
      framesToFade = latencyFrames;
      for (let index = 0; index < channelCount; index++) units[index].reset();
    },
    process(block) {
      clip?.take(block.channels, block.frames);
      let frame = 0;
      for (; frame < block.frames && isGliding(); frame++) {
        run(block, frame, frame + 1);
        glide(1);
      }
      run(block, frame, block.frames);
      framesToFade = Math.max(0, framesToFade - block.frames);
    },
  };
}

export const blendedDistortion = defineEffect({
  type: 'blended-distortion',
  label: 'Blended distortion',
  family: 'Distortion',
  description: 'Blends a hard clip with a low-pass of the same driven signal. The probe shows each stage.',
  params: {
    drive: amountParam('Drive', 'The gain before both paths, as a factor.', 1.5, 100),
    limit: amountParam('Limit', 'The level at which the hard path clips.', 0.7, 4),
    lowPass: {
      ...amountParam('Low-pass', 'How far the soft path moves towards its input in each sample.', 0.4, 1),
      when: { lowPassUnit: ['step'] },
    },
    lowPassHz: {
      ...frequencyParam(3900),
      label: 'Low-pass',
      description: 'The cutoff of the soft path.',
      when: { lowPassUnit: ['hertz'] },
    },
    mix: numberParam({
      label: 'Blend',
      description: 'From the hard path (0) to the soft path (1).',
      unit: 'fraction',
      min: 0,
      max: 1,
      default: 0.5,
    }),
    fadeStep: amountParam('Fade step', 'How much the opening fade rises with each sample.', 0.1, 1),
    gain: amountParam('Gain', 'The gain at the end, as a factor.', 0.5, 10),
    lowPassUnit: choiceParam({
      label: 'Low-pass in',
      description: 'In hertz the low-pass sounds the same at every sample rate, which as a step it does not.',
      options: [
        { value: 'hertz', label: 'Hertz' },
        { value: 'step', label: 'Step' },
      ],
      default: 'step',
    }),
    oversampling: oversamplingParam(1),
    wet: { ...dryWetParam(), label: 'Wet' },
  },
  whenAdded: { lowPassUnit: 'hertz', oversampling: 16 },
  presets: {
    'Warm edge': { drive: 4, limit: 0.6, lowPassHz: 1700, gain: 0.35 },
    'Fuzz over bass': { drive: 12, limit: 0.5, lowPassHz: 155, mix: 0.15, gain: 0.4 },
    Buzz: { drive: 40, limit: 0.4, mix: 0, gain: 0.5 },
  },
  stages: BLENDED_STAGES,
  displayLength: SHAPER_DISPLAY_LENGTH,
  create: (values, context) => withShaperDisplay(createProcessor(values, context)),
  // A reset would play the fade-in again after every rest.
  memorySeconds: () => Infinity,
  transfer:
    ({ drive, limit, lowPass, lowPassUnit, mix, gain }) =>
    (sample) =>
      gain *
      ((1 - mix) * clamp(drive * sample, -limit, limit) +
        (lowPass > 0 || lowPassUnit === 'hertz' ? mix * drive * sample : 0)),
});
