import { branchParams } from '../../effects/containers/kind.ts';
import { everyEffect, mapEffects } from '../../effects/nesting.ts';
import { pluginName } from '../../effects/plugin/known.ts';
import { definitionOf, findEffect } from '../../effects/registry.ts';
import type { EffectDefinition } from '../../effects/definition.ts';
import { WavedeskError } from '../../errors.ts';
import { branchAt, branchesOf, chainAt, type BranchRef } from '../chains.ts';
import { clipChainId } from '../clip-chains.ts';
import { makeChain, makeEffect, numberedBranches } from '../effect-slots.ts';
import { isBeforeFader } from '../modulators.ts';
import { effectParam, pluginParamOf } from '../params.ts';
import { makeLane } from '../parts.ts';
import { effectById, findSlot, findStrip, stripById } from '../queries.ts';
import * as part from '../schema.ts';
import { id, index, name } from '../schema.ts';
import type { Branch, EffectSlot, Session, Strip } from '../types.ts';
import { fields, flag, numberIn } from '../validation.ts';
import {
  adoptMarks,
  adoptModulators,
  clearModulation,
  copyMotion,
  effectRenaming,
} from './carry-modulators.ts';
import { defineEdit, type Draw } from './define.ts';
import { forgetParams } from './strips.ts';
import type { NewEffect } from './types.ts';
import { nameOf } from './words.ts';

interface EffectRef {
  strip: string;
  effect: string;
}

const branchRef = fields({ effect: id, branch: part.branchId });

const paramsOfTree = (effect: EffectSlot): string[] =>
  everyEffect([effect]).flatMap(({ id, params }) => Object.keys(params).map((name) => effectParam(id, name)));

function insert(strip: Strip, effect: NewEffect, index: number, into?: BranchRef): EffectSlot {
  const slot = makeEffect(effect, (id) => findSlot(strip, id) !== undefined);
  chainAt(strip, into).splice(index, 0, slot);
  return slot;
}

function takeOut(strip: Strip, id: string): void {
  strip.effects = mapEffects(strip.effects, (slot: EffectSlot) => (slot.id === id ? null : slot));
}

function remove(draft: Session, strip: Strip, effect: EffectSlot): void {
  const params = new Set(paramsOfTree(effect));
  const ids = everyEffect([effect]).map(({ id }) => id);
  // A plug-in's slot need not list all of its parameters.
  forgetParams(
    draft,
    strip,
    (param) => params.has(param) || ids.includes(pluginParamOf(strip, param)?.slot.id ?? ''),
  );
  takeOut(strip, effect.id);
}

/** Makes an effect anew in its place. Automation stays with the parameters that it still has. */
function remake(draft: Session, strip: Strip, effect: EffectSlot, changed: NewEffect): EffectSlot {
  const own = new Set(everyEffect([effect]).map(({ id }) => id));
  const made = makeEffect(changed, (id) => !own.has(id) && findSlot(strip, id) !== undefined);
  const target = stripById(draft, strip.id);
  target.effects = mapEffects(strip.effects, (slot: EffectSlot) => (slot.id === effect.id ? made : slot));
  if (!effect.branches) return made;
  const [had, has] = [effect, made].map((tree) => new Set(paramsOfTree(tree)));
  forgetParams(draft, target, (param) => had.has(param) && !has.has(param));
  return made;
}

function definitionAt(session: Session, { strip, effect }: EffectRef): EffectDefinition | undefined {
  const slot = findSlot(findStrip(session, strip), effect);
  return slot && definitionOf(slot);
}

/** The container with these branches, and the values of those among them that it had. */
function withBranches(container: EffectSlot, branches: Branch[]): NewEffect {
  const specs = definitionOf({ ...container, branches: numberedBranches({ ...container, branches }) }).params;
  const params = Object.entries(container.params).filter(([name]) => Object.hasOwn(specs, name));
  return { ...container, params: Object.fromEntries(params), branches };
}

function drawBranch(draw: Draw, strip: Strip): BranchRef {
  const { id, branches = [] } = draw.pick(everyEffect(strip.effects).filter((slot) => slot.branches));
  return { effect: id, branch: draw.pick(branches).id };
}

