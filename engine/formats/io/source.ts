import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

/** Bytes to parse, from a file or a pipe. */
export interface ByteSource {
  /** Infinity on a pipe. */
  readonly size: number;
  /** Fills `target` from index 0. Returns fewer than `length` only at the end. */
  readInto(target: Uint8Array, position: number, length: number): number;
  /** Only on a pipe: waits until these bytes can be read, and forgets all before them. */
  advance?(position: number, length: number): Promise<void>;
  close(): void;
}

export class FileSource implements ByteSource {
  readonly size: number;
  #descriptor: number;

  /** Takes over an open descriptor. */
  constructor(descriptor: number) {
    this.#descriptor = descriptor;
    this.size = fstatSync(descriptor).size;
  }

  static open(path: string): FileSource {
    return new FileSource(openSync(path, 'r'));
  }

  readInto(target: Uint8Array, position: number, length: number): number {
    let done = 0;
    while (done < length) {
      const count = readSync(this.#descriptor, target, done, length - done, position + done);
      if (count === 0) break;
      done += count;
    }
    return done;
  }

  close(): void {
    if (this.#descriptor >= 0) closeSync(this.#descriptor);
    this.#descriptor = -1;
  }
}

export function bufferSource(bytes: Buffer): ByteSource {
  return {
    size: bytes.length,
    readInto: (target, position, length) => bytes.subarray(position, position + length).copy(target),
    close: () => undefined,
  };
}

/** Up to `length` bytes, and never more than the source holds. */
export function readBytes(source: ByteSource, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, source.size - position)));
  return bytes.subarray(0, bytes.length && source.readInto(bytes, position, bytes.length));
}

/** As `readBytes`, for audio that is read from start to end. */
async function fetchBytes(source: ByteSource, position: number, length: number): Promise<Buffer> {
  await source.advance?.(position, length);
  return readBytes(source, position, length);
}

/** The bytes from `start` to `end`, a piece at a time. */
export async function* piecesOf(
  source: ByteSource,
  start: number,
  end: number,
  pieceBytes: number,
): AsyncGenerator<Buffer> {
  for (let position = start; position < end; position += pieceBytes) {
    const piece = await fetchBytes(source, position, Math.min(pieceBytes, end - position));
    if (piece.length === 0) return;
    yield piece;
  }
}
