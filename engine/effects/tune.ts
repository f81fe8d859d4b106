import { Tuner } from '../dsp/stretch/tuner.ts';
import { defineEffect } from './definition.ts';
import { choiceParam, dryWetParam, numberParam } from './parameters.ts';
import { keepFormantsParam } from './transpose.ts';

export const NOTE_NAMES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'] as const;

export const SCALES = {
  chromatic: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
  major: [0, 2, 4, 5, 7, 9, 11],
  minor: [0, 2, 3, 5, 7, 8, 10],
  'harmonic-minor': [0, 2, 3, 5, 7, 8, 11],
  dorian: [0, 2, 3, 5, 7, 9, 10],
  mixolydian: [0, 2, 4, 5, 7, 9, 10],
  'major-pentatonic': [0, 2, 4, 7, 9],
  'minor-pentatonic': [0, 3, 5, 7, 10],
  blues: [0, 3, 5, 6, 7, 10],
} as const;
type Scale = keyof typeof SCALES;
const SCALE_NAMES = Object.keys(SCALES) as Scale[];

export function scaleOption<Name extends string>(value: Name): { value: Name; label: string } {
  return { value, label: value[0].toUpperCase() + value.slice(1).replace('-', ' ') };
}

/** Where each figure is. Both are MIDI keys with a fraction, or 0 while there is no pitch. */
export const TUNE_DISPLAY = { sungKey: 0, correctedKey: 1 } as const;

/** The notes that a pitch may go to, in semitones from C. */
export function notesOf(key: string, scale: string): number[] {
  return SCALES[scale as Scale].map((step) => (step + NOTE_NAMES.findIndex((name) => name === key)) % 12);
}

export const tune = defineEffect({
  type: 'tune',
  label: 'Tune',
  family: 'Voice',
  keywords: 'autotune auto-tune pitch correction intonation',
  description:
    'Moves the pitch of one voice or instrument, from 65 to 1400 Hz, to the nearest note of a scale.',
  params: {
    key: choiceParam({
      label: 'Key',
      description: "The scale's first note.",
      options: NOTE_NAMES.map((value) => ({ value, label: value.replace('#', '♯') })),
      default: 'C',
      when: { scale: SCALE_NAMES.slice(1) },
    }),
    scale: choiceParam({
      label: 'Scale',
      description: 'The notes that are allowed; chromatic allows every semitone.',
      options: SCALE_NAMES.map(scaleOption),
      default: 'chromatic',
    }),
    speed: numberParam({
      label: 'Speed',
      description: 'How long the correction takes; 0 holds each note flat, and from 0.1 s vibrato passes.',
      unit: 's',
      min: 0,
      max: 0.5,
      default: 0.03,
      taper: 'square',
    }),
    reference: numberParam({
      label: 'A4',
      description: 'The pitch that the band is tuned to.',
      unit: 'Hz',
      min: 415,
      max: 466,
      default: 440,
    }),
    keepFormants: keepFormantsParam(true),
    mix: dryWetParam(),
  },
  presets: {
    Gentle: { speed: 0.15 },
    Tight: { speed: 0.015 },
    'Hard, in A minor': { speed: 0, key: 'A', scale: 'minor' },
  },
  displayLength: 2,
  create({ key, scale }, context) {
    const tuner = new Tuner(context, notesOf(key, scale));
    const display = new Float32Array(2);
    return {
      latencyFrames: tuner.transposer.latencyFrames,
      display,
      update: ({ speed, reference, keepFormants }) => tuner.set(speed, reference, keepFormants),
      reset() {
        tuner.reset();
        display.fill(0);
      },
      process({ channels, frames }) {
        tuner.transposer.processInKernelMemory(channels, frames);
        display[TUNE_DISPLAY.sungKey] = tuner.sungKey;
        display[TUNE_DISPLAY.correctedKey] = tuner.sungKey && tuner.sungKey + tuner.correctionSemitones;
      },
    };
  },
  memorySeconds: () => 0.25,
});
