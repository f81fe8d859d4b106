import { defaultBranchIds } from '../../engine/effects/containers/kind.ts';
import { findContainer } from '../../engine/effects/containers/kinds.ts';
import { everyEffect } from '../../engine/effects/nesting.ts';
import { areEqual } from '../../engine/session/diff.ts';
import { makeEffect } from '../../engine/session/effect-slots.ts';
import { listedPresets } from '../../engine/effects/definition.ts';
import type { ParamValues } from '../../engine/effects/parameters.ts';
import { effectDefinition } from '../../engine/effects/registry.ts';
import type { NewBranch, NewEffect, NewModulator } from '../../engine/session/edits/types.ts';
import { fileParamsOf } from '../../engine/session/files.ts';
import { portableModulators, presetKindOf } from '../../engine/session/saved-chains.ts';
import type { EffectSlot, Strip } from '../../engine/session/types.ts';
import type { Settings } from '../../main/host/api.ts';
import { SEPARATOR, type MenuItem } from '../commands/context-menu.svelte.ts';
import { askNewName, confirmDeleting } from '../dialogs/dialogs.svelte.ts';
import { baseName, inSessionFolder } from '../dialogs/paths.ts';
import { host } from '../host/host.svelte.ts';
import { portablePlugin } from '../plugins/portable.ts';
import { restoreFromFile } from '../variations/restore.ts';
import { isOnClip } from './effect-actions.ts';
import { suitedTo } from './placement.ts';

interface Preset {
  readonly name: string;
  readonly params: ParamValues;
  readonly branches?: NewBranch[];
  /** With the id by which they know the effect. */
  readonly modulators?: readonly NewModulator[];
  readonly id?: string;
}

export function factoryPresets(strip: Strip, type: string): Preset[] {
  const { session } = host;
  const container = findContainer(type);
  if (container) {
    const layouts = { Default: defaultBranchIds(container).map((id) => ({ id })), ...container.presets };
    return Object.entries(layouts).map(([name, branches]) => ({ name, params: {}, branches: [...branches] }));
  }
  return Object.entries(listedPresets(effectDefinition(type))).map(([name, params]) => ({
    name,
    params: session ? suitedTo(session, strip, type, params) : params,
  }));
}

function userPresets(type: string): Preset[] {
  const saved = host.state.settings.effectPresets.filter(({ effect }) => effect.type === type);
  return saved.map(({ name, effect: { id, params = {}, branches }, modulators }) => ({
    name,
    id,
    params,
    branches,
    modulators,
  }));
}

/** A preset that names no file leaves the effect its own. */
function withFilesOf(slot: EffectSlot, params: ParamValues): ParamValues {
  const kept = fileParamsOf(slot).flatMap((name) => (params[name] ? [] : [[name, slot.params[name]]]));
  return { ...params, ...Object.fromEntries(kept) };
}

/** A preset's file has been copied into the session, so only its name is the same. */
const settingsOf = (effect: EffectSlot): object =>
  everyEffect([effect]).map((slot) => {
    const files = fileParamsOf(slot).map((name) => [name, baseName(String(slot.params[name]))]);
    const sizes = slot.branches?.map(({ effects }) => effects.length);
    return [slot.type, { ...slot.params, ...Object.fromEntries(files) }, sizes];
  });

/** The preset whose values an effect has, if there is one. */
export function presetName(strip: Strip, slot: EffectSlot): string | undefined {
  const matches = ({ params, branches }: Preset): boolean => {
    // A saved preset may hold what is no longer valid, and then it is not this one.
    try {
      const wanted = makeEffect(
        { type: slot.type, params: withFilesOf(slot, params), branches },
        () => false,
      );
      return areEqual(settingsOf(wanted), settingsOf(slot));
    } catch {
      return false;
    }
  };
  return [...userPresets(slot.type), ...factoryPresets(strip, slot.type)].find(matches)?.name;
}

/** An effect without what ties it to this session: its sidechain, and files named from the session's folder. */
function portable(slot: EffectSlot): NewEffect {
  const files = fileParamsOf(slot).map((name) => [name, inSessionFolder(String(slot.params[name]))]);
  const branches = slot.branches?.map(({ id, effects }) => ({ id, effects: portableChain(effects) }));
  const plugin = slot.plugin && portablePlugin(slot.plugin);
  return {
    id: slot.id,
    type: slot.type,
    plugin,
    params: { ...slot.params, ...Object.fromEntries(files) },
    branches,
  };
}

