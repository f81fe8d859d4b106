export { OversamplingLowPass, type OversamplingLowPassOptions } from './cheap-low-pass.ts';
export { Downsampler, OVERSAMPLING_FACTORS, Oversampler, Upsampler } from './oversampler.ts';
export type { OversamplerOptions, OversamplingFactor } from './oversampler.ts';
