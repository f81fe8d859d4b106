// The commands to a host process and its messages. native/plugins/commands.c is the other end.
import type { PluginDescription, PluginPreset, PluginSummary } from '../effects/plugin/types.ts';

export type Field = string | number | Uint8Array;

export type Found = Omit<PluginSummary, 'format'>;

export interface Opened extends Omit<PluginDescription, keyof PluginSummary> {
  readonly presets: readonly PluginPreset[];
  readonly values: readonly number[];
}

export interface Saved {
  /** In base64, and empty if the plug-in keeps nothing but its parameters. */
  readonly state: string;
  /** The path of each file that the state names. */
  readonly files: Readonly<Record<string, string>>;
  readonly values: readonly number[];
}

export interface Replies {
  list: object;
  open: Opened;
  set: object;
  probe: { readonly latencyFrames: number; readonly tailFrames: number; readonly needsPriming: boolean };
  start: { readonly latencyFrames: number };
  save: Saved;
  load: Saved;
  preset: Saved;
  toText: { readonly texts: readonly string[] };
  fromText: { readonly value?: number };
  show: object;
  hide: object;
}

export type HostNews =
  | ({ readonly type: 'found' } & Found)
  | { readonly type: 'latency' | 'late'; readonly count: number }
  /** These three come from the editor. `settled` ends a gesture, or tells of another change. */
  | { readonly type: 'moved'; readonly param: number; readonly value: number }
  | ({ readonly type: 'settled'; readonly hasNewValues: boolean } & Saved)
  | { readonly type: 'closed' };

export type HostMessage =
  HostNews | { readonly type: 'reply' } | { readonly type: 'refused'; readonly problem: string };

function withLength(bytes: Uint8Array): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32LE(bytes.length);
  return Buffer.concat([length, bytes]);
}

function bytesOf(field: Field): Uint8Array {
  if (typeof field === 'number') return new Uint8Array(Float64Array.of(field).buffer);
  return typeof field === 'string' ? Buffer.from(field) : field;
}

export const encodeCommand = (fields: readonly Field[]): Buffer =>
  withLength(Buffer.concat(fields.map((field) => withLength(bytesOf(field)))));
