import { defineEffect, type EffectDefinition } from '../effects/definition.ts';
import type { ParamSpecs } from '../effects/parameters.ts';

/**
 * An instrument is an effect that plays its block's `notes`, and adds their sound to the block's channels. So it has an
 * effect's parameters, presets and `prepare`, and runs in an `EffectUnit`. `reset` ends every voice and forgets every
 * controller, and `tailSeconds` is how long a note rings after it ends.
 */
export function defineInstrument<Specs extends ParamSpecs>(
  definition: Omit<EffectDefinition<Specs>, 'family' | 'widens' | 'memorySeconds'>,
): EffectDefinition {
  // A unit that idled would forget the controllers, and only audio wakes it. Voices that have ended cost nothing.
  return defineEffect({ ...definition, family: 'Instrument', widens: true, memorySeconds: () => Infinity });
}
