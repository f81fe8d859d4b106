// Makes whole effects, and containers of them, from the little that a file, a preset or an edit has to say.
import { BRANCH_FIELDS, branchParams, defaultBranchIds } from '../effects/containers/kind.ts';
import { findContainer } from '../effects/containers/kinds.ts';
import { INSTRUMENT_ID, paramProblem, resolveParams } from '../effects/definition.ts';
import { everyEffect } from '../effects/nesting.ts';
import type { ParamValue } from '../effects/parameters.ts';
import { PLUGIN_TYPE, type PluginRef } from '../effects/plugin/types.ts';
import { INSERTS, definitionOf } from '../effects/registry.ts';
import { WavedeskError } from '../errors.ts';
import { INSTRUMENTS } from '../instruments/registry.ts';
import type { NewBranch, NewEffect, NewInstrument } from './edits/types.ts';
import { unusedName } from './queries.ts';
import type { EffectSlot } from './types.ts';

type NumberedBranch = NewBranch & { id: number };
/** Answers with an id that no other effect of the strip has. */
type IdGiver = (effect: NewEffect) => string;

/** A container's branches, each with its id. */
export function numberedBranches({ type, branches }: NewEffect, where = ''): NumberedBranch[] | undefined {
  const kind = findContainer(type);
  if (!kind && branches)
    throw new WavedeskError(`${where}branches is not allowed, because ${type} is not a container.`);
  if (!kind) return undefined;
  if (!branches) return defaultBranchIds(kind).map((id) => ({ id }));
  const { min, max } = kind.branchCount;
  if (branches.length < min || branches.length > max) {
    const counts = min === max ? min : `${min} to ${max}`;
    throw new WavedeskError(`${where}branches must be a list of ${counts}, not of ${branches.length}.`);
  }
  const stated = new Set(branches.map(({ id }) => id));
  const given = new Set<number>();
  return branches.map((branch, index) => {
    let id = branch.id ?? index + 1;
    while (given.has(id) || (id !== branch.id && stated.has(id))) id++;
    given.add(id);
    return { ...branch, id };
  });
}

/** Without what is empty, so that equal plug-ins compare equal. */
export function makePluginRef({ format, id, name, blockFrames, state, files = {} }: PluginRef): PluginRef {
  const hasFiles = Object.keys(files).length > 0;
  return {
    format,
    id,
    ...(name && { name }),
    ...(blockFrames && { blockFrames }),
    ...(state && { state }),
    ...(hasFiles && { files }),
  };
}

/** Its parameters cannot be checked here, since the plug-in may not be installed. */
function makePluginSlot(effect: NewEffect, id: string, where: string): EffectSlot {
  const { type, plugin, params = {}, bypass = false, sidechain = null } = effect;
  if (!plugin)
    throw new WavedeskError(`${where}plugin is missing. It must be an object with a format and an id.`);
  return { id, type, plugin: makePluginRef(plugin), params, bypass, sidechain };
}

function makeSlot(effect: NewEffect, giveId: IdGiver, where: string): EffectSlot {
  const { type, bypass = false, sidechain = null } = effect;
  const id = giveId(effect);
  const types = (id === INSTRUMENT_ID ? INSTRUMENTS : INSERTS).map((known) => known.type).concat(PLUGIN_TYPE);
  if (!types.includes(type))
    throw new WavedeskError(`${where}type must be one of ${types.join(', ')}, not "${type}".`);
  const branches = numberedBranches(effect, where);
  if (type === PLUGIN_TYPE) return makePluginSlot(effect, id, where);
  if (effect.plugin) throw new WavedeskError(`${where}plugin is allowed only with the type "plugin".`);
  const definition = definitionOf({ ...effect, id, branches });
  const params: Record<string, ParamValue> = {};
  const take = (name: string, value: ParamValue, place: string): void => {
    const problem = paramProblem(definition, name, value);
    if (problem !== null) throw new WavedeskError(`${where}${place} ${problem}.`);
    params[name] = value;
  };
  for (const [name, value] of Object.entries(effect.params ?? {})) take(name, value, `params.${name}`);
  for (const [index, branch] of (branches ?? []).entries()) {
    for (const field of BRANCH_FIELDS) {
      const [name, value] = [branchParams(branch.id)[field], branch[field]];
      const place = `branches[${index}].${field}`;
      // The first band does begin at 0.
      if (value === undefined || (index === 0 && field === 'fromHz' && value === 0)) continue;
      if (!Object.hasOwn(definition.params, name))
        throw new WavedeskError(`${where}${place} is allowed only on a band after the first.`);
      take(name, value, place);
    }
  }
  if (sidechain !== null && !definition.takesSidechain) {
    throw new WavedeskError(`${where}sidechain is not allowed, because ${type} takes none.`);
  }
  return {
    id,
    type,
    params: resolveParams(definition, params),
    bypass,
    sidechain,
    ...(branches && {
      branches: branches.map(({ id, effects = [] }, index) => ({
        id,
        effects: makeSlots(effects, giveId, `${where}branches[${index}].`),
      })),
    }),
  };
}

