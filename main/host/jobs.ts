import type { JobControl } from '../../engine/offline/types.ts';
import { CancelledError } from '../../engine/errors.ts';
import type { JobStatus } from './api.ts';

interface Job {
  status: JobStatus;
  readonly controller: AbortController;
  done?: Promise<unknown>;
}

/** The background work that is under way. */
export class Jobs {
  readonly #jobs = new Map<number, Job>();
  readonly #onChange: (statuses: JobStatus[]) => void;
  #lastId = 0;

  constructor(onChange: (statuses: JobStatus[]) => void) {
    this.#onChange = onChange;
  }

  get isBusy(): boolean {
    return this.#jobs.size > 0;
  }

  /** Null if the job was cancelled. */
  async run<Result>(
    kind: JobStatus['kind'],
    label: string,
    work: (control: JobControl) => Promise<Result>,
  ): Promise<Result | null> {
    const id = ++this.#lastId;
    const job: Job = { status: { id, kind, label, progress: 0 }, controller: new AbortController() };
    const onProgress = (progress: number): void => {
      if (Math.abs(progress - job.status.progress) < 0.005) return;
      job.status = { ...job.status, progress };
      this.#publish();
    };
    this.#jobs.set(id, job);
    this.#publish();
    try {
      return await (job.done = work({ signal: job.controller.signal, onProgress }));
    } catch (error) {
      if (error instanceof CancelledError) return null;
      throw error;
    } finally {
      this.#jobs.delete(id);
      this.#publish();
    }
  }

  cancel(id: number): void {
    this.#jobs.get(id)?.controller.abort();
  }

  /** Cancels the jobs of one kind, or all of them, and waits until they have cleaned up. */
  async cancelAll(kind?: JobStatus['kind']): Promise<void> {
    const jobs = [...this.#jobs.values()].filter(({ status }) => kind === undefined || status.kind === kind);
    for (const { controller } of jobs) controller.abort();
    await Promise.allSettled(jobs.map(({ done }) => done));
  }

  #publish(): void {
    this.#onChange([...this.#jobs.values()].map(({ status }) => status));
  }
}
