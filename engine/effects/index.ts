export type { EffectDefinition } from './definition.ts';
export type { Param, ParamValue, ParamValues } from './parameters.ts';
export { EFFECTS } from './registry.ts';
export { Effect, applyEffect, type EffectOptions } from './standalone.ts';
