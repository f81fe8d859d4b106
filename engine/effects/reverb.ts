import { BiquadCascade } from '../dsp/filters/cascade.ts';
import { designBiquad, type FilterShape } from '../dsp/filters/design.ts';
import { passThroughSection } from '../dsp/filters/section.ts';
import { Reverb } from '../dsp/space/reverb.ts';
import { defineEffect } from './definition.ts';
import { SLOW_STEP_SECONDS, dryWetParam, numberParam } from './parameters.ts';

const FRACTION = { unit: 'fraction', min: 0, max: 1 } as const;
/** The tail is kept until it is 90 dB down, after the time that the first echoes take. */
const TAIL_DECAYS = 1.5;
const BUILD_UP_SECONDS = 0.25;

export const reverb = defineEffect({
  type: 'reverb',
  label: 'Reverb',
  family: 'Space',
  keywords: 'room hall plate ambience',
  description: 'A smooth, dense room, from a booth to a cathedral.',
  widens: true,
  params: {
    decay: numberParam({
      stepSeconds: SLOW_STEP_SECONDS,
      label: 'Decay',
      description: 'The time in which the tail falls by 60 dB.',
      unit: 's',
      min: 0.1,
      max: 30,
      default: 1.8,
      taper: 'log',
    }),
    size: numberParam({
      ...FRACTION,
      label: 'Size',
      description: 'From a booth to a cathedral: how slowly the echoes build up.',
      default: 0.5,
      structural: true,
    }),
    preDelay: numberParam({
      label: 'Pre-delay',
      description: 'The gap before the first echo.',
      unit: 's',
      min: 0,
      max: 0.5,
      default: 0.015,
      taper: 'square',
      structural: true,
    }),
    damping: numberParam({
      ...FRACTION,
      label: 'Damping',
      description: 'How much sooner the highs die away.',
      default: 0.5,
      group: 'Tone',
    }),
    lowCut: numberParam({
      label: 'Low cut',
      description: 'Keeps rumble out of the room.',
      unit: 'Hz',
      min: 10,
      max: 2000,
      default: 80,
      taper: 'log',
      group: 'Tone',
    }),
    highCut: numberParam({
      label: 'High cut',
      description: 'Darkens the whole reverb.',
      unit: 'Hz',
      min: 500,
      max: 22_000,
      default: 10_000,
      taper: 'log',
      group: 'Tone',
    }),
    modulation: numberParam({
      ...FRACTION,
      label: 'Movement',
      description: 'Lets the echoes drift, which keeps a long tail from ringing.',
      default: 0.3,
    }),
    width: numberParam({
      ...FRACTION,
      label: 'Width',
      description: 'From mono to fully spread.',
      default: 1,
    }),
    mix: dryWetParam(),
  },
  presets: {
    'Small room': { decay: 0.5, size: 0.15, preDelay: 0.003, damping: 0.4, modulation: 0.1, mix: 0.2 },
    'Vocal plate': {
      decay: 1.6,
      size: 0.25,
      preDelay: 0.03,
      damping: 0.2,
      lowCut: 180,
      highCut: 14_000,
      mix: 0.22,
    },
    'Concert hall': { decay: 2.4, size: 0.65, preDelay: 0.025, damping: 0.6, highCut: 8000, mix: 0.3 },
    Cathedral: { decay: 7, size: 0.9, preDelay: 0.04, damping: 0.75, highCut: 6000, mix: 0.35 },
    'Endless wash': { decay: 25, size: 0.8, damping: 0.4, lowCut: 200, modulation: 0.8, mix: 0.5 },
  },
  create({ size, preDelay }, context) {
    const room = new Reverb({ ...context, size, preDelaySeconds: preDelay });
    const section = passThroughSection();
    const tone = new BiquadCascade({ channelCount: context.channelCount, sections: [section, section] });
    const low: FilterShape = { mode: 'highpass', frequencyHz: 0 };
    const high: FilterShape = { mode: 'lowpass', frequencyHz: 0 };
    const settings = { decaySeconds: 0, damping: 0, modulation: 0, width: 0 };
    return {
      update({ decay, damping, lowCut, highCut, modulation, width }) {
        settings.decaySeconds = decay;
        settings.damping = damping;
        settings.modulation = modulation;
        settings.width = width;
        room.set(settings);
        low.frequencyHz = lowCut;
        high.frequencyHz = highCut;
        tone.setSection(0, designBiquad(low, context.sampleRate, section));
        tone.setSection(1, designBiquad(high, context.sampleRate, section));
      },
      reset() {
        tone.reset();
        room.reset();
      },
      process({ channels, frames }) {
        tone.process(channels, frames);
        room.process(channels, frames);
      },
    };
  },
  tailSeconds: ({ decay, preDelay }) => preDelay + BUILD_UP_SECONDS + TAIL_DECAYS * decay,
});
