import type { EffectDefinition } from '../effects/definition.ts';
import { WavedeskError } from '../errors.ts';
import { sampler } from './sampler.ts';
import { singer } from './singer.ts';
import { soundfont } from './soundfont.ts';
import { synth } from './synth.ts';

/** In the order that lists show them. */
export const INSTRUMENTS: readonly EffectDefinition[] = [synth, sampler, soundfont, singer];

export function findInstrument(type: string): EffectDefinition | undefined {
  return INSTRUMENTS.find((definition) => definition.type === type);
}

export function instrumentDefinition(type: string): EffectDefinition {
  const definition = findInstrument(type);
  if (definition) return definition;
  const types = INSTRUMENTS.map((instrument) => instrument.type).join(', ');
  throw new WavedeskError(`There is no instrument "${type}". The instruments are ${types}.`);
}
