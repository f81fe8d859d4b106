// The installed plug-ins, as the browser, the palette and the instrument menu offer them.
import { FORMAT_NAMES, PLUGIN_TYPE, type PluginSummary } from '../../engine/effects/plugin/types.ts';
import type { NewEffect } from '../../engine/session/edits/types.ts';
import { host } from '../host/host.svelte.ts';

/** A key that is played waits for the end of a block. */
const INSTRUMENT_BLOCK_FRAMES = 128;

export interface PluginChoice {
  readonly label: string;
  /** Its format, maker and kind. */
  readonly detail: string;
  readonly format: string;
  readonly effect: Pick<NewEffect, 'type' | 'plugin'>;
}

function choiceOf({ format, id, name, vendor, category, isInstrument }: PluginSummary): PluginChoice {
  const kind = category.replace(/^Fx\|?/, '').replaceAll('|', ', ');
  const plugin = {
    format,
    id,
    name: name.slice(0, 256),
    ...(isInstrument && { blockFrames: INSTRUMENT_BLOCK_FRAMES }),
  };
  const detail = [FORMAT_NAMES[format], vendor, kind].filter(Boolean).join(' · ');
  return { label: plugin.name, detail, format: FORMAT_NAMES[format], effect: { type: PLUGIN_TYPE, plugin } };
}

export function pluginChoices(kind: 'effects' | 'instruments'): PluginChoice[] {
  return host.state.installedPlugins.flatMap((plugin) =>
    'error' in plugin || plugin.isInstrument !== (kind === 'instruments') ? [] : choiceOf(plugin),
  );
}
