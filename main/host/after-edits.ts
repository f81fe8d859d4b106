/** Work starts once edits have paused for this long. */
const PAUSE_MS = 500;

/** Runs the latest of the work that edits call for, one piece at a time. */
export class AfterEdits {
  #pause: NodeJS.Timeout | undefined;
  #controller = new AbortController();
  #work: Promise<void> = Promise.resolve();

  /** It replaces all earlier work. `work` must deal with its own failures. */
  run(work: (signal: AbortSignal) => Promise<void>): void {
    void this.cancel();
    const { signal } = this.#controller;
    this.#pause = setTimeout(() => (this.#work = this.#work.then(() => work(signal))), PAUSE_MS);
  }

  /** Settles once what was running has stopped. */
  cancel(): Promise<void> {
    clearTimeout(this.#pause);
    this.#controller.abort();
    this.#controller = new AbortController();
    return this.#work;
  }
}
