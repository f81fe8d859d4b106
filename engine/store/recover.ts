// Works out a session's latest state from session.json and the journal. Nothing here writes.
import { stripsOf } from '../session/queries.ts';
import { join } from 'node:path';
import { WavedeskError } from '../errors.ts';
import { areEqual } from '../session/diff.ts';
import { thawChanged } from '../session/sound.ts';
import type { Session } from '../session/types.ts';
import { isFirstJournal, replayFirstJournal } from './first-journal.ts';
import type { SessionLocation } from './folders.ts';
import { respellFiles } from './foreign-paths.ts';
import { History, stepBetween } from './history.ts';
import { JournalFile, type JournalRecord } from './journal-file.ts';
import { knowsFile, replayJournal, scanJournal } from './replay.ts';
import { readSavedSession, type SavedSession } from './session-file.ts';

export const HAND_EDIT_LABEL = 'Edit session.json';
export const THAW_LABEL = 'Unfreeze changed tracks';
const JOURNAL_DAMAGED = 'The end of the edit history was damaged. Everything before it is back.';

export interface Recovered {
  readonly session: Session;
  /** Its steps can be taken while the journal's file stays open. */
  readonly history: History;
  /** Of session.json as it is on the disk, or null if it is missing. */
  readonly digest: string | null;
  /** True if session.json holds the present state. */
  readonly isSaved: boolean;
  /** Whether the file holds all of the history in today's format, or is to be written afresh, or first set aside. */
  readonly journal: 'current' | 'outdated' | 'damaged';
  readonly records: readonly JournalRecord[];
  readonly warnings: string[];
}

export const openJournal = ({ folder, journalName }: SessionLocation): JournalFile =>
  new JournalFile(join(folder, 'history', journalName));

export function recoverHistory(
  { file }: SessionLocation,
  journal: JournalFile,
  saved: SavedSession | null,
): Recovered {
  const scan = isFirstJournal(journal) ? null : scanJournal(journal);
  const replayed = scan ? replayJournal(scan, saved) : replayFirstJournal(journal, saved?.digest);
  const { isFileKnown, isDamaged } = replayed;
  const history = replayed.session ? replayed.history : new History();
  const warnings = isDamaged ? [JOURNAL_DAMAGED] : [];
  let session = replayed.session ?? saved?.session;
  if (!session) throw new WavedeskError(`There is no session at ${file}.`);
  if (saved === null) warnings.push(`${file} was missing, and has been rebuilt from the edit history.`);
  // A file that the journal has never seen was written by hand, or after the journal's damage. It wins, as one more step.
  else if (!isFileKnown && !areEqual(session, saved.session)) {
    history.push(stepBetween(isDamaged ? 'Restore session.json' : HAND_EDIT_LABEL, session, saved.session));
    session = thawChanged(session, saved.session);
    if (session !== saved.session) {
      history.push(stepBetween(THAW_LABEL, saved.session, session));
      warnings.push(
        'A frozen track was changed in session.json. It is unfrozen, so that the change is heard.',
      );
    }
  }
  return {
    session,
    history,
    digest: saved?.digest ?? null,
    isSaved: areEqual(session, saved?.session),
    journal: isDamaged ? 'damaged' : scan && isFileKnown ? 'current' : 'outdated',
    records: scan?.records ?? [],
    warnings,
  };
}

/** The latest state alone, which needs no history if session.json was written by hand and has nothing frozen. */
function latestState(location: SessionLocation): Pick<Recovered, 'session' | 'warnings'> {
  // The journal is opened first: a save that comes in between then shows as a newer file, never as an older one.
  const journal = openJournal(location);
  try {
    const saved = readSavedSession(location.file);
    const scan = saved && !isFirstJournal(journal) ? scanJournal(journal) : null;
    if (
      saved &&
      scan &&
      !knowsFile(scan, saved.digest) &&
      stripsOf(saved.session).every(({ frozen }) => frozen === null)
    )
      return { session: saved.session, warnings: scan.isDamaged ? [JOURNAL_DAMAGED] : [] };
    return recoverHistory(location, journal, saved);
  } finally {
    journal.close();
  }
}

/** The latest state, with its paths as this disk spells them. */
export function recoverSession(location: SessionLocation): Pick<Recovered, 'session' | 'warnings'> {
  const latest = latestState(location);
  const { session, warnings } = respellFiles(latest.session, location.folder);
  return { session, warnings: [...latest.warnings, ...warnings] };
}
