import { join } from 'node:path';
import { WavedeskError } from '../errors.ts';
import { completeSession } from '../session/complete.ts';
import { areEqual } from '../session/diff.ts';
import { History } from '../session/history.ts';
import type { Session } from '../session/types.ts';
import type { SessionLocation } from './folders.ts';
import { readJournal } from './journal.ts';
import { readSavedSession, type SavedSession } from './session-file.ts';

export const HAND_EDIT_LABEL = 'Edit session.json';

export interface Recovered {
  readonly history: History;
  /** Of session.json as it is on the disk, or null if it is missing. */
  readonly digest: string | null;
  /** True if session.json holds the history's current state. */
  readonly isSaved: boolean;
  readonly isJournalDamaged: boolean;
  readonly warnings: string[];
}

/** Patches from a journal are as untrusted as a session file, so a state that they made must pass the same checks. */
export const isSound = (session: Session): boolean => completeSession(session) !== null;

/** Works out a session's latest state from session.json and the journal. It writes nothing. */
export function recoverHistory(
  { folder, file, journalName }: SessionLocation,
  earlier?: SavedSession | null,
): Recovered {
  const { session: saved = null, digest = null } = readSavedSession(file, earlier) ?? {};
  const journal = readJournal(join(folder, 'history', journalName));
  const isTrusted = (session: Session): boolean => areEqual(session, saved) || isSound(session);
  const replayed = journal?.history && isTrusted(journal.history.session) ? journal.history : null;
  const isJournalDamaged = journal !== null && (journal.isDamaged || replayed === null);
  const warnings = isJournalDamaged
    ? ['The end of the edit history was damaged. Everything before it is back.']
    : [];

  if (saved === null) {
    if (!replayed) throw new WavedeskError(`There is no session at ${file}.`);
    warnings.push(`${file} was missing, and has been rebuilt from the edit history.`);
    return { history: replayed, digest, isSaved: false, isJournalDamaged, warnings };
  }
  const history = replayed ?? new History(saved);
  // A file that the journal has never seen was written by hand, or after the journal's damage. It wins, as one more step.
  const isKnown = journal?.knownDigests.some((known) => known === digest);
  if (!isKnown && !areEqual(history.session, saved))
    history.push(isJournalDamaged ? 'Restore session.json' : HAND_EDIT_LABEL, saved);
  return { history, digest, isSaved: areEqual(history.session, saved), isJournalDamaged, warnings };
}
