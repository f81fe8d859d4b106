export { Convolver, convolve, prepareResponse, type ConvolverOptions } from './convolver.ts';
export { Reverb, type ReverbOptions, type ReverbSettings } from './reverb.ts';
export type { ConvolverLatency } from './partitions.ts';
