import start, { type Libbzip2 } from 'libbzip2-wasm';
import type { Sink } from '../formats/io/sink.ts';
import { streamBytesAt } from './job.ts';

const DEFAULT_WORK_FACTOR = 30;
/** The library never frees its output, so it is replaced before its memory has to grow. */
const STREAMS_PER_INSTANCE = 4;

function startLibrary(): Promise<{ library: Libbzip2 }> {
  // It installs process-wide error handlers, which would abort the app and keep every instance alive.
  const events = ['uncaughtException', 'unhandledRejection'];
  const emitter: NodeJS.EventEmitter = process;
  const before = events.map((event) => emitter.listeners(event));
  const starting = start();
  events.forEach((event, index) => {
    for (const listener of emitter.listeners(event))
      if (!before[index].includes(listener)) emitter.off(event, listener as () => void);
  });
  return new Promise((resolve) => starting.then((library) => resolve({ library })));
}

/** Compresses in bounded memory, as one bzip2 stream after another, which is what parallel compressors write too. */
export class Bzip2Writer {
  readonly #sink: Sink;
  readonly #level: number;
  readonly #held: Buffer;
  #length = 0;
  #streamCount = 0;
  #library: Libbzip2 | undefined;

  constructor(sink: Sink, level: number) {
    this.#level = level;
    this.#held = Buffer.allocUnsafe(streamBytesAt(level));
    this.#sink = sink;
  }

  async write(bytes: Buffer): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      const count = bytes.copy(this.#held, this.#length, done);
      this.#length += count;
      done += count;
      if (this.#length === this.#held.length) await this.endStream();
    }
  }

  /** Damage to what has been written so far cannot reach what is written next. */
  async endStream(): Promise<void> {
    if (this.#length === 0) return;
    if (this.#streamCount++ % STREAMS_PER_INSTANCE === 0 || !this.#library)
      this.#library = (await startLibrary()).library;
    const result = this.#library.compressBZ2(
      this.#held.subarray(0, this.#length),
      this.#level,
      DEFAULT_WORK_FACTOR,
    );
    try {
      if (result.error !== 0) throw new Error(`bzip2 failed with code ${result.error}.`);
      this.#sink.append(result.output);
      this.#length = 0;
    } finally {
      result.delete();
    }
  }
}
