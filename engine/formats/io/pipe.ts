import { constants, createReadStream, openSync, statSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { WavedeskError } from '../../errors.ts';
import { FILE_LIMITS } from '../limits.ts';
import type { ByteSource } from './source.ts';

/** A synchronous read asked for bytes that have not arrived. */
class Starved extends Error {
  constructor(readonly end: number) {
    super('The pipe has not been read that far.');
  }
}

function streamOf(path: string): Readable {
  if (path === '-') return process.stdin;
  // A file stream waits in a thread that cannot be interrupted. Only Linux can poll a pipe that has no writer yet.
  if (process.platform !== 'linux' || !statSync(path).isFIFO()) return createReadStream(path);
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
}

/** A pipe, read without blocking the thread, so that signals are still handled while it is silent. */
export class PipeSource implements ByteSource {
  readonly size = Infinity;
  readonly #stream: Readable;
  readonly #pieces: AsyncIterator<Buffer>;
  #held = Buffer.alloc(0);
  #heldStart = 0;
  #hasEnded = false;

  constructor(stream: Readable) {
    this.#stream = stream;
    this.#pieces = stream[Symbol.asyncIterator]();
  }

  static open(path: string, signal?: AbortSignal): PipeSource {
    const source = new PipeSource(streamOf(path));
    if (signal?.aborted) source.close();
    signal?.addEventListener('abort', () => source.close(), { once: true });
    return source;
  }

  /** Runs a synchronous parser, from the beginning again whenever it needs more bytes. */
  async retrying<Result>(parse: () => Result): Promise<Result> {
    for (;;) {
      try {
        return parse();
      } catch (error) {
        if (!(error instanceof Starved)) throw error;
        if (error.end > FILE_LIMITS.tagBytes)
          throw new WavedeskError(
            `The header on the pipe is over the limit of ${FILE_LIMITS.tagBytes / 2 ** 20} MiB.`,
          );
        // A long header is read in growing steps, so that it is parsed only a few times.
        await this.#fill(0, error.end > 2 ** 16 ? 1.5 * error.end : error.end);
      }
    }
  }

  readInto(target: Uint8Array, position: number, length: number): number {
    const from = position - this.#heldStart;
    if (from + length > this.#held.length && !this.#hasEnded) throw new Starved(position + length);
    return from >= this.#held.length ? 0 : this.#held.copy(target, 0, from, from + length);
  }

  advance(position: number, length: number): Promise<void> {
    return this.#fill(position, position + length);
  }

  async #fill(start: number, end: number): Promise<void> {
    let arrived = this.#heldStart + this.#held.length;
    if (arrived >= end) return;
    const kept: Buffer[] = [this.#held.subarray(start - this.#heldStart)];
    while (arrived < end && !this.#hasEnded) {
      const piece = await this.#pieces.next().catch((error: unknown) => {
        if (!this.#hasEnded) throw error;
        return { done: true, value: undefined } as const;
      });
      if (piece.done) this.#hasEnded = true;
      else {
        kept.push(piece.value.subarray(Math.max(0, start - arrived)));
        arrived += piece.value.length;
      }
    }
    this.#held = Buffer.concat(kept);
    this.#heldStart = start;
  }

  /** Also ends a read that is waiting. */
  close(): void {
    this.#hasEnded = true;
    this.#stream.destroy();
  }
}
