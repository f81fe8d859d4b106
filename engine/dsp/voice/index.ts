export type { FricationSettings } from './frication.ts';
export { GlottalSource, type GlottalOptions } from './glottis.ts';
export { designMaximallyFlatFir } from './maximally-flat.ts';
export { SingingVoice, type SingingVoiceOptions } from './singing-voice.ts';
export {
  BreathNoise,
  FricationFilter,
  RadiationFilter,
  ReflectionFilter,
  ThroatFilter,
} from './tract-filters.ts';
export { VocalTract, tractSampleRate, type VocalTractOptions } from './vocal-tract.ts';
export { TRACT_LENGTHS_CM, VOWELS, vowelRadii, type Vowel } from './vowels.ts';
