import { BitCrusher, crushBits } from '../dsp/distortion/crusher.ts';
import { defineEffect } from './definition.ts';
import { dryWetParam, numberParam } from './parameters.ts';
import { SHAPER_DISPLAY_LENGTH, withShaperDisplay } from './shaper-display.ts';

export const bitCrusher = defineEffect({
  type: 'bit-crusher',
  label: 'Bit crusher',
  family: 'Distortion',
  keywords: 'lo-fi decimate bitcrusher',
  description: 'Lowers the bit depth and the sample rate, aliases and all.',
  params: {
    bits: numberParam({
      label: 'Bits',
      description: 'The depth: n bits give 2^n levels, of which one is silence.',
      unit: 'bits',
      min: 1,
      max: 24,
      default: 8,
      integer: true,
    }),
    rate: numberParam({
      label: 'Rate',
      description: 'How often a sample is taken and held. From the session’s rate up, nothing is held.',
      unit: 'Hz',
      min: 50,
      max: 192_000,
      default: 192_000,
      taper: 'log',
    }),
    mix: dryWetParam(),
  },
  presets: {
    'Old sampler': { bits: 12, rate: 26_040 },
    'Home computer': { bits: 8, rate: 8000 },
    'Talking toy': { bits: 5, rate: 4000 },
  },
  displayLength: SHAPER_DISPLAY_LENGTH,
  create({ bits }, { sampleRate, channelCount }) {
    const crushers = Array.from({ length: channelCount }, () => new BitCrusher({ sampleRate, bits }));
    return withShaperDisplay({
      update(values) {
        for (let index = 0; index < channelCount; index++) crushers[index].set(values.bits, values.rate);
      },
      reset() {
        for (let index = 0; index < channelCount; index++) crushers[index].reset();
      },
      process({ channels, frames }) {
        for (let index = 0; index < channelCount; index++) {
          const samples = channels[index];
          const crusher = crushers[index];
          for (let frame = 0; frame < frames; frame++) samples[frame] = crusher.next(samples[frame]);
        }
      },
    });
  },
  transfer:
    ({ bits }) =>
    (sample) =>
      crushBits(sample, bits),
});
