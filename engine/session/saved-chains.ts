// Effects travel as presets and saved chains together with the modulators that move them.
import { everyEffect } from '../effects/nesting.ts';
import { pluginKey } from '../effects/plugin/types.ts';
import type { ChainPlace } from './chains.ts';
import { effectRenaming } from './edits/carry-modulators.ts';
import type { Edit, EditOf, NewEffect, NewModulator } from './edits/types.ts';
import { makeEffect } from './effect-slots.ts';
import { modulatorAsGiven, onlyMoving } from './modulators.ts';
import { effectParam } from './params.ts';
import { findSlot } from './queries.ts';
import type { EffectSlot, Strip } from './types.ts';

/** All that moves these effects of a strip, or undefined. Another session has other tracks, so a follower gets none. */
export function portableModulators(strip: Strip, effects: readonly EffectSlot[]): NewModulator[] | undefined {
  const params = new Set(
    everyEffect(effects).flatMap(({ id, params }) =>
      Object.keys(params).map((name) => effectParam(id, name)),
    ),
  );
  const movers = onlyMoving(strip.modulators, (param) => params.has(param));
  return movers.length === 0
    ? undefined
    : movers.map((mover) => modulatorAsGiven({ ...mover, sidechain: null }));
}

/** The edits that put saved effects into a strip's chain, one after another, with their modulators. */
export function addingEdits(
  strip: Strip,
  {
    effects,
    modulators,
  }: { readonly effects: readonly NewEffect[]; readonly modulators?: readonly NewModulator[] },
  { index, into }: ChainPlace,
): Edit[] {
  const add = (effect: NewEffect, offset: number): EditOf<'addEffect'> => ({
    type: 'addEffect',
    strip: strip.id,
    effect,
    into,
    index: index === undefined ? index : index + offset,
  });
  if (!modulators) return effects.map(add);
  // The modulators come last, and must know each effect by the id that it will have.
  const made: EffectSlot[] = [];
  const isTaken = (id: string): boolean =>
    findSlot(strip, id) !== undefined || everyEffect(made).some((slot) => slot.id === id);
  for (const effect of effects) made.push(makeEffect(effect, isTaken));
  const renaming = effectRenaming(effects, made);
  const renamed = modulators.map(({ targets = [], ...modulator }) => ({
    ...modulator,
    targets: targets.map(({ param, depth }) => ({ param: renaming.get(param) ?? param, depth })),
  }));
  return made
    .map(add)
    .map((edit, offset) => (offset === made.length - 1 ? { ...edit, modulators: renamed } : edit));
}

/** A preset fits the effects that have the same kind. Each plug-in is one. */
export const presetKindOf = ({ type, plugin }: Pick<EffectSlot, 'type' | 'plugin'>): string =>
  plugin ? pluginKey(plugin) : type;
