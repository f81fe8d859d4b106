import { designSincTables, sincTables } from '../dsp/granular/sinc-tables.ts';
import { vowelResponseDb } from '../dsp/voice/speaker.ts';
import { VowelFilter } from '../dsp/voice/vowel-filter.ts';
import { TRACT_SECTIONS } from '../dsp/voice/vowels.ts';
import { defineEffect } from './definition.ts';
import { fractionParam } from './motion-params.ts';
import { dryWetParam, numberParam, toggleParam } from './parameters.ts';
import { tractParams, tractShapeOf } from './tract-params.ts';

/** Where each figure lies in the effect's `display`, which follows automation. All are in cm. */
export const VOICE_DISPLAY = { length: 0, velum: 1, radii: 2, radiusCount: TRACT_SECTIONS } as const;

export const voice = defineEffect({
  type: 'voice',
  label: 'Voice',
  family: 'Voice',
  description: 'Puts the track through a model of the throat, mouth and nose, so that it speaks a vowel.',
  keywords: 'formant vowel talkbox talk box vocal tract tube whisper',
  displayLength: VOICE_DISPLAY.radii + TRACT_SECTIONS,
  params: {
    ...tractParams(),
    aspiration: fractionParam('Breath', 'Turns the track into breath as loud as itself; 1 is a whisper.', 0),
    brightness: numberParam({
      label: 'Brightness',
      description: 'The track is darkened above this on its way in, as the sound of the vocal folds is.',
      unit: 'Hz',
      min: 100,
      max: 7000,
      default: 400,
      taper: 'log',
    }),
    matchLevel: toggleParam({
      label: 'Match level',
      description:
        'Keeps the level of the input, whichever notes the vowel favours, with up to 12 dB of gain.',
      default: true,
    }),
    mix: dryWetParam(),
  },
  presets: {
    'Man, ah': { vowel: 'father', length: 17.5 },
    'Woman, ee': { vowel: 'beat', length: 15 },
    'Child, eh': { vowel: 'bed', length: 12.5 },
    'Giant, oo': { vowel: 'boot', length: 24, brightness: 250 },
    'Through the nose': { vowel: 'bed', nasal: 0.8 },
    Whisper: { vowel: 'bed', aspiration: 1 },
    'Closed lips, mm': { vowel: 'boot', nasal: 1, radius8: -2.5 },
    'Buzzing, zz': { vowel: 'beat', frication: 0.7, radius6: -0.2, radius7: -0.5 },
  },
  prepare: designSincTables,
  create(values, { sampleRate, channelCount }, prepared) {
    sincTables(prepared);
    const filter = new VowelFilter(sampleRate, channelCount);
    const shape = { ...tractShapeOf(values), aspiration: 0, brightnessHz: 0 };
    const display = new Float32Array(VOICE_DISPLAY.radii + TRACT_SECTIONS);
    return {
      latencyFrames: filter.latencyFrames,
      display,
      update(next) {
        tractShapeOf(next, shape);
        shape.aspiration = next.aspiration;
        shape.brightnessHz = next.brightness;
        filter.set(shape, next.matchLevel);
        display[VOICE_DISPLAY.length] = shape.lengthCm;
        display[VOICE_DISPLAY.velum] = shape.velumCm;
        display.set(shape.radii, VOICE_DISPLAY.radii);
      },
      reset: () => filter.reset(),
      process: ({ channels, frames }) => filter.process(channels, frames),
    };
  },
  // The matching of the level forgets slowly.
  memorySeconds: () => 2,
  responseDb: (values) =>
    vowelResponseDb({ ...tractShapeOf(values), aspiration: 0, brightnessHz: values.brightness }),
});
