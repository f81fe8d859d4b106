import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { describeError } from '../../errors.ts';
import { kernelMemory } from '../../kernels/instance.ts';
import { Pace } from '../../scheduler/pace.ts';
import { workerScript } from '../../threads/package-root.ts';
import type { ShareJob, ShareReport } from './file-share.ts';

/** Threads are kept for the next job: the pages that one added to the shared memory are of no use to any other. */
const idleWorkers = new Set<Worker>();

function takeWorker(): Worker {
  const [idle] = idleWorkers;
  if (idle) {
    idleWorkers.delete(idle);
    return idle;
  }
  const worker = new Worker(workerScript('strips'), { workerData: kernelMemory(), name: 'strips' });
  return worker.on('error', () => idleWorkers.delete(worker)).on('exit', () => idleWorkers.delete(worker));
}

function returnWorker(worker: Worker): void {
  worker.unref();
  if (worker.threadId >= 0) idleWorkers.add(worker);
}

/** Lets a thread load on a spare core while the caller is still getting its job ready. */
export function startSpareThread(): void {
  if (availableParallelism() > 1) returnWorker(takeWorker());
}

/** A share of a mixdown, running on a thread of the pool. */
export class PooledShare {
  /** Set, between turns of the event loop, if the job has failed or its thread has died. */
  problem: string | null = null;
  readonly #worker = takeWorker();
  readonly #job: ShareJob;
  readonly #report: Promise<ShareReport>;

  constructor(job: ShareJob) {
    const worker = this.#worker;
    this.#job = job;
    this.#report = new Promise((resolve) => {
      let reason = 'it ended unexpectedly';
      const onError = (error: unknown): void => void (reason = describeError(error));
      const onExit = (): void => end({ problem: `A rendering thread stopped (${reason}).`, warnings: [] });
      const end = (report: ShareReport): void => {
        worker.off('message', end).off('error', onError).off('exit', onExit);
        this.problem = report.problem;
        resolve(report);
      };
      worker.on('message', end).on('error', onError).on('exit', onExit);
    });
    worker.ref();
    worker.postMessage(job);
  }

  /** Resolves once the thread has let go of the rings. */
  async stop(): Promise<ShareReport> {
    this.#worker.postMessage('stop');
    new Pace(this.#job.pace).ring(1 << this.#job.thread);
    const report = await this.#report;
    returnWorker(this.#worker);
    return report;
  }
}
