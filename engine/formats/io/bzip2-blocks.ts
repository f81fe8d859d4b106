// Unpacks bzip2 one block at a time, through concatenated streams and past damage.
import Bunzip from 'seek-bzip';
import { readBytes, type ByteSource } from './source.ts';

const BLOCK_MARK = 0x314159265359;
const END_MARK = 0x177245385090;
const MARK_BITS = 48;
const WINDOW_BYTES = 2 ** 16;
/** The library reads the block size from here. The largest will do for any block. */
const STREAM_HEADER = Buffer.from('BZh9');

export interface Bzip2Block {
  /** Valid until the next block. Null stands for an unknown amount that was lost. */
  readonly bytes: Buffer | null;
  /** Whether the loss is that the file ends too early. */
  readonly isCutOff?: boolean;
  /** How far into the source we are. */
  readonly position: number;
}

/** The source as the library wants it: a byte at a time. */
class ByteCursor {
  position = 0;
  readonly #source: ByteSource;
  #window: Buffer = Buffer.alloc(0);
  #windowStart = 0;

  constructor(source: ByteSource) {
    this.#source = source;
  }

  byteAt(position: number): number | undefined {
    if (position < this.#windowStart || position >= this.#windowStart + this.#window.length) {
      this.#windowStart = Math.max(0, position - 16);
      this.#window = readBytes(this.#source, this.#windowStart, WINDOW_BYTES);
    }
    return this.#window[position - this.#windowStart];
  }

  /** Up to 48 bits, from any bit. NaN past the end. */
  bitsAt(bit: number, count: number): number {
    let value = 0;
    for (let at = bit; at < bit + count; at++) {
      const byte = this.byteAt(Math.floor(at / 8));
      value = byte === undefined ? NaN : 2 * value + ((byte >> (7 - (at % 8))) & 1);
    }
    return value;
  }

  /** The first bit from `bit` on where a block starts. */
  findBlock(bit: number): number | undefined {
    let recent = 0;
    for (let at = Math.floor(bit / 8), byte; (byte = this.byteAt(at)) !== undefined; at++) {
      recent = (recent << 8) | byte;
      for (let shift = 7; shift >= 0; shift--) {
        if (((recent >>> shift) & 0xffffff) !== BLOCK_MARK % 2 ** 24) continue;
        const start = 8 * (at + 1) - shift - MARK_BITS;
        if (start >= bit && this.bitsAt(start, MARK_BITS) === BLOCK_MARK) return start;
      }
    }
    return undefined;
  }

  readByte(): number {
    const byte = this.byteAt(this.position++);
    if (byte === undefined) throw new RangeError('The bzip2 data ends inside a block.');
    return byte;
  }

  read(target: Buffer): number {
    return STREAM_HEADER.copy(target);
  }

  seek(position: number): void {
    this.position = position;
  }
}

/** Grows to what a block needs, which the format keeps under 46 MB. */
class BlockBuffer {
  bytes = Buffer.allocUnsafe(2 ** 20);
  length = 0;

  writeByte(byte: number): void {
    if (this.length === this.bytes.length)
      this.bytes = Buffer.concat([this.bytes], Math.min(4 * this.length, 46 * 2 ** 20));
    this.bytes[this.length++] = byte;
  }
}

function decodeBlock(cursor: ByteCursor, bit: number, output: BlockBuffer): Buffer | null {
  // The library calls `new Buffer`, which Node warns about once it is bundled.
  const flags = process as { noDeprecation?: boolean };
  const wasQuiet = flags.noDeprecation;
  if (!wasQuiet) flags.noDeprecation = true;
  try {
    output.length = 0;
    Bunzip.decodeBlock(cursor, bit, output);
    return output.bytes.subarray(0, output.length);
  } catch (error) {
    if (error instanceof Error && 'syscall' in error) throw error;
    return null;
  } finally {
    if (!wasQuiet) flags.noDeprecation = false;
  }
}

/** Every block that is yielded has passed its checksum. */
export function* bzip2Blocks(source: ByteSource): Generator<Bzip2Block> {
  const cursor = new ByteCursor(source);
  const output = new BlockBuffer();
  const isMark = (bit: number): boolean => [BLOCK_MARK, END_MARK].includes(cursor.bitsAt(bit, MARK_BITS));
  let bit = 8 * STREAM_HEADER.length;
  /** Null once a block of this stream is lost. */
  let streamChecksum: number | null = 0;
  for (;;) {
    const mark = cursor.bitsAt(bit, MARK_BITS);
    const checksum = cursor.bitsAt(bit + MARK_BITS, 32);
    const bytes = mark === BLOCK_MARK ? decodeBlock(cursor, bit, output) : null;
    if (bytes) {
      if (streamChecksum !== null)
        streamChecksum = (((streamChecksum << 1) | (streamChecksum >>> 31)) ^ checksum) >>> 0;
      // The block ended somewhere in the last byte that the library took.
      const end = 8 * cursor.position;
      bit = [7, 6, 5, 4, 3, 2, 1, 0].map((spare) => end - spare).find(isMark) ?? end;
      yield { bytes, position: cursor.position };
      continue;
    }
    const isStreamEnd = mark === END_MARK && !Number.isNaN(checksum);
    if (isStreamEnd) {
      const next = Math.ceil((bit + MARK_BITS + 32) / 8);
      if (streamChecksum !== null && streamChecksum !== checksum) yield { bytes: null, position: next };
      streamChecksum = 0;
      bit = 8 * (next + STREAM_HEADER.length);
      if (isMark(bit) || cursor.bitsAt(8 * next, 24) === STREAM_HEADER.readUIntBE(0, 3)) continue;
    }
    const isCutOff = Number.isNaN(checksum) || cursor.position > source.size;
    const found = cursor.findBlock(bit + 1);
    // Like bzip2, we ignore what follows the last stream.
    if (found === undefined && isStreamEnd) return;
    yield { bytes: null, isCutOff: isCutOff && found === undefined, position: Math.floor(bit / 8) };
    if (found === undefined) return;
    streamChecksum = null;
    bit = found;
  }
}
