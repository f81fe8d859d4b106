// An edit is one definition: its fields, its name in the history, what it does, and examples for the random tests.
import type * as z from 'zod/mini';
import type { Timing } from '../../tempo/tempo-map.ts';
import type { NoteClip } from '../notes/types.ts';
import type { Clip, FrameRange, ParamRef, Session, Strip, Track } from '../types.ts';
import { validate } from '../validation.ts';
import type { NewClip, NewEffect, NewModulator } from './types.ts';

/** Seeded choices from one session. Picking from nothing gives the example up, and another is drawn. */
export interface Draw {
  readonly session: Session;
  /** From 0 up to, but without, `count`. */
  upTo(count: number): number;
  maybe(): boolean;
  pick<Item>(items: readonly Item[]): Item;
  /** The ids of at least one. */
  some(items: readonly { id: string }[]): string[];
  frame(): number;
  /** Frames either way. */
  shift(): number;
  range(): FrameRange;
  track(): Track;
  strip(): Strip;
  /** The ids of at least one clip. */
  clips(): string[];
  /** The same, of audio and of notes. */
  anyClips(): string[];
  /** A parameter, and values that it can take. */
  param(): { ref: ParamRef; value(): number };
  file(): string;
  newClip(): NewClip;
  newEffect(): NewEffect;
  newModulator(): NewModulator;
}

/** What an edit does to each of some clips, whatever else the session holds. */
export interface ClipChange {
  readonly ids: readonly string[];
  change(clip: Clip): Clip;
  /** Without it, a note clip is refused. */
  readonly changeNotes?: (clip: NoteClip, timing: Timing) => NoteClip;
}

/** `Fields` is all of the edit but its `type`, which is its key in the registry. */
export interface EditDefinition<Fields> {
  /** Checks the fields from any sender, and returns a copy that shares no object with them. */
  parse(value: unknown): Fields;
  /** What the history calls the edit, given the session before it. */
  label(edit: Fields, session: Session): string;
  /**
   * Changes `draft`, an immer draft of `base`. Reading a draft wraps all that it touches, so search `base` and
   * assign only the results.
   */
  apply(draft: Session, edit: Fields, base: Session): void;
  /** The same as `apply`, for an edit that has this form. A batch then makes a run of them in one pass. */
  eachClip?(edit: Fields): ClipChange;
  /** A plausible edit of the session. It may be one that is refused. */
  example(draw: Draw): Fields;
}

/** @internal The library's types must not need zod. */
export function defineEdit<Fields>({
  fields,
  ...definition
}: { fields: z.ZodMiniType<Fields> } & Omit<
  EditDefinition<NoInfer<Fields>>,
  'parse'
>): EditDefinition<Fields> {
  return { ...definition, parse: (value) => validate(fields, value, 'The edit') };
}
