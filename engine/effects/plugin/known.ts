// The plug-ins that this thread has been told of. Whether a session is valid never depends on them.
import { pluginKey, type PluginDescription, type PluginId, type PluginRef } from './types.ts';

let descriptions = new Map<string, PluginDescription>();

/** For the window, whose map lets its views follow. */
export function keepPluginsIn(map: Map<string, PluginDescription>): void {
  descriptions = map;
}

export function knowPlugin(description: PluginDescription): void {
  descriptions.set(pluginKey(description), description);
}

export const knownPlugin = (plugin: PluginId): PluginDescription | undefined =>
  descriptions.get(pluginKey(plugin));

export const pluginName = (plugin: PluginRef): string =>
  knownPlugin(plugin)?.name || plugin.name || plugin.id;