const makeSlots = (effects: readonly NewEffect[], giveId: IdGiver, where: string): EffectSlot[] =>
  effects.map((effect, index) => makeSlot(effect, giveId, `${where}effects[${index}].`));

function idGiver(effects: readonly NewEffect[], isTaken: (id: string) => boolean): IdGiver {
  const stated = new Set(everyEffect(effects).map(({ id }) => id));
  const given = new Set([INSTRUMENT_ID]);
  return (effect) => {
    const isUsed = (id: string): boolean =>
      isTaken(id) || given.has(id) || (effect.id !== id && stated.has(id));
    const id = unusedName(effect.id ?? effect.type, isUsed, '-');
    given.add(id);
    return id;
  };
}

export function makeEffect(effect: NewEffect, isTaken: (id: string) => boolean): EffectSlot {
  return makeSlot(effect, idGiver([effect], isTaken), '');
}

/** A `file` beside the parameters is short for a font's own parameter, or for a sampler's one zone. */
export function makeInstrument({ file, zones, ...given }: NewInstrument, where = ''): EffectSlot {
  const isSampler = given.type === 'sampler';
  const params = file === undefined || isSampler ? given.params : { file, ...given.params };
  const slot = makeSlot({ ...given, params }, () => INSTRUMENT_ID, `${where}instrument.`);
  if (isSampler) return { ...slot, zones: [...(file ? [{ file }] : []), ...(zones ?? [])] };
  if (zones) throw new WavedeskError(`${where}instrument.zones is allowed only on a sampler.`);
  return slot;
}

/** `where` goes before a field's name in a message. */
export function makeChain(effects: readonly NewEffect[], where = ''): EffectSlot[] {
  return makeSlots(
    effects,
    idGiver(effects, () => false),
    where,
  );
}

/** An effect as a file or a preset holds it: what belongs to a branch stands in that branch. */
export function effectAsGiven({ params, bypass, sidechain, branches, ...identity }: EffectSlot): NewEffect {
  const ofBranches = new Set(branches?.flatMap(({ id }) => Object.values(branchParams(id))));
  return {
    ...identity,
    // Every parameter is written, so that a later change of a default cannot change how a session sounds.
    params: branches
      ? Object.fromEntries(Object.entries(params).filter(([name]) => !ofBranches.has(name)))
      : params,
    bypass: bypass || undefined,
    sidechain: sidechain ?? undefined,
    branches: branches?.map(({ id, effects }, index) => {
      const names = branchParams(id);
      return {
        id: id === index + 1 ? undefined : id,
        fromHz: params[names.fromHz] as number | undefined,
        gainDb: params[names.gainDb] as number,
        mute: params[names.mute] === true || undefined,
        solo: params[names.solo] === true || undefined,
        effects: effects.map(effectAsGiven),
      };
    }),
  };
}

export function instrumentAsGiven(slot: EffectSlot): NewInstrument {
  const { id: _id, sidechain: _sidechain, branches: _branches, ...instrument } = effectAsGiven(slot);
  return instrument;
}
