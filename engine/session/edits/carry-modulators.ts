// Modulators belong to a strip, and go along when the effects that they move are copied, moved or loaded.
import { everyEffect } from '../../effects/nesting.ts';
import { isParamOf, makeModulators, moversOf, onlyMoving } from '../modulators.ts';
import { effectParam, modulatorParam, pluginParamOf } from '../params.ts';
import type { EffectSlot, Modulator, Session, Strip } from '../types.ts';
import { forgetParams } from './strips.ts';
import type { NewEffect, NewModulator } from './types.ts';

/** A parameter's name before a copy, and after. */
export type Renaming = Map<string, string>;

/** `made` is what became of `given`. An effect with no id of its own is known by the one that it gets. */
export function effectRenaming(
  given: readonly NewEffect[],
  made: readonly EffectSlot[],
  origin?: Strip,
): Renaming {
  const before = everyEffect(given);
  // A plug-in's slot need not list the parameters that move.
  const moving = origin
    ? [...origin.automation, ...origin.modulators.flatMap(({ targets }) => targets)].flatMap(
        ({ param }) => pluginParamOf(origin, param) ?? [],
      )
    : [];
  const unlisted = (index: number): string[] =>
    moving.flatMap(({ slot, name }) => (slot.id === before[index]?.id ? name : []));
  return new Map(
    everyEffect(made).flatMap(({ id, params }, index) =>
      [...Object.keys(params), ...unlisted(index)].map((name) => [
        effectParam(before[index]?.id ?? id, name),
        effectParam(id, name),
      ]),
    ),
  );
}

/** Adds modulators to a strip under ids that are free there, and adds their own parameters to `renaming`. */
export function adoptModulators(strip: Strip, given: readonly NewModulator[], renaming: Renaming): void {
  const made = makeModulators(given, (id) => strip.modulators.some((other) => other.id === id));
  for (const [index, { id, params }] of made.entries()) {
    for (const name of Object.keys(params))
      renaming.set(modulatorParam(given[index].id ?? id, name), modulatorParam(id, name));
  }
  for (const modulator of made) {
    strip.modulators.push({
      ...modulator,
      sidechain: modulator.sidechain === strip.id ? null : modulator.sidechain,
      targets: modulator.targets.map(({ param, depth }) => ({ param: renaming.get(param) ?? param, depth })),
    });
  }
}

export function dropModulators(draft: Session, strip: Strip, gone: readonly Modulator[]): void {
  if (gone.length === 0) return;
  strip.modulators = strip.modulators.filter(({ id }) => !gone.some((other) => other.id === id));
  forgetParams(draft, strip, (param) => gone.some((modulator) => isParamOf(modulator, param)));
}

/** The modulators that would have nothing left to do without these parameters. */
function servingOnly({ modulators }: Strip, isMoved: (param: string) => boolean): Modulator[] {
  const movers = moversOf(modulators, isMoved);
  const isElsewhere = (param: string): boolean =>
    !isMoved(param) && !movers.some((mover) => isParamOf(mover, param));
  const needed = moversOf(modulators, isElsewhere);
  return movers.filter((mover) => !needed.includes(mover));
}

/** Those that are about a renamed parameter, under its new name. */
function renamedIn<Item extends { param: string }>(items: readonly Item[], renaming: Renaming): Item[] {
  return items.flatMap((item) => {
    const param = renaming.get(item.param);
    return param === undefined ? [] : { ...item, param };
  });
}

/** Adds lanes and ranges, each in place of any that its parameter has. */
export function adoptMarks(
  strip: Strip,
  { automation, variedRanges }: Pick<Strip, 'automation' | 'variedRanges'>,
): void {
  const put = <Item extends { param: string }>(list: Item[], item: Item): void => {
    const index = list.findIndex(({ param }) => param === item.param);
    list[index < 0 ? list.length : index] = item;
  };
  for (const lane of automation) put(strip.automation, lane);
  for (const range of variedRanges) put(strip.variedRanges, range);
}

/** Gives copies of effects the automation, the ranges and the modulation of their originals. `target` is a draft. */
export function copyMotion(origin: Strip, target: Strip, renaming: Renaming): void {
  if (origin.id === target.id) {
    for (const { targets } of target.modulators) targets.push(...renamedIn(targets, renaming));
  } else {
    adoptModulators(
      target,
      onlyMoving(origin.modulators, (param) => renaming.has(param)),
      renaming,
    );
  }
  const [automation, variedRanges] = [
    renamedIn(origin.automation, renaming),
    renamedIn(origin.variedRanges, renaming),
  ];
  adoptMarks(target, { automation, variedRanges });
}

/** Takes all modulation off some parameters, with the modulators that did nothing else. */
export function clearModulation(
  draft: Session,
  base: Strip,
  strip: Strip,
  isMoved: (param: string) => boolean,
): void {
  dropModulators(draft, strip, servingOnly(base, isMoved));
  for (const modulator of strip.modulators)
    if (modulator.targets.some(({ param }) => isMoved(param)))
      modulator.targets = modulator.targets.filter(({ param }) => !isMoved(param));
}
