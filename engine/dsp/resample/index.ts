export { changeSpeed, resample, type ChangeSpeedOptions } from './one-shot.ts';
export { PullResampler, type ResampleSource } from './pull.ts';
export {
  RESAMPLE_QUALITIES,
  RESAMPLE_QUALITY_INFO,
  Resampler,
  resampledFrames,
  type ResampleQuality,
  type ResamplerOptions,
} from './resampler.ts';
