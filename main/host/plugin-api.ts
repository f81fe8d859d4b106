// What a window can ask about plug-ins, and what it is told. Types only.
import type { PluginDescription, PluginId, ScannedPlugin } from '../../engine/effects/plugin/types.ts';
import type { PluginStatus } from '../../engine/plugins/live-types.ts';

export interface PluginState {
  /** What the last scan found. */
  readonly installedPlugins: readonly ScannedPlugin[];
  /** `progress` is null unless a scan is running. */
  readonly pluginScan: { readonly progress: number | null; readonly problem: string | null };
  /** Those that the session has, and that are installed. */
  readonly pluginDescriptions: readonly PluginDescription[];
  /** By `placeKey`. A frozen strip's plug-ins do not run, and have none. */
  readonly pluginStatuses: Readonly<Record<string, PluginStatus>>;
}

/** With INSTRUMENT_ID, a track's instrument. */
export interface EffectRef {
  strip: string;
  effect: string;
}

export interface PluginRequests {
  /** Looks for new and changed plug-ins. With `anew` it tries all again. */
  scanPlugins(params: { anew?: boolean }): null;
  /** Starts it afresh, from the state and the values that the session has. */
  restartPlugin(params: EffectRef): null;
  showPluginEditor(params: EffectRef & { isOpen: boolean }): null;
  /** One of the plug-in's own, as one undo step. */
  loadPluginPreset(params: EffectRef & { preset: string }): null;
  /** The plug-in's words for each value, which are empty if it has none. Null unless one of its kind is running. */
  pluginTexts(params: {
    plugin: PluginId;
    values: { param: string; value: number }[];
  }): readonly string[] | null;
  /** The value that the plug-in reads from a text, if any. */
  pluginValue(params: { plugin: PluginId; param: string; text: string }): { value: number | null };
}
