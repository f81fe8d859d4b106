export { azimuthGain, stereoPanGain } from '../azimuth.ts';
export { BufferPlayer, type BufferPlayerOptions, type PlayerInterpolation } from './buffer-player.ts';
export { GrainPlayer, type GrainOptions, type GrainPlayerOptions } from './grain-player.ts';
export type { GrainWindow } from './grain-windows.ts';
export { PitchShifter, type PitchShiftSettings, type PitchShifterOptions } from './pitch-shifter.ts';
export {
  TimeStretcher,
  stretchTime,
  type StretchOptions,
  type TimeStretcherOptions,
} from './time-stretch.ts';
