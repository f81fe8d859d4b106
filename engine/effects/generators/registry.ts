import { WavedeskError } from '../../errors.ts';
import { withScratchMemory } from '../../kernels/memory.ts';
import type { ParamValues } from '../parameters.ts';
import type { GeneratorDefinition } from './definition.ts';
import { fm } from './fm.ts';
import { noise } from './noise.ts';
import { partials } from './partials.ts';
import { sweep, tone } from './tones.ts';
import { singer } from './voice.ts';

export type { GeneratedSound, GeneratorDefinition } from './definition.ts';

/** The Generate menu, in order. */
export const GENERATORS: readonly GeneratorDefinition[] = [tone, sweep, noise, fm, partials, singer];

export function findGenerator(type: string): GeneratorDefinition | undefined {
  return GENERATORS.find((generator) => generator.type === type);
}

export function generatorNamed(type: string): GeneratorDefinition {
  const generator = findGenerator(type);
  if (generator !== undefined) return generator;
  const types = GENERATORS.map((known) => known.type).join(', ');
  throw new WavedeskError(`There is no generator "${type}". The generators are ${types}.`);
}

/** The whole of a generator's sound. */
export function generateSound(
  type: string,
  options: { sampleRate: number; params?: ParamValues },
): Float32Array[] {
  const generator = generatorNamed(type);
  return withScratchMemory(() => {
    const sound = generator.create(options.params ?? {}, options.sampleRate);
    const channels = Array.from({ length: sound.channelCount }, () => new Float32Array(sound.frames));
    sound.read(channels, sound.frames);
    return channels;
  });
}
