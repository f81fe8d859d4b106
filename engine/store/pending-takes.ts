// While takes are being recorded, a note in history/ says where they belong. It goes once the session holds them,
// so one that is found later means a crash. It is JSON lines: the recording, then each pass as it begins.
import { appendFileSync, existsSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { openPcm } from '../formats/open.ts';
import { repairTake } from '../formats/repair.ts';
import { applyEdit } from '../session/edits/apply.ts';
import type { Edit } from '../session/edits/types.ts';
import { LIMITS, frame, frameRange, id, name, subDevice } from '../session/schema.ts';
import type { FrameRange, Session, Track } from '../session/types.ts';
import { fields, flag, listOf, wholeIn } from '../session/validation.ts';
import { historyFilesIn, leadsOutside, writableSubfolder } from './folders.ts';
import { lockOwner } from './lock-owner.ts';
import { noteLogsIn, recoverNotes } from './pending-notes.ts';
import { placeTakes, type Pass, type TakeAudio } from './take-clips.ts';
import { readJsonText } from './text-file.ts';

export type ArmedTrack = Pick<Track, 'id' | 'name' | 'inputs' | 'subDevice'>;

export interface TakeFile extends ArmedTrack {
  /** Such as `audio/Vocals 2.wav`. */
  readonly file: string;
}

/** A file for each armed track, all of which hold the same passes. */
export interface Recording {
  readonly takes: readonly TakeFile[];
  /** The clips show only this range. The files hold all that was played. */
  readonly punch: FrameRange | null;
  readonly passes: readonly Pass[];
}

type Batch = Extract<Edit, { type: 'batch' }>;

const NOTE_NAME = /^recording-.*\.jsonl$/;
const MAX_NOTE_BYTES = 64 * 2 ** 20;
/** No take's header is longer, so an unreadable file of this size held no sound. */
const MAX_HEADER_BYTES = 1024;

const file = z.string().check(z.regex(/^audio\/[^/\\]+\.wav$/));
const inputs = listOf(wholeIn(0, LIMITS.deviceChannels), LIMITS.deviceChannels);
const firstLine = fields({
  takes: listOf(
    fields({ id, name, inputs, file, subDevice: z._default(z.nullable(subDevice), null) }),
    LIMITS.tracks,
  ),
  punch: z.nullable(fields(frameRange)),
});
const passLine = fields({ start: frame, offset: frame }, { length: frame, spare: flag });

const lineOf = (value: object): string => `${JSON.stringify(value)}\n`;

/** Call it before the audio files are made. Returns the note's path. */
export function noteRecording(folder: string, { takes, punch, passes }: Recording): string {
  const stamp = `${Date.now()}-${process.hrtime.bigint()}`;
  const path = join(writableSubfolder(folder, 'history'), `recording-${stamp}.jsonl`);
  writeFileSync(path, [{ takes, punch }, ...passes].map(lineOf).join(''), { flag: 'wx' });
  return path;
}

export function notePass(notePath: string, pass: Pass): void {
  appendFileSync(notePath, lineOf(pass));
}

/** Oldest first. */
const notesIn = (folder: string): string[] => historyFilesIn(folder, NOTE_NAME);

/** A torn line costs only itself and what follows. */
function readNote(path: string): Recording | null {
  let head: Omit<Recording, 'passes'> | undefined;
  const passes: Pass[] = [];
  try {
    for (const line of readJsonText(path, MAX_NOTE_BYTES).split('\n')) {
      if (head) passes.push(passLine.parse(JSON.parse(line)));
      else head = firstLine.parse(JSON.parse(line));
    }
  } catch {
    // The last line is always empty or torn.
  }
  return head ? { ...head, passes } : null;
}

/** Null if the file cannot be read. */
function measure(path: string): Omit<TakeAudio, 'file'> | null {
  try {
    const reader = openPcm(path);
    reader?.close();
    return reader?.info ?? null;
  } catch {
    return null;
  }
}

/** Puts whatever the recordings' files hold on their tracks, and makes any track that is missing. */
function takesEdit(
  folder: string,
  session: Session,
  recordings: readonly Recording[],
  label: string,
): Batch | null {
  const used = new Set(
    session.tracks.flatMap(({ clips, takes }) => [...clips, ...takes].map((clip) => clip.file)),
  );
  const trackIds = new Map(session.tracks.map((track) => [track.id, track.id]));
  const edits: Edit[] = [];
  const remakeTrack = (take: TakeFile): string => {
    edits.push({
      type: 'addTrack',
      name: take.name,
      settings: { inputs: take.inputs, subDevice: take.subDevice },
    });
    const { tracks } = applyEdit(session, { type: 'batch', label, edits });
    return tracks[tracks.length - 1].id;
  };
  for (const recording of recordings) {
    for (const take of recording.takes.filter((candidate) => !used.has(candidate.file))) {
      const audio = measure(join(folder, take.file));
      if (audio === null) continue;
      const placed = placeTakes(
        { ...audio, file: take.file },
        recording.passes,
        recording.punch,
        session.sampleRate,
      );
      if (placed.length === 0) continue;
      const track = trackIds.get(take.id) ?? remakeTrack(take);
      trackIds.set(take.id, track);
      for (const takes of placed) edits.push({ type: 'addTakes', track, ...takes });
    }
  }
  return edits.length > 0 ? { type: 'batch', label, edits } : null;
}

/** A take that ends well reaches its track by the same road as one that a crash cut off. */
export function notedEdit(
  folder: string,
  session: Session,
  notePaths: readonly string[],
  label: string,
): Batch | null {
  const recordings = notePaths.flatMap((path) => readNote(path) ?? []);
  for (const path of notePaths) settleFiles(folder, path);
  return takesEdit(folder, session, recordings, label);
}

/** Whether another process is at work on the takes that are noted. */
export function isRecordingElsewhere(folder: string): boolean {
  return (
    notesIn(folder).length + noteLogsIn(folder).length > 0 &&
    (lockOwner(folder)?.pid ?? process.pid) !== process.pid
  );
}

/** The edit that brings back the takes that a crash cut off, or null if there are none. It writes nothing. */
export function recoverTakes(folder: string, session: Session): Edit | null {
  if (isRecordingElsewhere(folder)) return null;
  const recordings = notesIn(folder).flatMap((path) => readNote(path) ?? []);
  const audio = recordings.length > 0 ? takesEdit(folder, session, recordings, 'Recover take') : null;
  const edits = [
    ...(audio?.edits ?? []),
    ...recoverNotes(folder, audio ? applyEdit(session, audio) : session),
  ];
  return edits.length > 0 ? { type: 'batch', label: 'Recover take', edits } : null;
}

/** Completes a take's header, or removes a file that holds no sound. Returns false if it cannot be read. */
function settleFile(path: string): boolean {
  if (!existsSync(path)) return true;
  try {
    if (repairTake(path) > 0) return true;
  } catch {
    if (statSync(path).size > MAX_HEADER_BYTES) return measure(path) !== null;
  }
  rmSync(path, { force: true });
  return true;
}

function settleFiles(folder: string, notePath: string): boolean {
  return (readNote(notePath)?.takes ?? [])
    .map((take) => join(folder, take.file))
    .filter((path) => !leadsOutside(folder, path))
    .map(settleFile)
    .every(Boolean);
}

/** Makes the headers count what was written after them, for `recoverTakes`. Only the holder of the lock may. */
export function repairTakes(folder: string): void {
  for (const path of notesIn(folder)) settleFiles(folder, path);
}

/** Ends recovery, once the session holds what `recoverTakes` gave. Only the holder of the lock may call it. */
export function settleTakes(folder: string): void {
  for (const path of notesIn(folder)) settleNote(folder, path);
  for (const path of noteLogsIn(folder)) rmSync(path, { force: true, recursive: true });
}

/** The same for one recording, once the session holds what `notedEdit` gave. */
export function settleNote(folder: string, notePath: string): void {
  // A take that cannot be read today keeps its note, for another try.
  if (settleFiles(folder, notePath)) rmSync(notePath, { force: true, recursive: true });
}
