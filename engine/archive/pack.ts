import { statSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { WavedeskError } from '../errors.ts';
import { Sink } from '../formats/io/sink.ts';
import { FileSource, piecesOf } from '../formats/io/source.ts';
import { FILE_LIMITS } from '../formats/limits.ts';
import { gatherContents } from './contents.ts';
import { MAX_ARCHIVE_ENTRIES, checkpoint, type ArchiveOptions } from './job.ts';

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
  pieces(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

const PIECE_BYTES = 2 ** 18;
const END_OF_TAR = Buffer.alloc(1024);

function fileEntry(name: string, path: string): Entry {
  const { size, mtime } = statSync(path);
  async function* pieces(): AsyncGenerator<Buffer> {
    const source = FileSource.open(path);
    try {
      if (source.size < size) throw new WavedeskError(`${path} changed while it was being packed.`);
      yield* piecesOf(source, 0, size, PIECE_BYTES);
    } finally {
      source.close();
    }
  }
  return { name, size, mtime, pieces };
}

/** One entry's part of a tar file. */
async function* tarBytes({ name, size, mtime, pieces }: Entry): AsyncGenerator<Buffer> {
  const tar = (await import('tar-stream')).pack();
  pipeline(Readable.from(pieces(), { highWaterMark: 1 }), tar.entry({ name, size, mtime, mode: 0o644 })).then(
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
  options: ArchiveOptions = {},
): Promise<PackResult> {
  const { documents, files, warnings } = await gatherContents(sessionPath, archivePath);
  // The session comes first, so that even an archive that is cut off can say what it should have held.
  const entries: Entry[] = [
    ...documents.map(({ name, bytes, modified }) => ({
      name,
      size: bytes.length,
      mtime: modified,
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
    const writer = new Bzip2Writer(sink);
    let doneBytes = 0;
    for (const entry of entries) {
      for await (const bytes of tarBytes(entry)) {
        await writer.write(bytes);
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
