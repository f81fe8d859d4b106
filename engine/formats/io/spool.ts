// Temporary copies, for audio that cannot be read where it is. They have no name, so nothing is ever left behind.
import { closeSync, openSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { WavedeskError, describeError } from '../../errors.ts';
import { CUT_OFF, type Parse } from '../containers/header.ts';
import { FILE_LIMITS } from '../limits.ts';
import { FileSource } from './source.ts';

export async function spool(parse: Parse, pieces: AsyncIterable<Buffer>): Promise<FileSource> {
  let descriptor: number | undefined;
  try {
    const path = join(tmpdir(), `wavedesk-${process.pid}-${Math.random().toString(36).slice(2)}`);
    descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    let size = 0;
    for await (const piece of pieces) {
      size += piece.length;
      if (size > FILE_LIMITS.unpackedBytes)
        throw parse.refusal(
          `it unpacks to more than the limit of ${FILE_LIMITS.unpackedBytes / 2 ** 30} GiB`,
        );
      writeFileSync(descriptor, piece);
    }
    return new FileSource(descriptor);
  } catch (error) {
    if (descriptor !== undefined) closeSync(descriptor);
    if (error instanceof WavedeskError) throw error;
    throw parse.refusal(`it cannot be unpacked into ${tmpdir()}: ${describeError(error)}`);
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
