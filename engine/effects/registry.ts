import { WavedeskError } from '../errors.ts';
import type { EffectDefinition } from './definition.ts';
import { gain } from './gain.ts';
import { motionEffects } from './list-motion.ts';
import { spectralEffects } from './list-spectral.ts';
import { toneEffects } from './list-tone.ts';

export const EFFECTS: readonly EffectDefinition[] = [
  gain,
  ...toneEffects,
  ...spectralEffects,
  ...motionEffects,
];

export function findEffect(type: string): EffectDefinition | undefined {
  return EFFECTS.find((definition) => definition.type === type);
}

export function effectDefinition(type: string): EffectDefinition {
  const definition = findEffect(type);
  if (definition) return definition;
  throw new WavedeskError(
    `There is no effect "${type}". The effects are ${EFFECTS.map((effect) => effect.type).join(', ')}.`,
  );
}
