import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { WavedeskError, describeError } from '../errors.ts';
import { diff } from '../session/diff.ts';
import { applyEdit } from '../session/edits/apply.ts';
import { labelOf } from '../session/edits/registry.ts';
import type { Edit } from '../session/edits/types.ts';
import type { History } from '../session/history.ts';
import { serialiseSession } from '../session/serialise.ts';
import type { Session } from '../session/types.ts';
import { writeFileAtomically } from './atomic.ts';
import { SESSION_FILE, locateSession, writableSubfolder, type SessionLocation } from './folders.ts';
import { JournalWriter, type JournalRecord } from './journal.ts';
import { TAKE_RECOVERED } from './load.ts';
import { lockSession } from './lock.ts';
import { recoverTakes, repairTakes, settleTakes } from './pending-takes.ts';
import { HAND_EDIT_LABEL, isSound, recoverHistory } from './recover.ts';
import {
  digestOf,
  parseSessionText,
  readSavedSession,
  readSessionText,
  type SavedSession,
} from './session-file.ts';

/** The journal is written afresh after this many records, so that it does not grow for ever. */
const RECORDS_BEFORE_COMPACTING = 5000;

const timeStamp = (): string => new Date().toISOString().replaceAll(':', '-');

/**
 * A session that is open for writing. A change is on the disk, in the journal, before its method returns;
 * session.json catches up on `save` and `close`.
 */
export class SessionStore {
  readonly folder: string;
  readonly file: string;
  /** What opening had to repair. */
  readonly warnings: string[];
  readonly #history: History;
  readonly #journalPath: string;
  readonly #unlock: () => void;
  /** States from the journal, which are checked before they are first used. */
  readonly #unchecked: WeakSet<Session>;
  #journal: JournalWriter;
  /** Of session.json as it was last read or written. */
  #digest: string | null;
  #savedSession: Session | null;
  #isClosed = false;

  private constructor(location: SessionLocation, saved: SavedSession | null, unlock: () => void) {
    const { history, digest, isSaved, isJournalDamaged, warnings } = recoverHistory(location, saved);
    this.folder = location.folder;
    this.file = location.file;
    this.warnings = warnings;
    this.#history = history;
    this.#unchecked = new WeakSet(history.steps.map(({ session }) => session));
    this.#unlock = unlock;
    this.#digest = digest;
    this.#savedSession = isSaved ? history.session : null;
    this.#journalPath = join(writableSubfolder(this.folder, 'history'), location.journalName);
    if (isJournalDamaged) {
      // Setting the journal aside leaves a moment without one, so session.json must hold the latest state first.
      if (!isSaved) this.#digest = this.#writeFile();
      renameSync(this.#journalPath, `${this.#journalPath}.damaged-${timeStamp()}`);
    }
    this.#journal = new JournalWriter(this.#journalPath, history, this.#digest);
  }

  /** Takes a session's folder or its JSON file. Refused while another process has it open. */
  static open(path: string): SessionStore {
    const location = locateSession(path);
    // A session that cannot be read is left exactly as it is, without so much as a lock.
    const saved = readSavedSession(location.file);
    if (saved === null) recoverHistory(location);

    const unlock = lockSession(location.folder);
    try {
      const store = new SessionStore(location, saved, unlock);
      store.#recoverTakes();
      return store;
    } catch (error) {
      unlock();
      throw error;
    }
  }

  /** Makes a session in a folder that holds none yet. */
  static create(folder: string, session: Session): SessionStore {
    const file = join(folder, SESSION_FILE);
    if (existsSync(file)) throw new WavedeskError(`${folder} already holds a session.`);
    mkdirSync(folder, { recursive: true });
    writableSubfolder(folder, 'audio');
    writeFileAtomically(file, serialiseSession(session));
    return SessionStore.open(folder);
  }

  get session(): Session {
    return this.#history.session;
  }

  /** The names of all steps, of which the first `position` are in force. */
  get history(): { labels: string[]; position: number } {
    return { labels: this.#history.labels, position: this.#history.position };
  }

  /** Applies an edit as one undo step. One that changes nothing leaves no step. */
  apply(edit: Edit): Session {
    const edited = applyEdit(this.session, edit);
    this.commit(labelOf(this.session, edit), edited);
    return this.session;
  }

  /** Makes a whole session, such as a snapshot, the next undo step. */
  commit(label: string, session: Session): void {
    const patches = diff(this.session, session);
    if (patches.length === 0) return;
    this.#record({ step: label, patches });
    this.#history.push(label, session);
  }

  /** Returns false if there is nothing to undo. */
  undo(): boolean {
    return this.goTo(this.#history.position - 1);
  }

  redo(): boolean {
    return this.goTo(this.#history.position + 1);
  }

  goTo(position: number): boolean {
    if (!this.#history.has(position)) return false;
    const { session } = this.#history.steps[position];
    if (this.#unchecked.has(session) && !isSound(session))
      throw new WavedeskError('That step of the history is damaged.');
    this.#unchecked.delete(session);
    this.#record({ position });
    this.#history.goTo(position);
    return true;
  }

  /** Takes in a session.json that someone else has changed, as one undo step. Throws if it has a mistake. */
  reload(): boolean {
    if (!existsSync(this.file)) return false;
    const text = readSessionText(this.file);
    const digest = digestOf(text);
    if (digest === this.#digest) return false;
    this.commit(HAND_EDIT_LABEL, parseSessionText(text, this.file));
    this.#record({ saved: digest });
    this.#digest = digest;
    this.#savedSession = this.session;
    return true;
  }

  /** Brings session.json up to date. Returns where it kept somebody else's version of the file, if it found one. */
  save(): string | null {
    if (this.session === this.#savedSession) return null;
    const keptAt = this.#keepForeignFile();
    this.#digest = this.#writeFile((digest) => this.#record({ saving: digest }));
    this.#record({ saved: this.#digest });
    return keptAt;
  }

  close(): void {
    if (this.#isClosed) return;
    try {
      this.save();
    } finally {
      this.#isClosed = true;
      this.#journal.close();
      this.#unlock();
    }
  }

  #recoverTakes(): void {
    repairTakes(this.folder);
    const takes = recoverTakes(this.folder, this.session);
    if (takes !== null) {
      this.apply(takes);
      this.warnings.push(TAKE_RECOVERED);
    }
    settleTakes(this.folder);
  }

  #keepForeignFile(): string | null {
    if (!existsSync(this.file)) return null;
    try {
      if (digestOf(readSessionText(this.file)) === this.#digest) return null;
    } catch {
      // Whatever it is now, it is not what was saved.
    }
    const keptAt = join(writableSubfolder(this.folder, 'history'), `replaced-${timeStamp()}.json`);
    renameSync(this.file, keptAt);
    return keptAt;
  }

  #writeFile(announce?: (digest: string) => void): string {
    const text = serialiseSession(this.session);
    const digest = digestOf(text);
    announce?.(digest);
    writeFileAtomically(this.file, text);
    this.#savedSession = this.session;
    return digest;
  }

  #record(record: JournalRecord): void {
    if (this.#isClosed) throw new WavedeskError('The session has been closed.');
    try {
      if ('step' in record && this.#journal.appendedCount > RECORDS_BEFORE_COMPACTING) {
        const fresh = new JournalWriter(this.#journalPath, this.#history, this.#digest);
        this.#journal.close();
        this.#journal = fresh;
      }
      this.#journal.append(record);
    } catch (cause) {
      throw new WavedeskError(`The change could not be saved: ${describeError(cause)}.`, { cause });
    }
  }
}
