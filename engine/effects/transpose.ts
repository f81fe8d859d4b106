import { MAX_SEMITONES } from '../dsp/stretch/limits.ts';
import { Transposer } from '../dsp/stretch/transposer.ts';
import { defineEffect } from './definition.ts';
import { semitonesParam } from './motion-params.ts';
import { dryWetParam, toggleParam, type ToggleParam } from './parameters.ts';

export const keepFormantsParam = (isOn: boolean): ToggleParam =>
  toggleParam({
    label: 'Keep formants',
    description: 'Leaves the resonances where they are, so that a voice stays the same size.',
    default: isOn,
  });

export const transpose = defineEffect({
  type: 'transpose',
  label: 'Transpose',
  family: 'Voice',
  description:
    'Changes the pitch of anything, and keeps chords steady, attacks on time and the stereo image.',
  params: {
    semitones: { ...semitonesParam('The transposition.', 0), min: -MAX_SEMITONES, max: MAX_SEMITONES },
    keepFormants: keepFormantsParam(false),
    mix: dryWetParam(),
  },
  presets: {
    'Octave up': { semitones: 12 },
    'Octave down': { semitones: -12 },
    'Voice up a tone': { semitones: 2, keepFormants: true },
    'Harmony a fifth above': { semitones: 7, keepFormants: true, mix: 0.4 },
  },
  create(_values, context) {
    const transposer = new Transposer(context);
    return {
      latencyFrames: transposer.latencyFrames,
      update: ({ semitones, keepFormants }) => transposer.set(semitones, keepFormants),
      reset: () => transposer.reset(),
      process: ({ channels, frames }) => transposer.processInKernelMemory(channels, frames),
    };
  },
  // An attack that is played slower ends later.
  tailSeconds: ({ semitones }) => (semitones === 0 ? 0 : 0.06),
  memorySeconds: () => 0.25,
});
