// Places in a strip's tree of effects.
import { everyEffect } from '../effects/nesting.ts';
import { definitionOf } from '../effects/registry.ts';
import { WavedeskError } from '../errors.ts';
import { effectById } from './queries.ts';
import type { Branch, EffectSlot, Strip } from './types.ts';

/** One branch of a container on the same strip. */
export interface BranchRef {
  effect: string;
  branch: number;
}

/** In the strip's own chain unless it says `into` what, and at the end unless it has an `index`. */
export interface ChainPlace {
  into?: BranchRef;
  index?: number;
}

export function branchesOf(container: EffectSlot): Branch[] {
  if (!container.branches) throw new WavedeskError(`${definitionOf(container).label} has no branches.`);
  return container.branches;
}

export function branchAt(strip: Strip, { effect, branch }: BranchRef): Branch {
  const found = branchesOf(effectById(strip, effect)).find(({ id }) => id === branch);
  if (!found) throw new WavedeskError(`"${effect}" has no branch ${branch}.`);
  return found;
}

export const chainAt = (strip: Strip, into: BranchRef | undefined): EffectSlot[] =>
  (into ? branchAt(strip, into) : strip).effects;

export const isSameBranch = (one: BranchRef | undefined, other: BranchRef | undefined): boolean =>
  one?.effect === other?.effect && one?.branch === other?.branch;

/** Where an effect stands, and the chain that it stands in. */
export function placeOf(
  strip: Strip,
  effectId: string,
): ChainPlace & { index: number; chain: readonly EffectSlot[] } {
  const indexIn = (chain: readonly EffectSlot[]): number => chain.findIndex(({ id }) => id === effectId);
  for (const { id: effect, branches = [] } of everyEffect(strip.effects)) {
    for (const { id: branch, effects: chain } of branches)
      if (indexIn(chain) >= 0) return { into: { effect, branch }, index: indexIn(chain), chain };
  }
  return { index: indexIn(strip.effects), chain: strip.effects };
}

/** The effect whose output this one gets, or its container does. Null stands for the strip's input. */
export function effectBefore(strip: Strip, effectId: string): string | null {
  const { into, index, chain } = placeOf(strip, effectId);
  if (index > 0) return chain[index - 1].id;
  return into ? effectBefore(strip, into.effect) : null;
}
