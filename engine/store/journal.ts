// The journal is a line of JSON for each change to the history, with a checksum in front. A step is stored as
// patches and not as its edit, so that replaying it does not depend on how this version applies edits.
import { applyPatches, enablePatches } from 'immer';
import {
  closeSync,
  constants,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { completeSession } from '../session/complete.ts';
import { FORMAT_VERSION } from '../session/defaults.ts';
import { diff, type Patch } from '../session/diff.ts';
import { History } from '../session/history.ts';
import { parseSession } from '../session/parse.ts';
import { sessionToJson } from '../session/serialise.ts';
import type { Session } from '../session/types.ts';
import { writeFileAtomically } from './atomic.ts';
import { digestOf } from './session-file.ts';

enablePatches();

const MAX_JOURNAL_BYTES = 500 * 2 ** 20;

export type JournalRecord =
  | { readonly version: number; readonly base: unknown }
  | { readonly step: string; readonly patches: readonly Patch[] }
  | { readonly position: number }
  /** The digest of a session.json that is about to be written, and of one that has been. */
  | { readonly saving: string }
  | { readonly saved: string };

export interface JournalContents {
  /** Null if not even the first line is sound. */
  readonly history: History | null;
  /** A session.json with one of these digests holds nothing that the history lacks. */
  readonly knownDigests: readonly string[];
  /** True if it ends in something that could not be replayed. */
  readonly isDamaged: boolean;
}

function lineOf(record: JournalRecord): string {
  const json = JSON.stringify(record);
  return `${digestOf(json)} ${json}\n`;
}

function recordOf(line: string): JournalRecord {
  const [digest, json] = [line.slice(0, 16), line.slice(17).trimEnd()];
  if (digest !== digestOf(json)) throw new Error('The checksum is wrong.');
  return JSON.parse(json) as JournalRecord;
}

/** Only a patch that brings in a whole part can bring one that lacks a field. */
function replayStep(session: Session, patches: readonly Patch[]): Session {
  const patched = applyPatches(session, patches);
  const bringsParts = patches.some(({ value }) => typeof value === 'object' && value !== null);
  return (bringsParts && completeSession(patched)) || patched;
}

/** Replays a journal up to its first damaged line. Null if there is none. */
export function readJournal(path: string): JournalContents | null {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return null;
  let history: History | null = null;
  let knownDigests: string[] = [];
  try {
    if (!stats.isFile() || stats.size > MAX_JOURNAL_BYTES) throw new Error('This is no journal.');
    for (const line of readFileSync(path, 'utf8').split('\n').filter(Boolean)) {
      const record = recordOf(line);
      if ('base' in record && record.version === FORMAT_VERSION)
        history = new History(parseSession(record.base));
      else if (history === null) throw new Error('The journal has no start.');
      else if ('step' in record)
        history.push(String(record.step), replayStep(history.session, record.patches));
      else if ('position' in record) history.goTo(record.position);
      else if ('saving' in record) knownDigests.push(record.saving);
      else if ('saved' in record) knownDigests = [record.saved];
    }
  } catch {
    return { history, knownDigests, isDamaged: true };
  }
  return { history, knownDigests, isDamaged: false };
}

/** Appends to a journal. A record is on the disk when `append` returns. */
export class JournalWriter {
  readonly #descriptor: number;
  #bytes: number;
  /** How many records have been added since the journal was written afresh. */
  appendedCount = 0;

  /** Starts by replacing the file with the shortest journal that holds this history. */
  constructor(path: string, history: History, savedDigest: string | null) {
    const [first, ...steps] = history.steps;
    const records: JournalRecord[] = [
      { version: FORMAT_VERSION, base: sessionToJson(first.session) },
      ...steps.map(({ label, session }, index) => ({
        step: label,
        patches: diff(history.steps[index].session, session),
      })),
      { position: history.position },
      // This comes last, so that a journal cut off before it yields to session.json.
      ...(savedDigest === null ? [] : [{ saved: savedDigest }]),
    ];
    writeFileAtomically(path, records.map(lineOf).join(''));
    this.#descriptor = openSync(path, constants.O_WRONLY | constants.O_APPEND);
    this.#bytes = fstatSync(this.#descriptor).size;
  }

  append(record: JournalRecord): void {
    const line = Buffer.from(lineOf(record));
    try {
      writeFileSync(this.#descriptor, line);
      fdatasyncSync(this.#descriptor);
    } catch (error) {
      // Half a line would cut off every record after it.
      ftruncateSync(this.#descriptor, this.#bytes);
      throw error;
    }
    this.#bytes += line.length;
    this.appendedCount++;
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}
