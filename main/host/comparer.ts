import { basename, join } from 'node:path';
import { CancelledError, WavedeskError, describeError } from '../../engine/errors.ts';
import type { PlayableSource } from '../../engine/graph/plan-types.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import type { Change } from '../../engine/session/changes/change.ts';
import { changesBetween, withoutChange } from '../../engine/session/changes/session.ts';
import { measureClips } from '../../engine/session/sources.ts';
import type { Session } from '../../engine/session/types.ts';
import { readSnapshot } from '../../engine/store/snapshots.ts';
import { AfterEdits } from './after-edits.ts';
import type { ComparisonState, ParamsOf } from './api.ts';
import type { Desk } from './desk.ts';
import type { Document } from './document.ts';
import { makeScratchFolder, removeScratch } from './scratch.ts';

/** A longer list would be read by nobody. */
const MOST_LISTED = 500;

interface Subject {
  readonly document: Document;
  readonly name: string;
  /** A snapshot, or the path of an audio file. */
  readonly earlier: Session | string;
  readonly scratch: string;
  /** What it sounds like, at the rate of the session that was last compared. */
  mix?: PlayableSource & { readonly sampleRate: number };
  compared?: Session;
  changes: readonly Change[];
}

/** Keeps the open session compared with a snapshot or a file, as it is edited. */
export class Comparer {
  readonly #desk: Desk;
  #subject: Subject | null = null;
  readonly #afterEdits = new AfterEdits();

  constructor(desk: Desk) {
    this.#desk = desk;
  }

  /** The earlier mix, once it can be heard. */
  get source(): PlayableSource | undefined {
    const { mix, document } = this.#subject ?? {};
    return mix?.sampleRate === document?.committed.sampleRate ? mix : undefined;
  }

  async start({ snapshot, file }: ParamsOf<'compareWith'>): Promise<void> {
    const document = this.#desk.requireDocument();
    const { folder } = document.store;
    const earlier = snapshot === undefined ? file : readSnapshot(folder, snapshot, document.committed);
    await this.end();
    if (earlier !== undefined && this.#desk.document === document) {
      const name = snapshot ?? basename(file ?? '');
      this.#subject = { document, name, earlier, scratch: makeScratchFolder(folder), changes: [] };
    }
    document.refresh();
  }

  async end(): Promise<void> {
    const subject = this.#subject;
    if (!subject) return;
    this.#subject = null;
    const { publisher } = this.#desk;
    publisher.update({ comparison: null, monitor: { ...publisher.state.monitor, reference: false } });
    await this.#afterEdits.cancel();
    removeScratch(subject.document.store.folder, subject.scratch);
  }

  /** Call it whenever the session may have changed. */
  follow(): void {
    const subject = this.#subject;
    if (!subject || subject.compared === subject.document.committed) return;
    const { committed, sources } = subject.document;
    const { earlier, name } = subject;
    subject.compared = committed;
    subject.changes =
      typeof earlier === 'string' ? [] : changesBetween(measureClips(earlier, sources.lookup), committed);
    const changes = subject.changes
      .slice(0, MOST_LISTED)
      .map(({ text, range }) => ({ text, start: range?.start ?? null }));
    this.#publish({
      name,
      changes,
      unlistedCount: subject.changes.length - changes.length,
      ranges: null,
      problem: null,
    });
    this.#afterEdits.run((signal) => this.#listen(subject, committed, signal));
  }

  takeBack({ index, text }: ParamsOf<'takeBackChange'>): void {
    this.#desk.refuseWhileRecording('take a change back');
    const { changes = [], earlier, document } = this.#subject ?? {};
    if (!document || typeof earlier !== 'object' || changes[index]?.text !== text)
      throw new WavedeskError('That change is no longer there.');
    document.replace(
      `Take back ${text}`.slice(0, 300),
      withoutChange(earlier, document.committed, changes[index]),
    );
  }

  #publish(changes: Partial<ComparisonState>): void {
    const { publisher } = this.#desk;
    const canHear = this.source !== undefined;
    const canTakeBack = typeof this.#subject?.earlier === 'object';
    publisher.update({
      comparison: { ...publisher.state.comparison, ...changes, canHear, canTakeBack } as ComparisonState,
    });
  }

  async #listen(subject: Subject, session: Session, signal: AbortSignal): Promise<void> {
    const { document, earlier, scratch } = subject;
    const { sampleRate } = session;
    const { folder } = document.store;
    try {
      if (!this.source) {
        const operand = typeof earlier === 'string' ? earlier : { session: earlier, folder, warnings: [] };
        const path = join(scratch, `${sampleRate}.wav`);
        subject.mix = {
          ...(await runJob('renderFloats', { operand, path, sampleRate }, { signal })),
          sampleRate,
        };
        if (this.#subject !== subject) return;
        this.#publish({});
        document.refresh();
      }
      const first = typeof earlier === 'string' ? earlier : (subject.mix?.path ?? '');
      const order = { first, second: { session, folder }, options: { scratchFolder: scratch } };
      const found = await runJob('compare', order, { signal });
      if (signal.aborted) return;
      const scale = sampleRate / found.sampleRate;
      const ranges = found.ranges?.map(({ start, end }) => ({ start: start * scale, end: end * scale }));
      const told = found.changes.slice(0, MOST_LISTED).map((text) => ({ text, start: null }));
      this.#publish({ ranges, ...(typeof earlier === 'string' && { changes: told }) });
    } catch (error) {
      if (!(error instanceof CancelledError) && !signal.aborted)
        this.#publish({ problem: describeError(error) });
    }
  }
}
