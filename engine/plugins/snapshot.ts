import type { PluginRef } from '../effects/plugin/types.ts';
import { mapPlugins, pluginsOf, withKnownParams } from '../session/plugins.ts';
import type { EffectSlot, Session } from '../session/types.ts';
import { PluginFault } from './host-process.ts';
import { LOADING_SECONDS, PluginInstance } from './instance.ts';
import { locatePlugin, type Whereabouts } from './locate.ts';

/** A project can be written without the plug-in host. */
const locateIfPossible = (plugin: PluginRef): Promise<Whereabouts | null> =>
  locatePlugin(plugin).catch(() => null);

async function withWholeState(slot: EffectSlot, plugin: PluginRef, sampleRate: number): Promise<EffectSlot> {
  const found = await locateIfPossible(plugin);
  if (found?.state !== 'installed' || plugin.format === 'lv2') return slot;
  const instance = new PluginInstance({
    ...found,
    settings: plugin,
    sampleRate,
    channelCount: 1,
    isLive: false,
  });
  try {
    await instance.open(slot.params);
    await instance.start(true);
    const { state, values } = await instance.host.ask('save', [], LOADING_SECONDS);
    return { ...slot, params: instance.valuesById(values), plugin: { ...plugin, state } };
  } catch (error) {
    if (error instanceof PluginFault) return slot;
    throw error;
  } finally {
    await instance.end();
  }
}

/**
 * Other programs restore a CLAP or VST3 plug-in from its state alone, so this has each one that runs here put its values
 * into it. The others stay as they are.
 */
export async function withWholeStates(given: Session): Promise<Session> {
  await Promise.all(pluginsOf(given).map(({ plugin }) => locateIfPossible(plugin)));
  const session = withKnownParams(given);
  const slots = new Map<EffectSlot, EffectSlot>();
  for (const { slot, plugin } of pluginsOf(session))
    slots.set(slot, await withWholeState(slot, plugin, session.sampleRate));
  return mapPlugins(session, (slot) => slots.get(slot) ?? slot);
}
