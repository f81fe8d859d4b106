import type { EffectDefinition } from './definition.ts';

export const toneEffects: readonly EffectDefinition[] = [];
