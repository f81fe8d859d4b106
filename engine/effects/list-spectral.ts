import { convolver } from './convolver.ts';
import type { EffectDefinition } from './definition.ts';
import { fir } from './fir.ts';
import { limiter } from './limiter.ts';
import { reverb } from './reverb.ts';

export const spectralEffects: readonly EffectDefinition[] = [fir, limiter, reverb, convolver];
