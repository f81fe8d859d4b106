import type { Layer } from '../voices/layers.ts';

export const MOST_ZONES = 512;
export const MIDDLE_C = 60;

/** One recording of a sampler, and the notes that play it. Frames are those of the file, at its own rate. */
export interface Zone extends Partial<Layer> {
  /** Relative to the session's folder, or absolute. */
  readonly file: string;
  /** Absent: the file's. */
  readonly name?: string;
  /** The key that plays it at its own pitch. Absent: what the file states, or else the zone's only key, or middle C. */
  readonly rootKey?: number;
  readonly cents?: number;
  readonly gainDb?: number;
  /** From -1 to 1. It turns the far side down. */
  readonly pan?: number;
  readonly start?: number;
  readonly end?: number;
  /** Absent: the file's. Null: none. */
  readonly loop?: { readonly start: number; readonly end: number } | null;
  /** It plays once to its end, however short the note. */
  readonly oneShot?: boolean;
  readonly reverse?: boolean;
}

/** What a file says about how to play it. */
export interface SampleFacts {
  readonly sampleRate: number;
  readonly rootKey?: number;
  /** How far the recording lies above its root key. */
  readonly cents?: number;
  readonly loop?: {
    readonly start: number;
    readonly end: number;
    readonly direction?: 'alternating' | 'backward';
  };
}

export function rangesOf({
  lowKey = 0,
  highKey = 127,
  lowVelocity = 1,
  highVelocity = 127,
  choke = 0,
}: Zone): Layer {
  return { lowKey, highKey, lowVelocity, highVelocity, choke };
}

export const isPad = (zone: Zone): boolean => rangesOf(zone).lowKey === rangesOf(zone).highKey;

export function rootKeyOf(zone: Zone, facts?: Pick<SampleFacts, 'rootKey'>): number {
  return zone.rootKey ?? facts?.rootKey ?? (isPad(zone) ? rangesOf(zone).lowKey : MIDDLE_C);
}

/** The file's loop counts only where the zone holds all of it. */
export function loopOf(zone: Zone, facts?: SampleFacts): SampleFacts['loop'] {
  if (zone.oneShot || zone.loop === null) return undefined;
  const loop = zone.loop ?? facts?.loop;
  return loop && loop.start >= (zone.start ?? 0) && loop.end <= (zone.end ?? Infinity) ? loop : undefined;
}

export const stemOf = (file: string): string => file.replace(/^.*[\\/]/, '').replace(/\.\w+$/, '');

export const zoneName = ({ name, file }: Zone): string => name || stemOf(file);
