// While notes are being recorded, each is written to a log in history/ as it comes. The log goes once the session holds
// them, so one that is found later means a crash. It is JSON lines: how it was recorded, then each `LogLine`.
import { appendFileSync, closeSync, fdatasync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { WavedeskError } from '../errors.ts';
import { applyEdit } from '../session/edits/apply.ts';
import type { Edit } from '../session/edits/types.ts';
import { playedNotes } from '../session/notes/played.ts';
import { beat } from '../session/notes/schema.ts';
import { NOTE_RECORD_MODES, type BeatRange, type NoteRecordMode } from '../session/notes/types.ts';
import { id, name } from '../session/schema.ts';
import type { Session, Track } from '../session/types.ts';
import { fields, flag, oneOf, wholeIn } from '../session/validation.ts';
import { tempoMapOf } from '../tempo/tempo-map.ts';
import { historyFilesIn, writableSubfolder } from './folders.ts';
import { clipOfPass, passesIn, type LogLine, type NotePass } from './note-log.ts';
import { readJsonText } from './text-file.ts';

export interface RecordedTrack {
  readonly id: string;
  readonly name: string;
  readonly mode: NoteRecordMode;
}

export interface NoteRecording {
  readonly punch: BeatRange | null;
  readonly loop: BeatRange | null;
  readonly tracks: RecordedTrack[];
  readonly lines: LogLine[];
}

const LOG_NAME = /^notes-.*\.jsonl$/;
const MAX_LOG_BYTES = 256 * 2 ** 20;

const range = z.nullable(fields({ start: beat, end: beat }));
const firstLine = fields({ punch: range, loop: range });
const laterLine = z.union([
  fields({ track: id, beat, message: wholeIn(0, 2 ** 24) }),
  fields({ reached: beat }),
  fields({ pass: beat }, { spare: flag }),
  fields({ kept: id }),
  fields({ id, name, mode: oneOf(NOTE_RECORD_MODES) }),
]);

export class NoteLogFile {
  readonly #path: string;
  readonly #descriptor: number;
  #flushing: Promise<unknown> = Promise.resolve();

  constructor(folder: string, { punch, loop }: NoteRecording) {
    const stamp = `${Date.now()}-${process.hrtime.bigint()}`;
    this.#path = join(writableSubfolder(folder, 'history'), `notes-${stamp}.jsonl`);
    this.#descriptor = openSync(this.#path, 'ax');
    appendFileSync(this.#descriptor, `${JSON.stringify({ punch, loop })}\n`);
  }

  /** It then outlives the process. */
  append(line: LogLine | RecordedTrack): void {
    appendFileSync(this.#descriptor, `${JSON.stringify(line)}\n`);
  }

  /** And then a power cut. */
  flush(): void {
    this.#flushing = this.#flushing.then(
      () => new Promise((resolve) => fdatasync(this.#descriptor, resolve)),
    );
  }

  close(): Promise<void> {
    return this.#flushing.then(() => closeSync(this.#descriptor));
  }

  remove(): void {
    rmSync(this.#path, { force: true });
  }
}

export const noteLogsIn = (folder: string): string[] => historyFilesIn(folder, LOG_NAME);

/** A torn line costs only itself and what follows. */
function readLog(path: string): NoteRecording | null {
  let recording: NoteRecording | null = null;
  try {
    for (const text of readJsonText(path, MAX_LOG_BYTES).split('\n')) {
      if (recording === null) {
        recording = { ...firstLine.parse(JSON.parse(text)), tracks: [], lines: [] };
        continue;
      }
      const line = laterLine.parse(JSON.parse(text));
      if ('id' in line) recording.tracks.push(line);
      else recording.lines.push(line);
    }
  } catch {
    // The last line is always empty or torn.
  }
  return recording;
}

/** The edits that put passes on a track. If none reached the punch range, all are kept in take lanes. */
export function passEdits(
  session: Session,
  { id: track, mode }: RecordedTrack,
  passes: readonly NotePass[],
  { punch, loop }: Pick<NoteRecording, 'punch' | 'loop'>,
  { keepsMisses = true } = {},
): Edit[] {
  const editOf = (pass: NotePass, spare: boolean): Edit[] => {
    const framing = spare ? ({ mode: 'takes', punch: null, loop } as const) : { mode, punch, loop };
    const clip = clipOfPass(pass, framing, tempoMapOf(session));
    return clip ? [{ type: 'recordNotes', track, mode, passes: [clip], spare }] : [];
  };
  const edits = passes.flatMap((pass) => editOf(pass, pass.isSpare));
  return edits.length > 0 || !keepsMisses ? edits : passes.flatMap((pass) => editOf(pass, true));
}

/** Puts all that is left of a recording on its tracks, and makes again any track that has gone or lost its instrument. */
export function recordingEdits(
  session: Session,
  recording: NoteRecording,
  isWanted: (pass: NotePass, track: Track | undefined) => boolean = () => true,
): Edit[] {
  const edits: Edit[] = [];
  for (const recorded of recording.tracks) {
    const track = session.tracks.find((other) => other.id === recorded.id && other.instrument);
    const passes = passesIn(recording.lines, recorded.id, 'end').filter((pass) => isWanted(pass, track));
    if (passes.length === 0) continue;
    if (!track) edits.push({ type: 'addTrack', name: recorded.name, instrument: { type: 'synth' } });
    const home = track ?? applyEdit(session, { type: 'batch', label: 'Record', edits }).tracks.at(-1);
    const keepsMisses = !recording.lines.some((line) => 'kept' in line && line.kept === recorded.id);
    edits.push(
      ...passEdits(session, { ...recorded, id: home?.id ?? '' }, passes, recording, { keepsMisses }),
    );
  }
  return edits;
}

/** A crash can come after the session has a pass and before its log has gone. No two performances agree so closely. */
function isLacking({ notes }: NotePass, track: Track | undefined): boolean {
  const keyOf = (key: number, beat: number): string => `${key} ${beat.toFixed(5)}`;
  const held = playedNotes([...(track?.noteClips ?? []), ...(track?.noteTakes ?? [])]);
  const known = new Set(held.map(({ note, start }) => keyOf(note.key, start)));
  const knownCount = notes.filter(({ key, beat }) => known.has(keyOf(key, beat))).length;
  return notes.length === 0 || knownCount < notes.length;
}

const withoutNotes = (track: Track): Track => ({ ...track, instrument: null, noteClips: [], noteTakes: [] });

/** The edits that bring back the notes that a crash cut off, on new tracks if their own are full. It writes nothing. */
export function recoverNotes(folder: string, before: Session): Edit[] {
  const all: Edit[] = [];
  let session = before;
  const apply = (edits: Edit[]): void => {
    session = applyEdit(session, { type: 'batch', label: 'Recover take', edits });
    all.push(...edits);
  };
  for (const recording of noteLogsIn(folder).flatMap((path) => readLog(path) ?? [])) {
    try {
      apply(recordingEdits(session, recording, isLacking));
    } catch (error) {
      if (!(error instanceof WavedeskError)) throw error;
      apply(recordingEdits({ ...session, tracks: session.tracks.map(withoutNotes) }, recording));
    }
  }
  return all;
}
