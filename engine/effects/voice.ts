import { designSincTables, sincTables } from '../dsp/granular/sinc-tables.ts';
import { VowelFilter, vowelResponseDb } from '../dsp/voice/vowel-filter.ts';
import { TRACT_SECTIONS, vowelRadii, type Vowel } from '../dsp/voice/vowels.ts';
import { defineEffect } from './definition.ts';
import { tractParams, velumOf } from './motion-params.ts';
import { dryWetParam, numberParam, toggleParam, type ParamValues } from './parameters.ts';

/** Where each figure lies in the effect's `display`, which follows automation. All are in cm. */
export const VOICE_DISPLAY = { length: 0, velum: 1, radii: 2, radiusCount: TRACT_SECTIONS } as const;

export interface TractShape {
  /** Of ten equal sections, from the glottis to the lips. The nose leaves between the fourth and the fifth. */
  radii: number[];
  lengthCm: number;
  velumCm: number;
  brightnessHz: number;
}

/** The tract that the values of the voice effect describe. */
export function tractShapeOf(
  values: ParamValues,
  target: TractShape = { radii: [], lengthCm: 0, velumCm: 0, brightnessHz: 0 },
): TractShape {
  vowelRadii(values.vowel as Vowel, values.morph as number, target.radii);
  target.lengthCm = values.length as number;
  target.velumCm = velumOf(values.nasal as number);
  target.brightnessHz = values.brightness as number;
  return target;
}

export const voice = defineEffect({
  type: 'voice',
  label: 'Voice',
  family: 'Voice',
  description: 'Puts the track through a model of the throat, mouth and nose, so that it speaks a vowel.',
  displayLength: VOICE_DISPLAY.radii + TRACT_SECTIONS,
  params: {
    ...tractParams('Moves smoothly from the vowel around the circle oo, aw, ah, eh, ee; 1 is the next.'),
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
  },
  prepare: designSincTables,
  create(values, { sampleRate, channelCount }, prepared) {
    sincTables(prepared);
    const filter = new VowelFilter(sampleRate, channelCount);
    const shape = tractShapeOf(values);
    const display = new Float32Array(VOICE_DISPLAY.radii + TRACT_SECTIONS);
    return {
      latencyFrames: filter.latencyFrames,
      display,
      update(next) {
        filter.set(tractShapeOf(next, shape), next.matchLevel);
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
  responseDb: (values) => vowelResponseDb(tractShapeOf(values)),
});
