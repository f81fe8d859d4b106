import { statSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { WavedeskError } from '../errors.ts';
import { Sink } from '../formats/io/sink.ts';
import { FileSource, piecesOf } from '../formats/io/source.ts';
import { FILE_LIMITS } from '../formats/limits.ts';
import { gatherContents } from './contents.ts';
import { LEVELS, MAX_ARCHIVE_ENTRIES, checkpoint, streamBytesAt, type PackOptions } from './job.ts';

export interface PackResult {
  /** The names in the archive. */
  readonly files: readonly string[];
  readonly bytes: number;
  readonly warnings: readonly string[];
}

interface Entry {
  readonly name: string;
  readonly size: number;
  readonly mtime: Date;
  readonly mode: number;
  pieces(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

const PIECE_BYTES = 2 ** 18;
const HEAD_BYTES = 4096;
const END_OF_TAR = Buffer.alloc(1024);

function fileEntry(name: string, path: string): Entry {
  const { size, mtime, mode } = statSync(path);
  async function* pieces(): AsyncGenerator<Buffer> {
    const source = FileSource.open(path);
    try {
      if (source.size < size) throw new WavedeskError(`${path} changed while it was being packed.`);
      yield* piecesOf(source, 0, size, PIECE_BYTES);
    } finally {
      source.close();
    }
  }
  return { name, size, mtime, mode: mode & 0o777, pieces };
}

/** One entry's part of a tar file. */
async function* tarBytes({ pieces, ...header }: Entry): AsyncGenerator<Buffer> {
  const tar = (await import('tar-stream')).pack();
  pipeline(Readable.from(pieces(), { highWaterMark: 1 }), tar.entry(header)).then(
    () => tar.finalize(),
    (error: Error) => tar.destroy(error),
  );
  // The last piece marks the end of the tar file, and is held back.
  let previous: Buffer | undefined;
  for await (const piece of tar) {
    if (previous) yield previous;
    previous = piece as Buffer;
  }
}

/**
 * Writes a session and all of its audio as a .tar.bz2. Audio from outside the session's folder goes into `audio/`.
 * The session itself is not changed. On failure or cancellation nothing is left behind.
 */
export async function packSession(
  sessionPath: string,
  archivePath: string,
  options: PackOptions = {},
): Promise<PackResult> {
  const { level = 9 } = options;
  if (!LEVELS.includes(level))
    throw new WavedeskError(`The level must be a whole number from 1 to 9, not ${level}.`);
  const { documents, files, warnings } = await gatherContents(sessionPath, archivePath);
  // The session comes first, so that even an archive that is cut off can say what it should have held.
  const entries: Entry[] = [
    ...documents.map(({ name, bytes, modified, mode }) => ({
      name,
      size: bytes.length,
      mtime: modified,
      mode,
      pieces: () => [bytes],
    })),
    ...[...files].map(([name, path]) => fileEntry(name, path)),
  ];
  const totalBytes = entries.reduce((sum, { size }) => sum + size, 0);
  if (totalBytes > FILE_LIMITS.unpackedBytes || entries.length > MAX_ARCHIVE_ENTRIES)
    throw new WavedeskError(
      `The session is over an archive's limit of ${FILE_LIMITS.unpackedBytes / 2 ** 30} GiB or ${MAX_ARCHIVE_ENTRIES} files.`,
    );
  const { Bzip2Writer } = await import('./bzip2-writer.ts');
  const sink = new Sink(archivePath, { overwrite: options.overwrite });
  try {
    const writer = new Bzip2Writer(sink, level);
    let doneBytes = 0;
    for (const entry of entries) {
      // A long file's headers, tar's and its own, get a small stream, which damage is unlikely to hit.
      let headBytes = entry.size > streamBytesAt(level) ? HEAD_BYTES : Infinity;
      for await (const bytes of tarBytes(entry)) {
        await writer.write(bytes.subarray(0, headBytes));
        if (bytes.length >= headBytes) await writer.endStream();
        await writer.write(bytes.subarray(headBytes));
        headBytes = bytes.length >= headBytes ? Infinity : headBytes - bytes.length;
        await checkpoint(options, Math.min(0.999, (doneBytes += bytes.length) / totalBytes));
      }
      // Each file has its own streams, so one damaged byte costs one file.
      await writer.endStream();
    }
    await writer.write(END_OF_TAR);
    await writer.endStream();
    sink.sync();
    sink.commit();
  } finally {
    sink.discard();
  }
  options.onProgress?.(1);
  return { files: entries.map(({ name }) => name), bytes: sink.size, warnings };
}
