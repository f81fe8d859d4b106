import { bitCrusher } from './bit-crusher.ts';
import { blendedDistortion } from './blended-distortion.ts';
import { chebyshev } from './chebyshev.ts';
import { compressor } from './compressor.ts';
import { dcTrap } from './dc-trap.ts';
import type { EffectDefinition } from './definition.ts';
import { distortion } from './distortion.ts';
import { eq } from './eq.ts';
import { filter } from './filter.ts';
import { gate } from './gate.ts';
import { ladder } from './ladder.ts';

export const toneEffects: readonly EffectDefinition[] = [
  eq,
  filter,
  ladder,
  dcTrap,
  distortion,
  blendedDistortion,
  bitCrusher,
  chebyshev,
  compressor,
  gate,
];
