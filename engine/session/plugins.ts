// The plug-ins of a session. A session is valid whatever is installed, so only here are its values held against them.
import { paramProblem } from '../effects/definition.ts';
import { everyEffect, mapEffects } from '../effects/nesting.ts';
import type { NumberParam, ParamValue, ToggleParam } from '../effects/parameters.ts';
import { knownPlugin } from '../effects/plugin/known.ts';
import { findPluginParam, sessionValueOf, specOf } from '../effects/plugin/params.ts';
import type { PluginDescription, PluginParam, PluginRef } from '../effects/plugin/types.ts';
import { definitionOf } from '../effects/registry.ts';
import { readSwitch } from '../values/params.ts';
import { readValue } from '../values/read.ts';
import { clipStripOf, distinctChains } from './clip-chains.ts';
import { effectParam, pluginParamOf, rangeOf } from './params.ts';
import { chainOf, isTrack, stripsOf } from './queries.ts';
import type { Clip, EffectSlot, Session, Strip } from './types.ts';

const LISTED_NAMES = 12;

export interface PluginUse {
  /** For a clip's effect, the clip seen as a strip. */
  readonly strip: Strip;
  readonly slot: EffectSlot;
  readonly plugin: PluginRef;
  readonly isFrozen: boolean;
}

export function pluginsOf(session: Session): PluginUse[] {
  return stripsOf(session).flatMap((owner) =>
    [owner, ...(isTrack(owner) ? distinctChains(owner.clips).map(clipStripOf) : [])].flatMap((strip) =>
      everyEffect(chainOf(strip)).flatMap((slot) =>
        slot.plugin ? { strip, slot, plugin: slot.plugin, isFrozen: owner.frozen !== null } : [],
      ),
    ),
  );
}

/** `list` itself if no item changes. */
function changed<Item>(list: Item[], change: (item: Item) => Item): Item[] {
  const items = list.map(change);
  return items.every((item, index) => item === list[index]) ? list : items;
}

function withFields<Holder extends object>(holder: Holder, fields: Partial<Holder>): Holder {
  const isSame = Object.entries(fields).every(([name, value]) => holder[name as keyof Holder] === value);
  return isSame ? holder : { ...holder, ...fields };
}

function mapStrips(session: Session, change: <Kind extends Strip>(strip: Kind) => Kind): Session {
  const { tracks, buses, master } = session;
  return withFields(session, {
    tracks: changed(tracks, change),
    buses: changed(buses, change),
    master: change(master),
  });
}

/** The session with each plug-in's slot changed. It shares every part in which none changes. */
export function mapPlugins(
  session: Session,
  change: (slot: EffectSlot, plugin: PluginRef) => EffectSlot,
): Session {
  const inSlot = (slot: EffectSlot): EffectSlot => (slot.plugin ? change(slot, slot.plugin) : slot);
  const inClip = (clip: Clip): Clip => withFields(clip, { effects: mapEffects(clip.effects, inSlot) });
  return mapStrips(session, (strip) => {
    const own = isTrack(strip) && {
      instrument: strip.instrument && inSlot(strip.instrument),
      clips: distinctChains(strip.clips).length === 0 ? strip.clips : changed(strip.clips, inClip),
    };
    return withFields<Strip>(strip, { effects: mapEffects(strip.effects, inSlot), ...own }) as typeof strip;
  });
}

/** A value as people write it: the name of a choice, a number for a switch, or text with a unit. */
function readPluginValue(param: PluginParam, value: ParamValue): ParamValue {
  const spec = specOf(param);
  if (spec.kind === 'toggle')
    return typeof value === 'boolean' ? value : (readSwitch(String(value)) ?? value);
  if (typeof value !== 'string') return Number(value);
  const choice = param.choices.find(({ label }) => label.trim().toLowerCase() === value.trim().toLowerCase());
  const reading = readValue(value.replace(spec.foreign?.unit ?? '', ''), spec);
  return choice?.value ?? (reading.kind === 'value' ? reading.value : value);
}

const completed = new WeakMap<EffectSlot, { description: PluginDescription; slot: EffectSlot }>();

