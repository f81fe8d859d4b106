import { resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import { CancelledError, WavedeskError, describeError } from '../errors.ts';
import type { PlayableSource } from '../graph/plan-types.ts';
import { areEqual } from '../session/diff.ts';
import { partsWithFiles } from '../session/files.ts';
import { sourceKey, sourcesOf, type SourceUse } from '../session/sources.ts';
import type { FrameRange, Session, SourceLookup, SourceRef } from '../session/types.ts';
import { workerScript } from '../threads/package-root.ts';
import type { LibraryReply, LibraryRequest, Question, StatusUpdate } from './messages.ts';
import type { SourceHome } from './playable.ts';
import { isSliced, slicesWithin, wholeSlicesOf } from './slices.ts';
import type { LiveSources, SourceStatus, SourceWindow, TransientQuery } from './types.ts';

interface Known {
  /** Of the request that asked for it. */
  readonly serial: number;
  status: SourceStatus;
  playable?: PlayableSource;
  /** All that has been asked for of a stretched source. It only grows, which makes undo instant. */
  readonly spans?: readonly FrameRange[];
}

/** Whether a stretched source that is ready still lacks a part that has been asked for. */
function isGrowing({ playable, spans = [] }: Known): boolean {
  if (playable === undefined || !isSliced(playable)) return false;
  return slicesWithin(spans, playable.frames).some((index) => !(index in playable.slices));
}

interface Query {
  resolve(values: Float32Array | Uint8Array): void;
  reject(error: Error): void;
}

/** Keeps a session's sources ready to play and to draw. All the work is done in a worker thread. */
export class SourceLibrary implements LiveSources {
  readonly #home: SourceHome;
  readonly #onChange: () => void;
  readonly #known = new Map<string, Known>();
  readonly #queries = new Map<number, Query>();
  readonly #waiting: (() => void)[] = [];
  readonly #news: { serial: number; updates: readonly StatusUpdate[] }[] = [];
  #statuses: Record<string, SourceStatus> | null = null;
  #parts: unknown[] = [];
  #used: ReadonlyMap<string, SourceRef> = new Map();
  #worker: Worker | null = null;
  #serial = 0;
  #isClosed = false;

  /** `onChange` is called when the worker has changed `statuses`, never from within `request` or `retry`. */
  constructor(folder: string, sampleRate: number, onChange: () => void) {
    this.#home = { folder: resolve(folder), sampleRate };
    this.#onChange = onChange;
  }

  get statuses(): Readonly<Record<string, SourceStatus>> {
    return (this.#statuses ??= Object.fromEntries(
      [...this.#known].map(([key, { status }]) => [key, status]),
    ));
  }

  readonly lookup: SourceLookup<PlayableSource> = (source) => this.#known.get(sourceKey(source))?.playable;

  request(session: Session): void {
    const parts = partsWithFiles(session);
    const isSame =
      parts.length === this.#parts.length && parts.every((part, index) => part === this.#parts[index]);
    if (isSame || this.#isClosed) return;
    this.#parts = parts;
    const sources = (this.#used = sourcesOf(session));
    const added = [...sources].flatMap(([key, source]): [string, SourceUse][] => {
      const known = this.#known.get(key);
      if (source.spans === undefined) return known ? [] : [[key, source]];
      const spans = wholeSlicesOf([...(known?.spans ?? []), ...source.spans]);
      return areEqual(spans, known?.spans) ? [] : [[key, { ...source, spans }]];
    });
    // What is ready stays so, which makes undo instant.
    const dropped = [...this.#known].flatMap(([key, { playable }]) =>
      playable || sources.has(key) ? [] : [key],
    );
    if (added.length + dropped.length === 0) return;
    const serial = ++this.#serial;
    for (const key of dropped) this.#known.delete(key);
    for (const [key, { file, spans }] of added) {
      const known = this.#known.get(key);
      const status = { state: 'preparing', file, progress: 0 } as const;
      this.#known.set(key, { ...(known?.playable ? known : { status }), serial, spans });
    }
    this.#send({ type: 'use', serial, added, dropped });
    this.#noteChange();
  }

  retry(): void {
    for (const [key, { status }] of this.#known) if ('problem' in status) this.#known.delete(key);
    this.#parts = [];
    this.#statuses = null;
  }

  whenPlayable(): Promise<void> {
    return this.#isPreparing() ? new Promise((done) => this.#waiting.push(done)) : Promise.resolve();
  }

  peaks(window: SourceWindow): Promise<Float32Array> {
    return this.#ask({ type: 'peaks', window }) as Promise<Float32Array>;
  }

  spectrogram(window: SourceWindow): Promise<Uint8Array> {
    return this.#ask({ type: 'spectrogram', window }) as Promise<Uint8Array>;
  }

  transients(query: TransientQuery): Promise<Float32Array> {
    return this.#ask({ type: 'transients', query }) as Promise<Float32Array>;
  }

  async close(): Promise<void> {
    const worker = this.#worker;
    this.#isClosed = true;
    this.#noteChange();
    if (worker === null) return;
    this.#send({ type: 'close', used: [...this.#used.values()] });
    await new Promise((done) => worker.once('exit', done));
  }

  #isPreparing(): boolean {
    return (
      !this.#isClosed &&
      [...this.#known.values()].some((known) => known.status.state === 'preparing' || isGrowing(known))
    );
  }

  #noteChange(): void {
    this.#statuses = null;
    if (!this.#isPreparing()) for (const done of this.#waiting.splice(0)) done();
  }

  #ask(question: Question): Promise<Float32Array | Uint8Array> {
    return new Promise((resolve, reject) => {
      if (this.#isClosed) throw new CancelledError('The session has been closed.');
      const id = ++this.#serial;
      this.#queries.set(id, { resolve, reject });
      this.#send({ ...question, id });
    });
  }

  #send(request: LibraryRequest): void {
    (this.#worker ??= this.#startWorker()).postMessage(request);
  }

  #startWorker(): Worker {
    let failure: Error = new CancelledError('The session has been closed.');
    return new Worker(workerScript('sources'), { workerData: this.#home })
      .on('message', (reply: LibraryReply) => this.#receive(reply))
      .on(
        'error',
        (cause) =>
          (failure = new WavedeskError(`Reading the sources failed: ${describeError(cause)}`, { cause })),
      )
      .on('exit', () => this.#afterExit(failure));
  }

  /** After a crash, `retry` starts a new worker. */
  #afterExit(failure: Error): void {
    this.#worker = null;
    for (const query of this.#queries.values()) query.reject(failure);
    this.#queries.clear();
    const damage = ([key, { status }]: [string, Known]): StatusUpdate => {
      return { key, status: { state: 'damaged', file: status.file, problem: failure.message } };
    };
    this.#update(this.#serial, [...this.#known].map(damage));
  }

  #receive(reply: LibraryReply): void {
    if (reply.type === 'statuses') return this.#update(reply.serial, reply.updates);
    const query = this.#queries.get(reply.id);
    this.#queries.delete(reply.id);
    if (reply.type === 'answer') query?.resolve(reply.values);
    else query?.reject(new WavedeskError(reply.message));
  }

  /** Whatever has arrived together is one change, since each change makes a new plan of the whole session. */
  #update(serial: number, updates: readonly StatusUpdate[]): void {
    if (this.#news.push({ serial, updates }) > 1) return;
    setImmediate(() => {
      if (this.#isClosed) return;
      for (const { serial, updates } of this.#news.splice(0)) this.#apply(serial, updates);
      this.#noteChange();
      this.#onChange();
    });
  }

  #apply(serial: number, updates: readonly StatusUpdate[]): void {
    for (const { key, status, playable } of updates) {
      const known = this.#known.get(key);
      if (!known || known.serial > serial) continue;
      // What was kept only for an undo is not missed. If it is wanted again, it is looked for again.
      if ('problem' in status && !this.#used.has(key)) {
        this.#known.delete(key);
        if (this.#worker) this.#send({ type: 'use', serial: ++this.#serial, added: [], dropped: [key] });
        continue;
      }
      known.status = status;
      // The same object while only the peaks grow, so that plans made from it compare equal.
      if (known.playable?.path !== playable?.path || known.playable?.stamp !== playable?.stamp)
        known.playable = playable;
    }
  }
}