function drawPlace(draw: Draw, strip: Strip): { index: number; into?: BranchRef } {
  const isInside = strip.effects.some(({ branches }) => branches) && draw.maybe();
  return { index: draw.upTo(3), ...(isInside && { into: drawBranch(draw, strip) }) };
}

function drawEffect(draw: Draw): EffectRef {
  const strip = draw.strip();
  return { strip: strip.id, effect: draw.pick(everyEffect(strip.effects)).id };
}

export const effectEdits = {
  /** Here and below, `modulators` come with the effects, and name them by the ids that they are given with. */
  addEffect: defineEdit({
    fields: fields(
      { strip: id, effect: part.effect },
      { index, into: branchRef, modulators: part.modulators },
    ),
    label: ({ strip, effect }, session) =>
      `Add ${effect.plugin ? pluginName(effect.plugin) : findEffect(effect.type)?.label} to ${nameOf(session, strip)}`,
    apply(draft, edit) {
      const strip = stripById(draft, edit.strip);
      const slot = insert(strip, edit.effect, edit.index ?? Infinity, edit.into);
      adoptModulators(strip, edit.modulators ?? [], effectRenaming([edit.effect], [slot]));
    },
    example(draw) {
      const strip = draw.strip();
      return { strip: strip.id, ...drawPlace(draw, strip), effect: draw.newEffect() };
    },
  }),

  removeEffect: defineEdit({
    fields: fields({ strip: id, effect: id }),
    label: (edit, session) =>
      `Remove ${definitionAt(session, edit)?.label} from ${nameOf(session, edit.strip)}`,
    apply(draft, edit) {
      const strip = stripById(draft, edit.strip);
      remove(draft, strip, effectById(strip, edit.effect));
    },
    example: drawEffect,
  }),

  /** `index` is its place in the chain afterwards. */
  moveEffect: defineEdit({
    fields: fields({ strip: id, effect: id, toStrip: id, index }, { copy: flag, into: branchRef }),
    label: (edit, session) => `${edit.copy ? 'Copy' : 'Move'} ${definitionAt(session, edit)?.label}`,
    apply(draft, edit, base) {
      const origin = stripById(base, edit.strip);
      const effect = effectById(origin, edit.effect);
      const target = stripById(draft, edit.toStrip);
      const tree = everyEffect([effect]);
      if (origin.id === target.id && !edit.copy) {
        if (tree.some(({ id }) => id === edit.into?.effect))
          throw new WavedeskError('A container cannot be moved into itself.');
        takeOut(target, effect.id);
        chainAt(target, edit.into).splice(edit.index, 0, effect);
        return;
      }
      if (!edit.copy) {
        const params = new Set(paramsOfTree(effect));
        clearModulation(draft, origin, stripById(draft, origin.id), (param) => params.has(param));
        remove(draft, stripById(draft, origin.id), effect);
      }
      const [unkeyed] = mapEffects([effect], (slot: EffectSlot) =>
        slot.sidechain === target.id ? { ...slot, sidechain: null } : slot,
      );
      copyMotion(
        origin,
        target,
        effectRenaming([effect], [insert(target, unkeyed, edit.index, edit.into)], origin),
      );
    },
    example(draw) {
      const target = draw.strip();
      return { ...drawEffect(draw), toStrip: target.id, ...drawPlace(draw, target), copy: draw.maybe() };
    },
  }),

  /** With `preset`, the name that the history shows, parameters that are not given return to their defaults. `branches` replace a container's own, and `modulators` those that move the effect, which they know by its own id or as `knownAs`. */
  setEffect: defineEdit({
    fields: fields(
      { strip: id, effect: id },
      {
        ...part.effectSettings,
        preset: name,
        branches: part.branches,
        modulators: part.modulators,
        knownAs: id,
      },
    ),
    label: (edit, session) => {
      const definition = definitionAt(session, edit);
      const names = Object.keys(edit.params ?? {});
      if (edit.preset !== undefined) return `Load ${definition?.label} preset ${edit.preset}`;
      if (edit.bypass !== undefined) return `${edit.bypass ? 'Bypass' : 'Enable'} ${definition?.label}`;
      if (edit.sidechain !== undefined) return `Change sidechain of ${definition?.label}`;
      return `Change ${definition?.label}${names.length === 1 ? `: ${definition?.params[names[0]]?.label}` : ''}`;
    },
    apply(draft, edit, base) {
      const strip = stripById(base, edit.strip);
      const effect = effectById(strip, edit.effect);
      const { bypass = effect.bypass, sidechain = effect.sidechain } = edit;
      const isAnew = edit.preset !== undefined || edit.branches !== undefined;
      const params = { ...(isAnew ? {} : effect.params), ...edit.params };
      const { branches = effect.branches } = edit;
      const changed = { ...effect, params, bypass, sidechain, branches };
      const made = remake(draft, strip, effect, changed);
      if (!edit.modulators) return;
      const had = new Set(paramsOfTree(effect));
      clearModulation(draft, strip, stripById(draft, strip.id), (param) => had.has(param));
      adoptModulators(
        stripById(draft, strip.id),
        edit.modulators,
        effectRenaming([{ ...changed, id: edit.knownAs ?? effect.id }], [made]),
      );
    },
    example: (draw) => ({
      ...drawEffect(draw),
      ...draw.pick([{ bypass: draw.maybe() }, { sidechain: draw.strip().id }, { preset: 'Default' }]),
    }),
  }),

  /** A new band takes the upper part of the band before it, from `fromHz`. */
  addBranch: defineEdit({
    fields: fields({ strip: id, effect: id }, { index, fromHz: numberIn(20, 20_000) }),
    label: (edit, session) => `Add a branch to ${definitionAt(session, edit)?.label}`,
    apply(draft, edit, base) {
      const strip = stripById(base, edit.strip);
      const container = effectById(strip, edit.effect);
      const branches = [...branchesOf(container)];
      const added = { id: Math.max(...branches.map(({ id }) => id)) + 1, effects: [] };
      branches.splice(edit.index ?? Infinity, 0, added);
      const { params, ...changed } = withBranches(container, branches);
      const edge = edit.fromHz !== undefined && { [branchParams(added.id).fromHz]: edit.fromHz };
      remake(draft, strip, container, { ...changed, params: { ...params, ...edge } });
    },
    example(draw) {
      const strip = draw.strip();
      return { strip: strip.id, effect: drawBranch(draw, strip).effect };
    },
  }),

  removeBranch: defineEdit({
    fields: fields({ strip: id, effect: id, branch: part.branchId }),
    label: (edit, session) => `Remove a branch from ${definitionAt(session, edit)?.label}`,
    apply(draft, edit, base) {
      const strip = stripById(base, edit.strip);
      const container = effectById(strip, edit.effect);
      const gone = branchAt(strip, edit);
      const branches = branchesOf(container).filter((branch) => branch !== gone);
      remake(draft, strip, container, withBranches(container, branches));
    },
    example(draw) {
      const strip = draw.strip();
      return { strip: strip.id, ...drawBranch(draw, strip) };
    },
  }),

  /** With `withInstrument`, what is given also replaces what moves the track's instrument. */
  setChain: defineEdit({
    fields: fields(
      { strip: id, effects: part.effects },
      {
        modulators: part.modulators,
        automation: part.automation,
        variedRanges: part.variedRanges,
        withInstrument: flag,
      },
    ),
    label: ({ strip }, session) => `Replace the effects of ${nameOf(session, strip)}`,
    apply(draft, edit, base) {
      const strip = stripById(draft, edit.strip);
      const isOfChain = (param: string): boolean =>
        edit.withInstrument ? isBeforeFader(param) : param.startsWith('effects.');
      strip.effects = makeChain(edit.effects);
      clearModulation(draft, stripById(base, strip.id), strip, isOfChain);
      forgetParams(draft, strip, isOfChain);
      const renaming = effectRenaming(edit.effects, strip.effects);
      adoptModulators(strip, edit.modulators ?? [], renaming);
      const lanes = (edit.automation ?? []).map(({ param, points = [] }) =>
        makeLane(draft, strip, renaming.get(param) ?? param, points),
      );
      adoptMarks(strip, {
        automation: lanes,
        variedRanges: (edit.variedRanges ?? []).map((range) => ({
          ...range,
          param: renaming.get(range.param) ?? range.param,
        })),
      });
    },
    example: (draw) => ({
      strip: draw.maybe() ? clipChainId(draw.clips()[0]) : draw.strip().id,
      effects: [draw.newEffect(), draw.newEffect()],
    }),
  }),
};
