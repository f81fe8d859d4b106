import { Worker, type WorkerOptions } from 'node:worker_threads';
import { describeError } from '../errors.ts';
import { workerScript } from '../threads/package-root.ts';

const FIRST_DELAY_MS = 20;
const LONGEST_DELAY_MS = 5000;
/** A worker that has lived this long is taken to have been healthy. */
const HEALTHY_MS = 30_000;

export interface Supervisor<Report> {
  /** Asked before each start. */
  options(): WorkerOptions;
  onReport(report: Report): void;
  /** `isRepeat` is true if it had only just been restarted. */
  onCrash(problem: string, isRepeat: boolean): void;
  /** The new worker knows nothing. What was posted in between has been dropped. */
  onRestart(): void;
}

/** A worker thread that is started again whenever it ends, more slowly if that keeps happening. */
export class SupervisedWorker<Request, Report> {
  readonly #name: string;
  readonly #supervisor: Supervisor<Report>;
  #worker: Worker | null = null;
  #timer: NodeJS.Timeout | undefined;
  #delayMs = FIRST_DELAY_MS;

  constructor(name: string, supervisor: Supervisor<Report>) {
    this.#name = name;
    this.#supervisor = supervisor;
    this.#start();
  }

  get isUp(): boolean {
    return this.#worker !== null;
  }

  post(request: Request): void {
    this.#worker?.postMessage(request);
  }

  async close(): Promise<void> {
    const worker = this.#worker;
    this.#worker = null;
    clearTimeout(this.#timer);
    await worker?.terminate();
  }

  #start(): void {
    const worker = new Worker(workerScript(this.#name), { ...this.#supervisor.options(), name: this.#name });
    const startMs = performance.now();
    let problem = 'it ended unexpectedly';
    this.#worker = worker;
    worker.on('message', (report: Report) => this.#worker === worker && this.#supervisor.onReport(report));
    worker.on('error', (error) => (problem = describeError(error)));
    worker.on('exit', () => {
      if (this.#worker !== worker) return;
      this.#worker = null;
      if (performance.now() - startMs > HEALTHY_MS) this.#delayMs = FIRST_DELAY_MS;
      const isRepeat = this.#delayMs > FIRST_DELAY_MS;
      this.#timer = setTimeout(() => {
        this.#start();
        this.#supervisor.onRestart();
      }, this.#delayMs);
      this.#delayMs = Math.min(LONGEST_DELAY_MS, 4 * this.#delayMs);
      this.#supervisor.onCrash(problem, isRepeat);
    });
  }
}
