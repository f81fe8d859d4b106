import type { Sink } from '../io/sink.ts';
import { crc } from './crc.ts';
import { CRC32, PageSplitter, sealPage } from './ogg-pages.ts';

const SERIAL_AT = 14;
const PIECE_BYTES = 2 ** 18;
/** A few seconds of audio, which is as long as a pipe should wait for its first page. */
const PIPE_HELD_BYTES = 2 ** 16;

/**
 * Writes the pages of one logical stream. Files can be joined only if their serial numbers differ, yet the same audio
 * must give the same file. So the number is a checksum of the stream: of all of it on a disk, and of its start on a pipe.
 */
export class OggStream {
  readonly #sink: Sink;
  #sum = 0;
  #sequence = 0;
  #serial: number | undefined;
  #held: Buffer[] = [];
  #heldBytes = 0;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  write(pages: readonly Buffer[]): void {
    for (const page of pages) {
      this.#sum = crc(CRC32, page, 0, page.length, this.#sum);
      this.#held.push(page);
      this.#heldBytes += page.length;
      if (this.#serial !== undefined || this.#heldBytes >= PIPE_HELD_BYTES) this.#flush();
    }
  }

  finish(): void {
    this.#flush();
    const sink = this.#sink;
    if (!sink.isSeekable || this.#serial === this.#sum) return;
    const splitter = new PageSplitter();
    const piece = Buffer.alloc(PIECE_BYTES);
    for (let position = 0, written = 0; position < sink.size; position += PIECE_BYTES) {
      const pages = splitter.push(piece.subarray(0, sink.readInto(piece, position, PIECE_BYTES)));
      const bytes = Buffer.concat(pages.map((page) => numbered(page.bytes, this.#sum, page.sequence)));
      sink.writeAt(written, bytes);
      written += bytes.length;
    }
  }

  #flush(): void {
    const serial = (this.#serial ??= this.#sum);
    this.#sink.append(Buffer.concat(this.#held.map((page) => numbered(page, serial, this.#sequence++))));
    this.#held = [];
  }
}

/** Some readers take the number as signed, so its top bit stays clear. */
function numbered(page: Buffer, serial: number, sequence: number): Buffer {
  page.writeUInt32LE(serial >>> 1, SERIAL_AT);
  return sealPage(page, sequence);
}