/** Without a state every value is known, and so is written: a later change of a default then changes no sound. */
function completeSlot(slot: EffectSlot, plugin: PluginRef): EffectSlot {
  const description = knownPlugin(plugin);
  if (!description) return slot;
  const known = completed.get(slot);
  if (known?.description === description) return known.slot;
  const defaults = plugin.state
    ? []
    : description.params.map((param) => [param.id, sessionValueOf(param, param.default)]);
  const given = Object.entries(slot.params).map(([key, value]) => {
    const param = findPluginParam(description, key);
    return param ? [param.id, readPluginValue(param, value)] : [key, value];
  });
  const entries = [...defaults, ...given] as [string, ParamValue][];
  const params = Object.fromEntries(entries);
  const isSame = entries.every(([id]) => Object.hasOwn(slot.params, id) && slot.params[id] === params[id]);
  const whole = withFields(slot, {
    params:
      isSame && Object.keys(slot.params).every((key) => Object.hasOwn(params, key)) ? slot.params : params,
    plugin: plugin.name === undefined ? { ...plugin, name: description.name } : plugin,
  });
  completed.set(slot, { description, slot: whole });
  return whole;
}

function withOwnId<Holder extends { param: string }>(strip: Strip, holder: Holder): Holder {
  const { slot, name = '' } = pluginParamOf(strip, holder.param) ?? {};
  const description = slot?.plugin && knownPlugin(slot.plugin);
  const id = description && findPluginParam(description, name)?.id;
  return slot && id !== undefined && id !== name ? { ...holder, param: effectParam(slot.id, id) } : holder;
}

/** The same session, with the parameters of each plug-in that is known under their own ids, and with plain values. */
export function withKnownParams(given: Session): Session {
  if (pluginsOf(given).length === 0) return given;
  const session = mapStrips(
    mapPlugins(given, completeSlot),
    (strip) =>
      withFields<Strip>(strip, {
        automation: changed(strip.automation, (lane) => withOwnId(strip, lane)),
        variedRanges: changed(strip.variedRanges, (range) => withOwnId(strip, range)),
        modulators: changed(strip.modulators, (modulator) =>
          withFields(modulator, {
            targets: changed(modulator.targets, (target) => withOwnId(strip, target)),
          }),
        ),
      }) as typeof strip,
  );
  const midi = changed(session.midi, (binding) => {
    const strip = stripsOf(session).find(({ id }) => id === binding.strip);
    return strip ? withOwnId(strip, binding) : binding;
  });
  return withFields(session, { midi });
}

/** What a plug-in that is known cannot take, each worded to follow its name. */
export function pluginProblems({ strip, slot, plugin }: PluginUse): string[] {
  const description = knownPlugin(plugin);
  if (!description) return [];
  const definition = definitionOf(slot);
  const specs = definition.params as Partial<Record<string, NumberParam | ToggleParam>>;
  const ownName = (param: string): string[] => {
    const found = pluginParamOf(strip, param);
    return found?.slot === slot ? [found.name] : [];
  };
  const lanes = strip.automation.flatMap(({ param, points }) =>
    ownName(param).map((name) => ({ name, points })),
  );
  const targets = strip.modulators.flatMap(({ targets }) => targets.flatMap(({ param }) => ownName(param)));
  const named = new Set([...Object.keys(slot.params), ...lanes.map(({ name }) => name), ...targets]);
  const names = description.params.map(({ name }) => name);
  const list = `${names.slice(0, LISTED_NAMES).join(', ') || 'none'}${names.length > LISTED_NAMES ? ' and more' : ''}`;
  const problems = [...named].flatMap((name) => {
    const spec = Object.hasOwn(specs, name) ? specs[name] : undefined;
    if (!spec) return `has no parameter "${name}". It has ${list}`;
    const problem = Object.hasOwn(slot.params, name)
      ? paramProblem(definition, name, slot.params[name])
      : null;
    if (problem !== null) return `cannot take its setting: ${spec.label} ${problem}`;
    if (spec.kind === 'toggle' && targets.includes(name))
      return `cannot have its switch ${spec.label} modulated`;
    const { min, max } = rangeOf(spec);
    const stray = lanes
      .find((lane) => lane.name === name)
      ?.points.find(({ value }) => value < min || value > max);
    return stray
      ? `cannot follow its lane: ${spec.label} runs from ${min} to ${max}, and not to ${stray.value}`
      : [];
  });
  return slot.sidechain !== null && !definition.takesSidechain
    ? [...problems, 'has no input for a sidechain']
    : problems;
}
