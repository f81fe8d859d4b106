// Another workstation's project, as its reader understands it. Times are seconds, and nothing has been checked yet.
import type { NewEffect, NewInstrument } from '../session/edits/types.ts';
import type { NoteClip } from '../session/notes/types.ts';
import { LIMITS } from '../session/schema.ts';
import type { FadeShape, Session, Tempo, Track } from '../session/types.ts';
import type { CurvePoint } from './curves.ts';
import { PROJECT_LIMITS, overLimit } from './limits.ts';
import type { FoundFile } from './media.ts';

export interface Span {
  readonly start: number;
  readonly end: number;
}

export type Stretch = Pick<ForeignClip, 'start' | 'end' | 'sourceStart' | 'pace'>;

/** Part of a file. */
export interface ForeignClip extends Span {
  readonly id?: string;
  readonly name?: string;
  /** As the project states it. */
  readonly file: string;
  /** Where it begins in the file, counted from the file's end if it is reversed. */
  readonly sourceStart: number;
  /** Seconds of the file for each second of the timeline. */
  readonly pace: number;
  /** The stretches of a clip whose pace varies, one after another. Its own `pace` is then 1. */
  readonly stretches?: readonly Stretch[];
  readonly keepsPitch: boolean;
  readonly semitones?: number;
  readonly reverse?: boolean;
  /** In the file, as `sourceStart` is. */
  readonly loop?: Span;
  readonly channel?: number;
  readonly gainDb?: number;
  readonly mute?: boolean;
  readonly fadeIn?: number;
  readonly fadeOut?: number;
  readonly fadeInShape?: FadeShape;
  readonly fadeOutShape?: FadeShape;
}

export interface ForeignSend {
  readonly to: ForeignChannel;
  readonly gainDb: number;
  readonly preFader: boolean;
  readonly points: CurvePoint[];
}

/** A fader with all that it carries. Elsewhere, one channel can both hold clips and take in others. */
export interface ForeignChannel {
  /** Its id in the session that it was exported from, if that is known. */
  readonly id?: string;
  readonly name: string;
  role: 'track' | 'bus' | 'vca' | 'master';
  readonly color?: string;
  readonly settings: Pick<Track, 'gainDb' | 'pan' | 'mute' | 'solo'> &
    Partial<Pick<Track, 'width' | 'invert' | 'soloSafe' | 'channels'>>;
  /** Undefined for the master, and null for nowhere. */
  output?: ForeignChannel | null;
  /** The channel that holds it on the screen. */
  folder?: ForeignChannel;
  folded?: boolean;
  readonly sends: ForeignSend[];
  readonly effects: (NewEffect & { id: string })[];
  /** A plug-in that plays its notes. */
  instrument?: NewInstrument;
  readonly clips: ForeignClip[];
  readonly takes: ForeignClip[];
  /** An id of '' is none. */
  readonly noteClips: NoteClip[];
  /** Whether all its notes are on MIDI channel 10. */
  playsDrums?: boolean;
  /** By our names for the parameters, and in our units. */
  readonly lanes: Map<string, CurvePoint[]>;
}

export interface ForeignProject {
  readonly sampleRate: number;
  readonly tempo: Tempo;
  readonly tags: Readonly<Record<string, string>>;
  readonly channels: readonly ForeignChannel[];
  readonly markers: readonly (Span & { readonly name: string })[];
  readonly loop?: Span & { readonly enabled: boolean };
}

export function emptyChannel(
  description: Pick<ForeignChannel, 'id' | 'name' | 'role' | 'color' | 'settings'>,
): ForeignChannel {
  return { ...description, sends: [], effects: [], clips: [], takes: [], noteClips: [], lanes: new Map() };
}

/** A few lo-fi samples must not set the rate of a whole mix. */
const suitsSession = (rate: number): boolean =>
  Number.isInteger(rate) && rate >= 44_100 && rate <= LIMITS.highestRate;

/** The rate that most of a project's files have, which spares them a conversion. */
export function commonestRate(rates: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const rate of rates.filter(suitsSession)) counts.set(rate, (counts.get(rate) ?? 0) + 1);
  return [...counts].sort((first, second) => second[1] - first[1] || second[0] - first[0])[0]?.[0];
}

/** Counts what a project unfolds to, since a few lines of loops within loops can stand for any amount. */
export function unfoldingCounter(): (count: number) => void {
  let total = 0;
  return (count) => {
    if ((total += count) > PROJECT_LIMITS.unfolded)
      throw overLimit(
        'With its loops and curves unfolded, the project',
        `${PROJECT_LIMITS.unfolded} clips and points`,
      );
  };
}

/** A project that has been read, and whose files are still to be fetched. */
export interface OpenedProject {
  /** It names its files as the project does. */
  readonly session: Session;
  /** Undefined for a file that is missing. */
  find(file: string): Promise<FoundFile | undefined>;
  close?(): void;
}
