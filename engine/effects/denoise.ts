import { Denoiser } from '../dsp/repair/denoiser.ts';
import { noiseProfileOf } from '../dsp/repair/noise-profile.ts';
import { dbToGain } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { listenParam, withListen } from './listen.ts';
import { fileParam, numberParam, type NumberParam } from './parameters.ts';

const PROFILE_SECONDS = 10;

export function reductionParam(): NumberParam {
  return numberParam({
    label: 'Reduction',
    description: 'The most that the noise is turned down.',
    unit: 'dB',
    min: 0,
    max: 40,
    default: 20,
  });
}

export const denoise = defineEffect({
  type: 'denoise',
  label: 'De-noise',
  family: 'Voice',
  description:
    'Finds steady noise, such as hiss or a fan, and turns it down wherever the sound does not cover it.',
  keywords: 'denoise noise reduction hiss fan room tone clean repair restore remove',
  params: {
    reductionDb: reductionParam(),
    biasDb: numberParam({
      label: 'Bias',
      description: 'Takes the noise to be this much louder than it measures: cleaner, but duller.',
      unit: 'dB',
      min: -6,
      max: 12,
      default: 0,
    }),
    memory: numberParam({
      label: 'Memory',
      description: 'How long noise must last to count as noise. Keep it longer than the longest phrase.',
      unit: 's',
      min: 0.5,
      max: 60,
      default: 8,
      taper: 'log',
      when: { profile: [''] },
    }),
    profile: fileParam({
      label: 'Profile',
      description: `A recording of the noise alone, of which the first ${PROFILE_SECONDS} s are learnt. With none, the noise is followed.`,
    }),
    listen: listenParam(),
  },
  presets: {
    Gentle: { reductionDb: 8 },
    'Speech in a noisy room': { reductionDb: 28, biasDb: 3, memory: 3 },
    'Tape hiss': { reductionDb: 10, memory: 40 },
  },
  prepare({ profile }, context) {
    if (profile === '') return [];
    const { sampleRate } = context;
    return [noiseProfileOf(context.readAudio(profile, PROFILE_SECONDS * sampleRate), sampleRate)];
  },
  create({ listen }, { sampleRate, channelCount }, prepared) {
    const denoiser = new Denoiser(sampleRate, channelCount, prepared.at(0));
    return withListen(listen, channelCount, {
      latencyFrames: denoiser.latencyFrames,
      update({ reductionDb, biasDb, memory }) {
        denoiser.leastGain = dbToGain(-reductionDb);
        denoiser.noiseScale = dbToGain(2 * biasDb);
        denoiser.memorySeconds = memory;
      },
      reset: () => denoiser.reset(),
      process: ({ channels, frames }) => denoiser.process(channels, frames),
    });
  },
  // What it has learnt serves the next clip too.
  memorySeconds: () => Infinity,
});
