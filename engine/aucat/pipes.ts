// Pipes are written without blocking, so that a slow reader holds up neither the other files nor a signal.
import { constants, openSync, statSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { WavedeskError, describeError, systemCodeOf } from '../errors.ts';
import { throwIfCancelled } from '../sources/job-control.ts';

const RETRY_MS = 20;
/** How long a reader has to take what is left, once a signal has come. */
const PARTING_MS = 1000;

export const isPipe = (path: string): boolean =>
  path === '-' || (statSync(path, { throwIfNoEntry: false })?.isFIFO() ?? false);

async function openNamedPipe(path: string, signal: AbortSignal): Promise<Writable> {
  for (; ; await sleep(RETRY_MS)) {
    throwIfCancelled({ signal });
    try {
      return new Socket({ fd: openSync(path, constants.O_WRONLY | constants.O_NONBLOCK), readable: false });
    } catch (error) {
      // This one says that nobody is reading yet.
      if (systemCodeOf(error) !== 'ENXIO') throw error;
    }
  }
}

export class OutputPipe {
  /** The reader has gone, as `head` does when it has had enough. That is no failure. */
  isBroken = false;
  readonly #stream: Writable;
  #failure: Error | undefined;
  #written: Promise<void> = Promise.resolve();

  private constructor(stream: Writable) {
    // Each write's callback gets its error too.
    this.#stream = stream.on('error', () => undefined);
  }

  /** Waits until a named pipe has a reader. */
  static async open(path: string, signal: AbortSignal): Promise<OutputPipe> {
    return new OutputPipe(path === '-' ? process.stdout : await openNamedPipe(path, signal));
  }

  get backlogBytes(): number {
    return this.#stream.writableLength;
  }

  write(bytes: Uint8Array): void {
    if (this.#failure) throw this.#failure;
    if (this.isBroken) return;
    this.#written = new Promise((resolve) =>
      this.#stream.write(Buffer.from(bytes), (cause) => {
        if (systemCodeOf(cause) === 'EPIPE') this.isBroken = true;
        else if (cause && !this.isBroken)
          this.#failure ??= new WavedeskError(`Cannot write the output: ${describeError(cause)}.`, { cause });
        resolve();
      }),
    );
  }

  /** Waits until the reader has taken everything, or for `signal`. */
  async drain(signal: AbortSignal): Promise<void> {
    if (signal.aborted) return;
    await new Promise<void>((resolve) => {
      const done = (): void => {
        signal.removeEventListener('abort', done);
        resolve();
      };
      signal.addEventListener('abort', done);
      void this.#written.then(done);
    });
  }

  async close(signal: AbortSignal): Promise<void> {
    await this.drain(signal);
    await Promise.race([this.#written, sleep(PARTING_MS, undefined, { ref: false })]);
    this.destroy();
    if (this.#failure) throw this.#failure;
  }

  destroy(): void {
    if (this.#stream !== process.stdout) this.#stream.destroy();
  }
}
