import { Noise, RandomSteps } from '../../dsp/generators/noise.ts';
import { seedParam } from '../motion-params.ts';
import { choiceParam, toggleParam } from '../parameters.ts';
import { defineGenerator, frequencyParam } from './definition.ts';

export const noise = defineGenerator({
  type: 'noise',
  label: 'Noise',
  description: 'White, pink or brown noise, or random steps.',
  params: {
    colour: choiceParam({
      label: 'Colour',
      description: 'White is flat, pink falls 3 dB an octave and brown 6; steps hold each random value.',
      options: [
        { value: 'white', label: 'White' },
        { value: 'pink', label: 'Pink' },
        { value: 'brown', label: 'Brown' },
        { value: 'steps', label: 'Random steps' },
      ],
      default: 'pink',
    }),
    rate: {
      ...frequencyParam('Rate', 'How many steps come each second.', 2000),
      when: { colour: ['steps'] },
    },
    stereo: toggleParam({ label: 'Stereo', description: 'Makes two unrelated channels.', default: false }),
    seed: seedParam(),
  },
  presets: {
    'Speaker check': { colour: 'pink', duration: 20 },
    Wave: { colour: 'brown', stereo: true, duration: 8, attack: 3, release: 4.5, curve: -2 },
    'Hi-hat': { colour: 'white', duration: 0.12, attack: 0.001, release: 0.119, curve: -6 },
    'Arcade blast': { colour: 'steps', rate: 900, duration: 0.8, release: 0.79, curve: -4 },
  },
  // The bound, and not a measured peak, so that the loudness is the same for every seed and length.
  knownPeak: () => 1,
  signals: ({ colour, rate, stereo, seed }, sampleRate) =>
    (stereo ? [seed, ~seed] : [seed]).map((channelSeed) => {
      const source =
        colour === 'steps'
          ? new RandomSteps({ sampleRate, frequencyHz: Math.min(rate, sampleRate), seed: channelSeed })
          : new Noise({ sampleRate, colour, seed: channelSeed });
      return () => source.next();
    }),
});
