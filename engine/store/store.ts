import { existsSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { WavedeskError, orExplain } from '../errors.ts';
import { sweepPartials } from '../formats/io/partial.ts';
import { renamePatiently } from '../formats/io/rename.ts';
import { completeSession } from '../session/complete.ts';
import { deltaBetween } from '../session/delta.ts';
import { applyEdit } from '../session/edits/apply.ts';
import { labelOf } from '../session/edits/registry.ts';
import type { Edit } from '../session/edits/types.ts';
import { thawChanged } from '../session/sound.ts';
import { withDefaults, type GivenSession } from '../session/given.ts';
import type { Session } from '../session/types.ts';
import { writeFileAtomically } from './atomic.ts';
import {
  SESSION_FILE,
  folderHasGone,
  leadsOutside,
  locateSession,
  timeStamp,
  writableSubfolder,
  type SessionLocation,
} from './folders.ts';
import { respellFiles } from './foreign-paths.ts';
import { bodyOf, type JournalFile } from './journal-file.ts';
import { Journal, type Present } from './journal.ts';
import { TAKE_RECOVERED } from './load.ts';
import { SessionLock } from './lock.ts';
import { recoverTakes, repairTakes, settleTakes } from './pending-takes.ts';
import { HAND_EDIT_LABEL, THAW_LABEL, openJournal, recoverHistory, recoverSession } from './recover.ts';
import { SavedFile } from './saved-file.ts';
import { readSavedSession, type SavedSession } from './session-file.ts';
import { refuseOversized, sessionText } from './session-size.ts';

const MAX_LABEL_LENGTH = 1000;

/**
 * A session that is open for writing. A change is on the disk, in the journal, before its method returns;
 * session.json catches up on `save` and `close`.
 */
export class SessionStore {
  readonly folder: string;
  readonly file: string;
  /** What opening had to repair. */
  readonly warnings: string[];
  /** Hears what there is to say later on. */
  onWarning = (text: string): void => void this.warnings.push(text);
  readonly #journal: Journal;
  readonly #saved: SavedFile;
  /** The digests of the steps that were made here. Any other is as untrusted as a session file. */
  readonly #ownSteps = new Set<string>();
  #lock: SessionLock;
  #session: Session;
  #isClosed = false;

  private constructor(
    location: SessionLocation,
    saved: SavedSession | null,
    lock: SessionLock,
    file: JournalFile,
  ) {
    const { session, history, digest, isSaved, journal, records, warnings } = recoverHistory(
      location,
      file,
      saved,
    );
    this.folder = location.folder;
    this.file = location.file;
    this.warnings = warnings;
    this.#journal = new Journal(file, history, records);
    this.#lock = lock;
    this.#session = session;
    this.#saved = new SavedFile(location, (text) => this.onWarning(text));
    this.#saved.digest = digest;
    this.#saved.session = isSaved ? session : null;
    if (journal === 'damaged') {
      // Setting the journal aside leaves a moment without one, so session.json must hold the latest state first.
      if (!isSaved) this.#saved.write(session);
      renamePatiently(file.path, `${file.path}.damaged-${timeStamp()}`);
    }
    if (journal !== 'current' || !file.openToAppend()) this.#journal.rewrite(this.#present);
  }

  /** Takes a session's folder or its JSON file. Refused while another process has it open. */
  static open(path: string): SessionStore {
    return orExplain(`${path} cannot be opened for editing`, () => {
      const location = locateSession(path);
      // A session that cannot be read is left exactly as it is, without so much as a lock.
      const earlier = readSavedSession(location.file);
      if (earlier === null) recoverSession(location);

      const lock = new SessionLock(location.folder);
      let journal: JournalFile | undefined;
      try {
        journal = openJournal(location);
        const store = new SessionStore(location, readSavedSession(location.file, earlier), lock, journal);
        store.#clearUpAfterCrash();
        store.#respellFiles();
        return store;
      } catch (error) {
        journal?.close();
        lock.release();
        throw error;
      }
    });
  }

  /** Makes a session in a folder that holds none yet. */
  static create(folder: string, session: GivenSession): SessionStore {
    const file = join(folder, SESSION_FILE);
    if (existsSync(file)) throw new WavedeskError(`${folder} already holds a session.`);
    orExplain(`No session can be made in ${folder}`, () => {
      mkdirSync(folder, { recursive: true });
      writableSubfolder(folder, 'audio');
      writeFileAtomically(file, sessionText(withDefaults(session)));
    });
    return SessionStore.open(folder);
  }

  get session(): Session {
    return this.#session;
  }

  /** The names of all steps, of which the first `position` are in force. */
  get history(): { labels: string[]; position: number } {
    const { steps, position } = this.#journal.history;
    return { labels: steps.map(({ label }) => label), position };
  }

  /** True while the session's folder is not where it was opened. Every change is refused meanwhile. */
  get isDisplaced(): boolean {
    return !this.#journal.file.isInPlace && !existsSync(this.file);
  }

  /** The session's file in the place that its folder has been moved to, if that can be found. */
  findMoved(): string | null {
    const folder = this.#journal.file.findMovedSession();
    return folder && join(folder, basename(this.file));
  }

  /** Applies an edit as one undo step. One that changes nothing leaves no step. */
  apply(edit: Edit): Session {
    const edited = applyEdit(this.session, edit);
    this.commit(labelOf(this.session, edit), edited);
    return this.session;
  }

  /** Makes a whole session, such as a snapshot, the next undo step. */
  commit(label: string, given: GivenSession): void {
    const session = withDefaults(given);
    const delta = deltaBetween(this.session, session);
    if (delta === null) return;
    refuseOversized(session);
    const body = bodyOf(delta);
    this.#write(() => this.#journal.push({ label: label.slice(0, MAX_LABEL_LENGTH), body }));
    this.#ownSteps.add(body.digest);
    this.#arriveAt(session);
  }

  /** Returns false if there is nothing to undo. */
  undo(): boolean {
    return this.goTo(this.#journal.history.position - 1);
  }

  redo(): boolean {
    return this.goTo(this.#journal.history.position + 1);
  }

  goTo(position: number): boolean {
    if (!this.#journal.history.has(position)) return false;
    this.#write(() => {
      const session = this.#stateAt(position);
      if (session === null) throw new WavedeskError('That step of the history is damaged.');
      this.#journal.goTo(position);
      this.#arriveAt(session);
    });
    return true;
  }

  /** Takes in a session.json that someone else has changed, as one undo step. Throws if it has a mistake. */
  reload(): boolean {
    const changed = this.#saved.readChanged();
    if (changed === null) return false;
    const before = this.session;
    this.commit(HAND_EDIT_LABEL, changed.session);
    this.#write(() => this.#journal.note({ saved: changed.digest }));
    this.#saved.digest = changed.digest;
    this.#saved.session = this.session;
    this.commit(THAW_LABEL, thawChanged(before, this.session));
    this.#respellFiles();
    return true;
  }

  /** Brings session.json up to date. Returns where it kept somebody else's version of the file, if it found one. */
  save(): string | null {
    if (this.session === this.#saved.session) return null;
    return this.#write(() => {
      const keptAt = this.#saved.setForeignAside();
      this.#journal.note({
        saved: this.#saved.write(this.session, (digest) => this.#journal.note({ saving: digest })),
      });
      return keptAt;
    }, 'session.json');
  }

  close(): void {
    if (this.#isClosed) return;
    try {
      // The journal has gone with the folder, and holds every edit.
      if (!this.isDisplaced) this.save();
    } finally {
      this.#isClosed = true;
      this.#journal.file.close();
      this.#lock.release();
    }
  }

  get #present(): Present {
    return {
      session: this.session,
      digest: this.#saved.digest,
      isSaved: this.session === this.#saved.session,
    };
  }

  #arriveAt(session: Session): void {
    this.#session = session;
    this.#journal.tidy(this.#present);
  }

  #stateAt(position: number): Session | null {
    const { history } = this.#journal;
    try {
      const session = history.stateAt(position, this.session);
      const isTrusted = history.routeTo(position).steps.every(({ body }) => this.#ownSteps.has(body.digest));
      return isTrusted ? session : completeSession(session);
    } catch {
      return null;
    }
  }

  #clearUpAfterCrash(): void {
    const folders = ['.', 'audio', 'cache', 'history', 'history/snapshots'].map((name) =>
      join(this.folder, name),
    );
    for (const folder of folders) if (!leadsOutside(this.folder, folder)) sweepPartials(folder);
    repairTakes(this.folder);
    const takes = recoverTakes(this.folder, this.session);
    if (takes !== null) {
      this.apply(takes);
      this.warnings.push(TAKE_RECOVERED);
    }
    settleTakes(this.folder);
  }

  #respellFiles(): void {
    const { session, warnings } = respellFiles(this.session, this.folder, true);
    this.commit('Find audio', session);
    warnings.forEach(this.onWarning);
  }

  /** Nothing is written without the lock, or into a journal that no later opening would find. */
  #write<Result>(work: () => Result, subject = 'The change'): Result {
    if (this.#isClosed) throw new WavedeskError('The session has been closed.');
    if (this.isDisplaced) throw folderHasGone(this.folder);
    return orExplain(`${subject} could not be saved`, () => {
      const isIntact = this.#lock.isHeld && this.#journal.file.isInPlace;
      if (!this.#lock.isHeld) {
        this.#lock.release();
        this.#lock = new SessionLock(this.folder);
      }
      if (!isIntact) this.#journal.rewrite(this.#present);
      return work();
    });
  }
}
