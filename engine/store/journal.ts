import { sessionToJson } from '../session/serialise.ts';
import type { Session } from '../session/types.ts';
import { History, type Step } from './history.ts';
import { bodyOf, type JournalFile, type JournalRecord } from './journal-file.ts';
import { JOURNAL_FORMAT } from './replay.ts';

/** The state is written out after this many steps, which bounds what opening has to replay. */
const STEPS_BETWEEN_STATES = 200;
/** The journal is written afresh once it has this much that undo and redo no longer need. */
const SPARE_RECORDS = 5000;
const SPARE_BYTES = 32 * 2 ** 20;

/** Where a history stands. */
export interface Present {
  readonly session: Session;
  /** Of session.json, or null if there is none. */
  readonly digest: string | null;
  /** True if that file holds `session`. */
  readonly isSaved: boolean;
}

const stateRecord = (
  session: Session,
  supersedes: string[] = [],
): Extract<JournalRecord, { supersedes: unknown }> => ({
  supersedes,
  body: bodyOf(sessionToJson(session)),
});

/** The shortest journal that holds a history. */
export function recordsOf(
  { steps, position }: History,
  { session, digest, isSaved }: Present,
): JournalRecord[] {
  return [
    { journal: JOURNAL_FORMAT },
    ...steps.map(({ label, body }) => ({ step: label, body })),
    { position },
    // These come last, so that a journal cut off before them yields to session.json.
    stateRecord(session, digest === null ? [] : [digest]),
    ...(isSaved && digest !== null ? [{ saved: digest }] : []),
  ];
}

/** Keeps a history and its file in step. A change is on the disk when its method returns. */
export class Journal {
  readonly file: JournalFile;
  history: History;
  #recordCount = 0;
  #stateBytes = 0;
  #stepsSinceState = 0;

  constructor(file: JournalFile, history: History, records: readonly JournalRecord[]) {
    this.file = file;
    this.history = history;
    records.forEach((record) => this.#count(record));
  }

  push({ label, body }: Step): void {
    this.history.push({ label, body: this.#append({ step: label, body }).body });
  }

  goTo(position: number): void {
    this.#append({ position });
    this.history.goTo(position);
  }

  note(record: { saving: string } | { saved: string }): void {
    this.#append(record);
  }

  /** Keeps the journal short, and quick to open. It can wait, so a failure is left for the next change to meet. */
  tidy(present: Present): void {
    const { steps } = this.history;
    const neededBytes = steps.reduce((sum, { body }) => sum + body.bytes, this.#stateBytes);
    try {
      if (this.#recordCount > steps.length + SPARE_RECORDS || this.file.bytes > 2 * neededBytes + SPARE_BYTES)
        this.rewrite(present);
      else if (this.#stepsSinceState >= STEPS_BETWEEN_STATES) this.#append(stateRecord(present.session));
    } catch {
      // The next try comes after as many records again.
      this.#recordCount = steps.length;
      this.#stateBytes = this.file.bytes;
      this.#stepsSinceState = 0;
    }
  }

  rewrite(present: Present): void {
    this.file.replace(recordsOf(this.history, present));
    const records = [...this.file.records()];
    const steps = records.flatMap((record) =>
      'step' in record ? { label: record.step, body: record.body } : [],
    );
    this.history = new History(steps, this.history.position);
    this.#recordCount = 0;
    records.forEach((record) => this.#count(record));
  }

  #append<Added extends JournalRecord>(record: Added): Added {
    const added = this.file.append(record);
    this.#count(added);
    return added;
  }

  #count(record: JournalRecord): void {
    this.#recordCount++;
    if ('supersedes' in record) [this.#stateBytes, this.#stepsSinceState] = [record.body.bytes, 0];
    else if ('step' in record || 'position' in record) this.#stepsSinceState++;
  }
}
