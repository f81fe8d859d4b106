import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { PluginRef } from '../effects/plugin/types.ts';
import { mapPlugins, pluginProblems, pluginsOf, withKnownParams } from '../session/plugins.ts';
import type { Session } from '../session/types.ts';
import { locatePlugin } from './locate.ts';
import { titleOf } from './places.ts';

export function withAbsoluteFiles(plugin: PluginRef, folder: string): PluginRef {
  const files = Object.entries(plugin.files ?? {}).map(([name, file]) => [name, resolve(folder, file)]);
  return files.length === 0 ? plugin : { ...plugin, files: Object.fromEntries(files) as PluginRef['files'] };
}

/** A sentence for each thing in the session that a plug-in which is heard cannot take. */
export function settingProblems(session: Session, folder: string): string[] {
  return pluginsOf(session)
    .filter(({ slot, isFrozen }) => !slot.bypass && !isFrozen)
    .flatMap((use) => {
      const lost = Object.values(use.plugin.files ?? {}).filter((file) => !existsSync(resolve(folder, file)));
      const problems = [
        ...pluginProblems(use),
        ...lost.map((file) => `needs the file ${file}, which is missing`),
      ];
      return problems.map((problem) => `${titleOf(use.plugin, use.strip.name)} ${problem}.`);
    });
}

/** Looks up a session's plug-ins, and gives the session as they are to be run. */
export async function preparePlugins(
  given: Session,
  folder: string,
): Promise<{ session: Session; problems: string[] }> {
  const heard = pluginsOf(given).filter(({ isFrozen }) => !isFrozen);
  await Promise.all(heard.map(({ plugin }) => locatePlugin(plugin)));
  const session = withKnownParams(given);
  const placed = mapPlugins(session, (slot, plugin) => ({
    ...slot,
    plugin: withAbsoluteFiles(plugin, folder),
  }));
  return { session: placed, problems: settingProblems(session, folder) };
}
