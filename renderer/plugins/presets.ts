// A plug-in's presets: its own, and the user's, which hold its state too.
import { knownPlugin } from '../../engine/effects/plugin/known.ts';
import { sessionValueOf } from '../../engine/effects/plugin/params.ts';
import { placeKey, pluginKey, type PluginRef } from '../../engine/effects/plugin/types.ts';
import type { PluginStatus } from '../../engine/plugins/live-types.ts';
import { runningChainId } from '../../engine/session/clip-chains.ts';
import { areEqual } from '../../engine/session/diff.ts';
import type { NewEffect } from '../../engine/session/edits/types.ts';
import { presetKindOf } from '../../engine/session/saved-chains.ts';
import type { EffectSlot, Strip } from '../../engine/session/types.ts';
import { SEPARATOR, type MenuItem } from '../commands/context-menu.svelte.ts';
import { ownPresetEntries } from '../effects/presets.ts';
import { host } from '../host/host.svelte.ts';
import { portablePlugin } from './portable.ts';

const DEFAULT = 'Default';

export function statusOf(strip: Strip, slot: EffectSlot): PluginStatus | undefined {
  return host.session
    ? host.state.pluginStatuses[placeKey(runningChainId(host.session, strip.id), slot.id)]
    : undefined;
}

const userPresets = (plugin: PluginRef) =>
  host.state.settings.effectPresets.filter(({ effect }) => presetKindOf(effect) === pluginKey(plugin));

export function pluginPresetName({ params }: EffectSlot, plugin: PluginRef): string | undefined {
  const saved = userPresets(plugin).find(
    ({ effect }) => effect.plugin?.state === plugin.state && areEqual(effect.params, params),
  );
  const isAsNew =
    !plugin.state &&
    knownPlugin(plugin)?.params.every((param) => params[param.id] === sessionValueOf(param, param.default));
  return saved?.name ?? (isAsNew ? DEFAULT : undefined);
}

export function pluginPresetMenu(strip: Strip, slot: EffectSlot, plugin: PluginRef): MenuItem[] {
  const at = { strip: strip.id, effect: slot.id };
  const current = pluginPresetName(slot, plugin);
  const own = userPresets(plugin);
  const entry = (name: string, { params = {}, plugin: saved }: Partial<NewEffect>): MenuItem => ({
    label: name,
    checked: name === current,
    run: () =>
      host.edit({
        type: 'setPlugin',
        ...at,
        preset: name,
        params,
        state: saved?.state ?? '',
        files: saved?.files,
      }),
  });
  const factory = [...(statusOf(strip, slot)?.presets ?? [])]
    .sort((first, second) => first.name.localeCompare(second.name))
    .map(({ id, name }) => ({
      label: name || id,
      run: () => host.send('loadPluginPreset', { ...at, preset: id }),
    }));
  return [
    entry(DEFAULT, {}),
    ...factory,
    ...(own.length > 0 ? [SEPARATOR, ...own.map(({ name, effect }) => entry(name, effect))] : []),
    SEPARATOR,
    ...ownPresetEntries(
      { effect: { type: slot.type, plugin: portablePlugin(plugin), params: slot.params } },
      [{ name: DEFAULT }],
    ),
  ];
}
