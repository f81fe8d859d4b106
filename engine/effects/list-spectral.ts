import type { EffectDefinition } from './definition.ts';

export const spectralEffects: readonly EffectDefinition[] = [];
