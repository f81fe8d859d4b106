export type { SeekableAudio } from '../listening/held-audio.ts';
export {
  StudioStretcher,
  stretchStudio,
  type PitchOptions,
  type StudioStretcherOptions,
} from './studio-stretcher.ts';
export { TimeMap, type TimeAnchor } from './time-map.ts';
export { Transposer, type TransposerOptions } from './transposer.ts';
