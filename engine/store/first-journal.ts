// The journal of release 0.1.0: a first state, then each step as patches that lead only forward.
import { Immer, enablePatches } from 'immer';
import { completeSession } from '../session/complete.ts';
import type { Patch } from '../session/diff.ts';
import { parseSession } from '../session/parse.ts';
import type { Session } from '../session/types.ts';
import { History, stepBetween } from './history.ts';
import { valueOfLine, type JournalFile } from './journal-file.ts';
import type { Replayed } from './replay.ts';

enablePatches();
const immer = new Immer({ autoFreeze: false });

const MAX_JOURNAL_BYTES = 2 ** 30;

type Line =
  | { readonly base: unknown }
  | { readonly step: string; readonly patches: Patch[] }
  | { readonly position: number }
  | { readonly saving: string }
  | { readonly saved: string };

export function isFirstJournal(file: JournalFile): boolean {
  return file.bytes <= MAX_JOURNAL_BYTES && /^\w{16} \{"version":1,"base":/.test(file.read(0, 64).toString());
}

function* linesOf(bytes: Buffer): Generator<Line> {
  for (let start = 0, end; start < bytes.length; start = end + 1) {
    end = bytes.indexOf('\n', start);
    if (end < 0) end = bytes.length;
    if (end > start) yield valueOfLine(bytes.toString('utf8', start, end)) as Line;
  }
}

/** Replays it up to its first damaged line, into steps of today's kind. */
export function replayFirstJournal(file: JournalFile, fileDigest: string | undefined): Replayed {
  const history = new History();
  let session: Session | null = null;
  let [isFileKnown, isDamaged] = [false, false];
  try {
    for (const line of linesOf(file.read(0, file.bytes))) {
      if (session === null) session = parseSession('base' in line && line.base);
      else if ('step' in line) {
        const next: Session = immer.applyPatches(session, line.patches);
        history.push(stepBetween(String(line.step), session, next));
        session = next;
      } else if ('position' in line) {
        const next: Session = history.stateAt(line.position, session);
        history.goTo(line.position);
        session = next;
      } else if ('saving' in line) isFileKnown ||= line.saving === fileDigest;
      else if ('saved' in line) isFileKnown = line.saved === fileDigest;
    }
  } catch {
    isDamaged = true;
  }
  session &&= completeSession(session);
  return { history, session, isFileKnown, isDamaged: isDamaged || session === null };
}
