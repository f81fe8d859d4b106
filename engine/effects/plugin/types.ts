// Plug-ins as data: what a session says of one, and what the plug-in says of itself.

export const PLUGIN_TYPE = 'plugin';
export const PLUGIN_FORMATS = ['clap', 'vst3', 'lv2'] as const;
export type PluginFormat = (typeof PLUGIN_FORMATS)[number];
export const FORMAT_NAMES: Readonly<Record<PluginFormat, string>> = {
  clap: 'CLAP',
  vst3: 'VST3',
  lv2: 'LV2',
};

export const PLUGIN_BLOCKS = [32, 64, 128, 256, 512, 1024, 2048] as const;
export const DEFAULT_PLUGIN_BLOCK = 512;

export interface PluginId {
  readonly format: PluginFormat;
  /** An LV2 URI, a CLAP id, or the 32 hexadecimal digits of a VST3 class. It is never a path. */
  readonly id: string;
}

export interface PluginSettings {
  /** The block that it always gets, whatever ours is. Absent means DEFAULT_PLUGIN_BLOCK. */
  readonly blockFrames?: number;
  /** What it keeps besides its parameters, in base64. */
  readonly state?: string;
  /** The session's copy of each file that the state names. */
  readonly files?: Readonly<Record<string, string>>;
}

export interface PluginRef extends PluginId, PluginSettings {
  /** To name it by where it is missing. */
  readonly name?: string;
}

/** Values are in the plug-in's own units. */
export interface PluginParam {
  readonly id: string;
  readonly name: string;
  readonly unit: string;
  readonly group: string;
  readonly min: number;
  readonly max: number;
  readonly default: number;
  readonly scale: 'linear' | 'log' | 'integer' | 'list' | 'toggle';
  /** Values that have names. A list takes no others. */
  readonly choices: readonly { readonly value: number; readonly label: string }[];
}

export interface PluginSummary extends PluginId {
  readonly name: string;
  readonly vendor: string;
  readonly category: string;
  readonly isInstrument: boolean;
}

export interface PluginDescription extends PluginSummary {
  readonly inputs: number;
  readonly keyInputs: number;
  readonly outputs: number;
  readonly takesNotes: boolean;
  readonly hasEditor: boolean;
  readonly params: readonly PluginParam[];
}

/** All that a render thread needs to reach one running plug-in. */
export interface PluginBinding {
  readonly description: PluginDescription;
  /** Names it and its place, to begin a message. */
  readonly title: string;
  readonly link: SharedArrayBuffer;
  /** Where the host keeps each of the description's parameters, or -1. */
  readonly paramIndices: readonly number[];
  readonly blockFrames: number;
  /** An export sends several blocks at once, goes on while they are worked on, and fails if the plug-in does. */
  readonly isExport: boolean;
  /** Its output is always this late, so its own latency may change up to that without a shift. */
  readonly roomFrames: number;
  readonly tailFrames: number;
}

export const pluginKey = ({ format, id }: PluginId): string => `${format} ${id}`;

/** Names one effect of one strip. */
export const placeKey = (strip: string, effect: string): string => JSON.stringify([strip, effect]);

export interface FailedPlugin {
  readonly format: PluginFormat;
  /** Absent if its file could not even be listed. */
  readonly id?: string;
  readonly name: string;
  readonly error: string;
}

export type ScannedPlugin = (PluginSummary | FailedPlugin) & { readonly path: string };

export interface PluginPreset {
  readonly id: string;
  readonly name: string;
}
