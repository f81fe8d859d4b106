// The library. Whatever is exported here must keep working in every later release.
export { CancelledError, WavedeskError } from './errors.ts';

export * from './session/index.ts';
export * from './effects/index.ts';
export * from './effects/generators/index.ts';
export * from './formats/index.ts';
export * from './offline/index.ts';
export * from './realtime/index.ts';
export * from './archive/index.ts';
export * from './exchange/index.ts';
export { loadSession, type LoadedSession } from './store/load.ts';
export { SessionStore } from './store/store.ts';

export { azimuthGain, stereoPanGain } from './dsp/azimuth.ts';
export { dbToGain, gainToDb, semitonesToRatio } from './dsp/units.ts';
export * from './dsp/analysis/index.ts';
export * from './dsp/delays/index.ts';
export * from './dsp/distortion/index.ts';
export * from './dsp/dynamics/index.ts';
export * from './dsp/envelopes/index.ts';
export * from './dsp/filters/index.ts';
export * from './dsp/generators/index.ts';
export * from './dsp/granular/index.ts';
export * from './dsp/loudness/index.ts';
export * from './dsp/oversampling/index.ts';
export * from './dsp/quantise/index.ts';
export * from './dsp/resample/index.ts';
export * from './dsp/smoothing/index.ts';
export * from './dsp/space/index.ts';
export * from './dsp/spectral/index.ts';
export * from './dsp/stretch/index.ts';
export * from './dsp/voice/index.ts';
