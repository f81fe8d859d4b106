import { setImmediate } from 'node:timers/promises';
import { extract, type Extract, type Header } from 'tar-stream';

/** Takes one entry's bytes. */
export interface EntryReceiver {
  write(bytes: Buffer): void;
  end(isWhole: boolean): void;
}

const HEADER_BYTES = 512;
const MAGIC_AT = 257;
const CHECKSUM_AT = 148;
const CHECKSUM_BYTES = 8;

function findHeader(bytes: Buffer): number {
  for (let magic = bytes.indexOf('ustar', MAGIC_AT); magic >= 0; magic = bytes.indexOf('ustar', magic + 1)) {
    const header = bytes.subarray(magic - MAGIC_AT, magic - MAGIC_AT + HEADER_BYTES);
    const stated = parseInt(header.toString('latin1', CHECKSUM_AT, CHECKSUM_AT + CHECKSUM_BYTES), 8);
    const sum = Buffer.from(header)
      .fill(' ', CHECKSUM_AT, CHECKSUM_AT + CHECKSUM_BYTES)
      .reduce((total, byte) => total + byte, 0);
    if (header.length === HEADER_BYTES && sum === stated) return magic - MAGIC_AT;
  }
  return -1;
}

/** Reads a tar file of which parts may be lost. After a loss it goes on at the next header that it can find. */
export class TarReader {
  /** Whether bytes were lost, or made no sense. */
  isDamaged = false;
  readonly #receive: (header: Header) => EntryReceiver;
  readonly #onStray: ((bytes: Buffer) => void) | undefined;
  #tar: Extract | undefined;
  #closed: Promise<unknown> = Promise.resolve();
  #receiver: EntryReceiver | undefined;
  #unsearched: Buffer = Buffer.alloc(0);
  /** What a receiver threw. */
  #failure: unknown;

  /** `onStray` is given the bytes that are passed over in the search for a header. */
  constructor(receive: (header: Header) => EntryReceiver, onStray?: (bytes: Buffer) => void) {
    this.#onStray = onStray;
    this.#receive = receive;
    this.#start();
  }

  /** Keeps no reference to `bytes`. */
  async write(bytes: Buffer): Promise<void> {
    // A refusal can come after the write that caused it has returned.
    if (this.#failure) throw this.#failure;
    let copy = Buffer.concat([this.#unsearched, bytes]);
    this.#unsearched = Buffer.alloc(0);
    if (this.#tar === undefined) {
      const start = findHeader(copy);
      this.#onStray?.(copy.subarray(0, start < 0 ? 1 - HEADER_BYTES : start));
      if (start < 0) return void (this.#unsearched = copy.subarray(1 - HEADER_BYTES));
      copy = copy.subarray(start);
    }
    const tar = this.#tar ?? this.#start();
    if (!tar.write(copy)) {
      await new Promise<void>((resolve) => {
        const done = (): void => void resolve(void tar.off('drain', done).off('close', done));
        tar.on('drain', done).on('close', done);
      });
    }
    if (this.#failure) throw this.#failure;
  }

  /** Says that bytes are missing here. */
  async skip(): Promise<void> {
    this.isDamaged = true;
    await this.end();
  }

  async end(): Promise<void> {
    this.#onStray?.(this.#unsearched);
    this.#unsearched = Buffer.alloc(0);
    // The parser drops what it has not handed on yet when it meets an early end.
    await setImmediate();
    this.#tar?.end(undefined);
    await this.#closed;
    if (this.#failure) throw this.#failure;
  }

  /** Gives up the entry that is being read. */
  async destroy(): Promise<void> {
    this.#tar?.destroy();
    await this.#closed;
  }

  #start(): Extract {
    const tar = extract();
    const guarded = (step: () => void): void => {
      try {
        if (!this.#failure) step();
      } catch (error) {
        this.#failure = error;
        tar.destroy();
      }
    };
    tar.on('entry', (header, body, next) => {
      guarded(() => (this.#receiver = this.#receive(header)));
      body.on('error', () => undefined);
      body.on('data', (bytes) => guarded(() => this.#receiver?.write(bytes as Buffer)));
      body.on('end', () => {
        guarded(() => this.#endEntry(true));
        next();
      });
    });
    tar.on('error', () => (this.isDamaged = true));
    this.#closed = new Promise<void>((resolve) =>
      tar.on('close', () => {
        this.#tar = undefined;
        this.#endEntry(false);
        resolve();
      }),
    );
    return (this.#tar = tar);
  }

  #endEntry(isWhole: boolean): void {
    const receiver = this.#receiver;
    this.#receiver = undefined;
    receiver?.end(isWhole);
  }
}
