export { DelayFilter, allPassCombFilter, combFilter, notchCombFilter, type CombOptions } from './comb.ts';
export { DelayLine } from './delay-line.ts';
export { amplitudeModulate, ringModulate } from './modulate.ts';
