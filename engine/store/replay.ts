// Reading a journal costs the steps since the last state that is written out in full, however many came before.
import { lstatSync } from 'node:fs';
import { completeSession } from '../session/complete.ts';
import { parseSession } from '../session/parse.ts';
import type { Session } from '../session/types.ts';
import { History, takeStep } from './history.ts';
import { valueIn, type JournalFile, type JournalRecord } from './journal-file.ts';
import type { SavedSession } from './session-file.ts';

export const JOURNAL_FORMAT = 2;

export interface Replayed {
  readonly history: History;
  /** Null if the journal leads to no sound state. */
  readonly session: Session | null;
  /** True if session.json holds nothing that the history lacks. */
  readonly isFileKnown: boolean;
  /** True if it ends in something that could not be replayed. */
  readonly isDamaged: boolean;
}

export interface Scan {
  readonly records: readonly JournalRecord[];
  readonly isDamaged: boolean;
}

/** The records up to the first that is damaged. */
export function scanJournal(file: JournalFile): Scan {
  const records: JournalRecord[] = [];
  try {
    for (const record of file.records()) {
      if (records.length === 0 && !('journal' in record && record.journal === JOURNAL_FORMAT)) break;
      records.push(record);
    }
  } catch {
    return { records, isDamaged: true };
  }
  return {
    records,
    isDamaged: records.length === 0 && lstatSync(file.path, { throwIfNoEntry: false }) !== undefined,
  };
}

/** Whether a session.json was written by this history, and not by hand. */
export function knowsFile({ records }: Scan, digest: string | undefined): boolean {
  return records.reduce((isKnown, record) => {
    if ('saved' in record) return record.saved === digest;
    if ('saving' in record) return isKnown || record.saving === digest;
    return (
      isKnown || ('supersedes' in record && [record.supersedes].flat().some((known) => known === digest))
    );
  }, false);
}

export function replayJournal(scan: Scan, saved: SavedSession | null): Replayed {
  const { records, isDamaged } = scan;
  const isFileKnown = knowsFile(scan, saved?.digest);
  const isFile = (record: JournalRecord): boolean =>
    isFileKnown && ('saved' in record ? record.saved : 'saving' in record && record.saving) === saved?.digest;
  const start = records.map((record) => 'supersedes' in record || isFile(record)).lastIndexOf(true);
  const history = new History();
  let session: Session | null = null;
  let written: Session | null = null;
  for (const [index, record] of records.entries()) {
    try {
      if (index === start)
        session = written = 'body' in record ? parseSession(valueIn(record.body)) : (saved?.session ?? null);
      else if ('step' in record) {
        const step = { label: String(record.step), body: record.body };
        if (!(step.body.bytes > 0)) throw new Error('The step is empty.');
        session &&= takeStep(session, step, 'forward');
        history.push(step);
      } else if ('position' in record) {
        session &&= history.stateAt(record.position, session);
        history.goTo(record.position);
      }
    } catch {
      return replayJournal({ records: records.slice(0, index), isDamaged: true }, saved);
    }
  }
  if (session !== written) session &&= completeSession(session);
  return { history, session, isFileKnown, isDamaged: isDamaged || (session === null && records.length > 0) };
}
