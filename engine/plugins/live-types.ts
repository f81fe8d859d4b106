import type { ParamValues } from '../effects/parameters.ts';
import type { PluginPreset } from '../effects/plugin/types.ts';

export interface PluginStatus {
  readonly state: 'loading' | 'running' | 'missing' | 'failed';
  readonly problem: string | null;
  /** Its own, without that of its block. */
  readonly latencyFrames: number;
  readonly isEditorOpen: boolean;
  /** The values that hold where the session gives none. */
  readonly resting: ParamValues;
  readonly presets: readonly PluginPreset[];
}

export interface Snapshot {
  readonly state: string;
  /** Absolute paths. */
  readonly files: Readonly<Record<string, string>>;
  readonly params: ParamValues;
}

interface At {
  readonly strip: string;
  readonly effect: string;
}

export type PluginEvent =
  /** A status has changed, or what is known of a plug-in, or how one is to be played. */
  | { readonly type: 'changed' }
  | { readonly type: 'notice'; readonly text: string }
  /** From a plug-in's own editor: a move, and the end of a gesture or of another change. */
  | ({ readonly type: 'moved'; readonly params: ParamValues } & At)
  | ({ readonly type: 'settled'; readonly hasNewValues: boolean; readonly snapshot: Snapshot } & At);
