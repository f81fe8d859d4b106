// Temporary copies, for audio that cannot be read or written where it belongs. They have no name, so nothing is ever left behind.
import { closeSync, openSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { WavedeskError, describeError } from '../../errors.ts';
import { CUT_OFF, type Parse } from '../containers/header.ts';
import { FILE_LIMITS } from '../limits.ts';
import { FileSource, readBytes } from './source.ts';

const PIECE_BYTES = 2 ** 20;

export class Spool {
  size = 0;
  readonly #failure: (cause: unknown) => Error;
  #descriptor: number | undefined;

  constructor(failure: (cause: unknown) => Error) {
    this.#failure = failure;
  }

  append(bytes: Uint8Array): void {
    try {
      writeFileSync(this.#open(), bytes);
      this.size += bytes.length;
    } catch (cause) {
      throw this.#failure(cause);
    }
  }

  /** What has been appended. Closing the source closes the spool. */
  source(): FileSource {
    return new FileSource(this.#open());
  }

  *pieces(): Generator<Buffer> {
    const source = this.source();
    for (let position = 0; position < this.size; position += PIECE_BYTES)
      yield readBytes(source, position, PIECE_BYTES);
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #open(): number {
    if (this.#descriptor !== undefined) return this.#descriptor;
    const path = join(tmpdir(), `wavedesk-${process.pid}-${Math.random().toString(36).slice(2)}`);
    this.#descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return this.#descriptor;
  }
}

export async function spool(parse: Parse, pieces: AsyncIterable<Buffer>): Promise<FileSource> {
  const copy = new Spool((cause) =>
    parse.refusal(`it cannot be unpacked into ${tmpdir()}: ${describeError(cause)}`),
  );
  try {
    for await (const piece of pieces) {
      if (copy.size + piece.length > FILE_LIMITS.unpackedBytes)
        throw parse.refusal(
          `it unpacks to more than the limit of ${FILE_LIMITS.unpackedBytes / 2 ** 30} GiB`,
        );
      copy.append(piece);
    }
    return copy.source();
  } catch (error) {
    copy.close();
    throw error instanceof WavedeskError ? error : parse.refusal(describeError(error));
  }
}

/** `isWanted` sees the first block, so that what is not audio is refused before the rest is unpacked. */
export async function* unpackedPieces(
  parse: Parse,
  isWanted: (start: Buffer) => boolean,
): AsyncGenerator<Buffer> {
  const { bzip2Blocks } = await import('./bzip2-blocks.ts');
  let isFirst = true;
  for (const { bytes, isCutOff } of bzip2Blocks(parse.source)) {
    if (bytes === null) {
      if (isFirst) throw parse.refusal(`its bzip2 data is ${isCutOff ? 'cut off' : 'damaged'}`);
      return parse.warn(isCutOff ? CUT_OFF : 'The bzip2 data is damaged: the audio is cut off there.');
    }
    if (isFirst && !isWanted(bytes))
      throw parse.refusal('what it unpacks to is not an audio file that Wavedesk recognises');
    isFirst = false;
    yield bytes;
    await setImmediate();
  }
}
