import type { EffectDefinition } from './definition.ts';
import { distortion } from './distortion.ts';
import { filter } from './filter.ts';

export const toneEffects: readonly EffectDefinition[] = [filter, distortion];
