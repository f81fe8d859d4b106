export { AmplitudeFollower, Lag, LagBank, RiseFallLag } from './lag.ts';
export type { AmplitudeFollowerOptions, LagBankOptions, LagOptions, RiseFallLagOptions } from './lag.ts';
