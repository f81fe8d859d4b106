// A rule is one definition: its fields, its words, and what it measures.
import type { ValueUnit } from '../../values/units.ts';
import type { ExportSettings } from '../export-settings.ts';
import type { Session, SourceLookup } from '../types.ts';
import type { Check, CheckFailure, CheckType } from './types.ts';

export const SLICES_PER_SECOND = 10;

export interface NumberField {
  readonly kind: 'number';
  readonly label: string;
  readonly unit: ValueUnit;
  readonly min: number;
  readonly max: number;
  readonly default: number;
  readonly integer?: boolean;
}

/** Ids of tracks and buses, or names of tags. */
export interface ListField {
  readonly kind: 'strips' | 'tags';
  readonly label: string;
  readonly default: string[];
}

export type Field = NumberField | ListField;
export type Finding = Omit<CheckFailure, 'type'>;

export interface Verdict {
  readonly measured?: string;
  readonly findings: readonly Finding[];
}

/** Its channels hold the slice that is being heard. They lie in kernel memory, and must not be changed. */
export interface Tap {
  readonly channels: readonly Float32Array[];
  readonly speakerMask?: number;
}

/** What a rule may look at. Only the signals that some rule asks for are rendered. */
export interface Scene {
  /** With every clip measured. */
  readonly session: Session;
  readonly lookup: SourceLookup;
  /** Where the last clip ends. */
  readonly endFrame: number;
  /** The files and plug-ins that cannot be had. */
  readonly missing: readonly Finding[];
  mix(): Tap;
  /** A track after its fader, or null if that does not reach the master. */
  track(id: string): Tap | null;
  /** What reaches the master from these strips, and what from all the others. */
  divided(ids: readonly string[]): readonly [Tap, Tap];
}

export interface Examiner {
  /** Called for each slice of the mix in turn. Only the last is short. */
  hear?(startFrame: number, frames: number): void;
  judge(): Verdict;
}

type Settings<Type extends CheckType> = Required<Omit<Extract<Check, { type: Type }>, 'type'>>;

export interface Rule<Type extends CheckType, Values = Settings<Type>> {
  readonly label: string;
  /** One sentence. */
  readonly description: string;
  readonly fields: { readonly [Name in keyof Values]: Field & { readonly default: Values[Name] } };
  /** Whether its verdict follows from the sound alone, and so outlasts an edit of tags or markers. */
  readonly listens: boolean;
  /** The verdict on an export with these settings, if they decide it whatever the mix does. */
  judgeExport?(values: Values, settings: ExportSettings): Verdict | undefined;
  examine(values: Values, scene: Scene): Examiner;
}

/** To a tenth, with a true minus sign. */
export const figure = (value: number, unit: string): string =>
  `${String(Number(value.toFixed(1))).replace('-', '−')} ${unit}`;