const portableChain = (effects: readonly EffectSlot[]): NewEffect[] =>
  effects.map((slot) => ({ ...portable(slot), bypass: slot.bypass }));

/** The entries that save these settings under a name, and delete what has been saved. */
export function ownPresetEntries(
  settings: Omit<Settings['effectPresets'][number], 'name'>,
  factory: readonly { name: string }[],
): MenuItem[] {
  const isAlike = ({ effect }: { effect: NewEffect }): boolean =>
    presetKindOf(effect) === presetKindOf(settings.effect);
  const own = host.state.settings.effectPresets.filter(isAlike);
  const without = (name: string) =>
    host.state.settings.effectPresets.filter((other) => other.name !== name || !isAlike(other));
  const save = async (): Promise<void> => {
    const name = await askNewName('preset', own, factory);
    if (name !== null)
      await host.request('changeSettings', { effectPresets: [...without(name), { name, ...settings }] });
  };
  const forget = async (name: string): Promise<void> => {
    if (await confirmDeleting('preset', name))
      await host.request('changeSettings', { effectPresets: without(name) });
  };
  return [
    { label: 'Save preset…', run: save },
    { label: 'Delete preset', entries: own.map(({ name }) => ({ label: name, run: () => forget(name) })) },
  ];
}

export function presetMenu(strip: Strip, slot: EffectSlot): MenuItem[] {
  const current = presetName(strip, slot);
  const own = userPresets(slot.type);
  const entry = ({ name, id, params, branches, modulators }: Preset): MenuItem => ({
    label: name,
    checked: name === current,
    run: () =>
      host.edit({
        type: 'setEffect',
        strip: strip.id,
        effect: slot.id,
        preset: name,
        params: withFilesOf(slot, params),
        branches,
        // A container's modulators go with its contents. Those on a plain effect stay, unless the preset has its own.
        modulators: modulators ? [...modulators] : branches && [],
        knownAs: id,
      }),
  });
  return [
    ...factoryPresets(strip, slot.type).map(entry),
    ...(own.length > 0 ? [SEPARATOR, ...own.map(entry)] : []),
    SEPARATOR,
    ...ownPresetEntries(
      { effect: portable(slot), modulators: portableModulators(strip, [slot]) },
      factoryPresets(strip, slot.type),
    ),
  ];
}

const chainsWithout = (name: string) => host.state.settings.chains.filter((chain) => chain.name !== name);

export async function saveChain(strip: Strip): Promise<void> {
  const name = await askNewName('chain', host.state.settings.chains);
  if (name === null) return;
  const effects = portableChain(strip.effects);
  await host.request('changeSettings', {
    chains: [...chainsWithout(name), { name, effects, modulators: portableModulators(strip, strip.effects) }],
  });
}

export function chainMenu(strip: Strip): MenuItem[] {
  const { chains } = host.state.settings;
  const hasEffects = strip.effects.length > 0;
  const set = (effects: readonly NewEffect[], modulators: readonly NewModulator[] = []): Promise<boolean> =>
    host.edit({ type: 'setChain', strip: strip.id, effects: [...effects], modulators: [...modulators] });
  const forget = async (name: string): Promise<void> => {
    if (await confirmDeleting('chain', name))
      await host.request('changeSettings', { chains: chainsWithout(name) });
  };
  return [
    {
      label: 'Load chain',
      entries: chains.map(({ name, effects, modulators }) => ({
        label: name,
        run: () => set(effects, modulators),
      })),
    },
    { label: 'Load from a variation file…', enabled: !isOnClip(strip), run: () => restoreFromFile(strip) },
    { label: 'Save chain…', enabled: hasEffects, run: () => saveChain(strip) },
    {
      label: 'Delete saved chain',
      entries: chains.map(({ name }) => ({ label: name, run: () => forget(name) })),
    },
    SEPARATOR,
    { label: 'Remove all effects', enabled: hasEffects, run: () => set([]) },
  ];
}
