// Keeps the engine's table of plug-ins in step with the host's, so that every view of their parameters follows.
import { untrack } from 'svelte';
import { SvelteMap } from 'svelte/reactivity';
import { keepPluginsIn, knowPlugin, knownPlugin } from '../../engine/effects/plugin/known.ts';
import type { PluginDescription } from '../../engine/effects/plugin/types.ts';
import { areEqual } from '../../engine/session/diff.ts';

keepPluginsIn(new SvelteMap());

export function learnPlugins(descriptions: readonly PluginDescription[] = []): void {
  for (const description of descriptions)
    if (
      !areEqual(
        untrack(() => knownPlugin(description)),
        description,
      )
    )
      knowPlugin(description);
}
