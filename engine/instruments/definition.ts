import { defineEffect, type EffectDefinition, type PrepareContext } from '../effects/definition.ts';
import type { ParamSpecs, ValuesOf } from '../effects/parameters.ts';
import type { SampleFacts, Zone } from './sampler/zones.ts';

/** Here `readAudio` gives a file at its own rate. */
export interface InstrumentContext extends PrepareContext {
  readonly zones?: readonly Zone[];
  /** What is ready to be read, by the name that `readAudio` takes. */
  readonly files?: Readonly<Record<string, { readonly sample?: SampleFacts }>>;
}

type InstrumentDefinition<Specs extends ParamSpecs> = Omit<
  EffectDefinition<Specs>,
  'family' | 'widens' | 'memorySeconds' | 'prepare'
> & { prepare?(values: ValuesOf<Specs>, context: InstrumentContext): readonly Float32Array[] };

/**
 * An instrument is an effect that plays its block's `notes`, and adds their sound to the block's channels. So it has an
 * effect's parameters, presets and `prepare`, and runs in an `EffectUnit`. `reset` ends every voice and forgets every
 * controller, and `tailSeconds` is how long a note rings after it ends.
 */
export function defineInstrument<Specs extends ParamSpecs>(
  definition: InstrumentDefinition<Specs>,
): EffectDefinition {
  // A unit that idled would forget the controllers, and only audio wakes it. Voices that have ended cost nothing.
  return defineEffect({ ...definition, family: 'Instrument', widens: true, memorySeconds: () => Infinity });
}
