// A session with every state that it can return to. Packing and saving elsewhere both take it from here.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { describeError } from '../errors.ts';
import type { Direction } from '../session/delta.ts';
import { areEqual } from '../session/diff.ts';
import { filesOf, replaceFiles } from '../session/files.ts';
import type { Session } from '../session/types.ts';
import { SESSION_FILE, locateSession, type SessionLocation } from './folders.ts';
import { respellFiles } from './foreign-paths.ts';
import { History, stepBetween, takeStep, type Step } from './history.ts';
import { bytesOf } from './journal-file.ts';
import { recordsOf } from './journal.ts';
import { withPendingTakes } from './load.ts';
import { openJournal, recoverHistory } from './recover.ts';
import { relinkedPlaces } from './relinks.ts';
import { digestOf, readSavedSession, type SavedSession } from './session-file.ts';
import { sessionText } from './session-size.ts';
import { snapshotFiles, type SnapshotFile } from './snapshots.ts';

type Rename = (file: string) => string;

export const JOURNAL_NAME = 'history/session.journal';
export const THE_SESSION = 'the session';

export interface SessionDocument {
  /** Within the session's folder, with forward slashes. */
  readonly name: string;
  readonly bytes: Buffer;
  readonly modified: Date;
  /** Those who may read session.json may read them all. */
  readonly mode: number;
}

/** The steps on one side of the present, going outward, each with the states before and after it. */
function* walk(
  history: History,
  present: Session,
  direction: Direction,
): Generator<{ step: Step; before: Session; after: Session }> {
  let near = present;
  for (const step of history.routeTo(direction === 'back' ? 0 : history.steps.length).steps) {
    const far = takeStep(near, step, direction);
    yield direction === 'back' ? { step, before: far, after: near } : { step, before: near, after: far };
    near = far;
  }
}

export class WholeSession {
  readonly location: SessionLocation;
  readonly warnings: string[];
  /** Each file that any state names, with who needs it most: `THE_SESSION`, a snapshot or the history. */
  readonly users = new Map<string, string>();
  readonly #session: Session;
  readonly #saved: SavedSession | null;
  readonly #snapshots: (SnapshotFile & { written: Session; session: Session })[] = [];
  readonly #history: History;
  /** Where each file that the history names is now. */
  readonly #historyPlaces = new Map<string, string>();

  /** It writes nothing and needs no lock. */
  constructor(path: string) {
    this.location = locateSession(path);
    const { folder, file } = this.location;
    const journal = openJournal(this.location);
    try {
      this.#saved = readSavedSession(file);
      const recovered = recoverHistory(this.location, journal, this.#saved);
      const { session: found, warnings: findings } = respellFiles(recovered.session, folder);
      const { session, warnings } = withPendingTakes(folder, {
        session: found,
        warnings: [...recovered.warnings, ...findings],
      });
      // These are the steps that opening the session would make.
      if (found !== recovered.session)
        recovered.history.push(stepBetween('Find audio', recovered.session, found));
      if (session !== found) recovered.history.push(stepBetween('Recover take', found, session));
      this.#session = session;
      this.warnings = [...warnings];
      this.#noteUser(THE_SESSION, filesOf(session));
      const placeOf = relinkedPlaces(folder, session);
      for (const snapshot of snapshotFiles(folder)) this.#readSnapshot(snapshot, placeOf);
      this.#history = this.#readHistory(recovered.history, placeOf);
    } finally {
      journal.close();
    }
  }

  /** The files that hold its states, with each path in `users` replaced by what `rename` gives. session.json is first. */
  documents(rename: Rename): SessionDocument[] {
    const session = replaceFiles(this.#session, rename);
    // A file that needs no change stays as its author wrote it. It is read again, as it may have been saved since.
    const written = readSavedSession(this.location.file, this.#saved);
    const saved = areEqual(session, written?.session) ? written : null;
    const bytes = saved ? readFileSync(this.location.file) : Buffer.from(sessionText(session));
    const modified = new Date();
    const mode = (statSync(this.location.file, { throwIfNoEntry: false })?.mode ?? 0o644) & 0o777;
    const history = this.#renamedHistory(rename);
    const records = recordsOf(history, { session, digest: saved?.digest ?? digestOf(bytes), isSaved: true });
    const journal = history.steps.length > 0 ? [Buffer.concat([...bytesOf(records)])] : [];
    return [
      { name: SESSION_FILE, bytes, modified, mode },
      ...journal.map((journalBytes) => ({ name: JOURNAL_NAME, bytes: journalBytes, modified, mode })),
      ...this.#snapshots.map(({ path, savedAt, written, session: snapshot }) => {
        const renamed = replaceFiles(snapshot, rename);
        return {
          name: `history/snapshots/${basename(path)}`,
          bytes: areEqual(renamed, written) ? readFileSync(path) : Buffer.from(sessionText(renamed)),
          modified: new Date(savedAt),
          mode,
        };
      }),
    ];
  }

  #noteUser(user: string, files: Iterable<string>): void {
    for (const file of files) if (!this.users.has(file)) this.users.set(file, user);
  }

  #readSnapshot(snapshot: SnapshotFile, placeOf: Rename): void {
    try {
      const written = readSavedSession(snapshot.path)?.session;
      if (!written) return;
      const session = replaceFiles(written, placeOf);
      this.#snapshots.push({ ...snapshot, written, session });
      this.#noteUser(`the snapshot "${snapshot.name}"`, filesOf(session));
    } catch (error) {
      this.warnings.push(
        `The snapshot "${snapshot.name}" cannot be read, and goes along as it is. ${describeError(error)}`,
      );
    }
  }

  /** Takes the steps into memory, as far as they are sound. */
  #readHistory(history: History, placeOf: Rename): History {
    const [back, forward] = (['back', 'forward'] as const).map((direction) => {
      const steps: Step[] = [];
      try {
        for (const { step, before, after } of walk(history, this.#session, direction)) {
          for (const file of filesOf(direction === 'back' ? before : after)) {
            // Undoing a relink brings back the file from before, if that is still there.
            if (!this.#historyPlaces.has(file))
              this.#historyPlaces.set(
                file,
                existsSync(resolve(this.location.folder, file)) ? file : placeOf(file),
              );
          }
          const bytes = step.body.read();
          steps.push({ label: step.label, body: { ...step.body, read: () => bytes } });
        }
      } catch {
        this.warnings.push('Part of the edit history is damaged, and is left out.');
      }
      return steps;
    });
    this.#noteUser('the undo history', this.#historyPlaces.values());
    return new History([...back.reverse(), ...forward], back.length);
  }

  #renamedHistory(rename: Rename): History {
    const renamed = (file: string): string => rename(this.#historyPlaces.get(file) ?? file);
    const changed = [...new Set([...this.#historyPlaces.keys(), ...this.users.keys()])]
      .filter((file) => renamed(file) !== file)
      .map((file) => JSON.stringify(file));
    if (changed.length === 0) return this.#history;
    const [back, forward] = (['back', 'forward'] as const).map((direction) =>
      Array.from(walk(this.#history, this.#session, direction), ({ step, before, after }) =>
        changed.some((file) => step.body.read().includes(file))
          ? stepBetween(step.label, replaceFiles(before, renamed), replaceFiles(after, renamed))
          : step,
      ),
    );
    return new History([...back.reverse(), ...forward], back.length);
  }
}
