export { KWeighting } from './k-weighting.ts';
export { TruePeakLimiter, type LimiterSettings, type TruePeakLimiterOptions } from './limiter.ts';
export { LoudnessMeter, measureLoudness, type LoudnessMeterOptions, type LoudnessReading } from './meter.ts';
