import type { EffectDefinition } from './definition.ts';
import { granular } from './granular.ts';

export const motionEffects: readonly EffectDefinition[] = [granular];
