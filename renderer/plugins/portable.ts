import type { PluginRef } from '../../engine/effects/plugin/types.ts';
import { inSessionFolder } from '../dialogs/paths.ts';

/** With its files named from the session's folder, so that another session can copy them. */
export function portablePlugin(plugin: PluginRef): PluginRef {
  const files = Object.entries(plugin.files ?? {}).map(([name, file]) => [name, inSessionFolder(file)]);
  return files.length === 0 ? plugin : { ...plugin, files: Object.fromEntries(files) };
}
