import { WavedeskError } from '../errors.ts';
import type { ModulatorDefinition } from './definition.ts';
import { follower } from './follower.ts';
import { lfo } from './lfo.ts';
import { macro } from './macro.ts';
import { random } from './random.ts';
import { steps } from './steps.ts';

/** In the order that lists show them. */
export const MODULATORS: readonly ModulatorDefinition[] = [lfo, follower, steps, random, macro];

export function findModulator(type: string): ModulatorDefinition | undefined {
  return MODULATORS.find((definition) => definition.type === type);
}

/** `where` goes before the field's name in a message. */
export function modulatorDefinition(type: string, where = ''): ModulatorDefinition {
  const definition = findModulator(type);
  if (definition) return definition;
  const types = MODULATORS.map((known) => known.type).join(', ');
  throw new WavedeskError(`${where}type must be one of ${types}, not "${type}".`);
}
