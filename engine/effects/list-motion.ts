import type { EffectDefinition } from './definition.ts';

export const motionEffects: readonly EffectDefinition[] = [];
