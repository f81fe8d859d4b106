import { Readable } from 'node:stream';
import crc32 from 'crc-32';
import yauzl from 'yauzl';
import yazl from 'yazl';
import { MAX_ARCHIVE_ENTRIES } from '../archive/job.ts';
import { WavedeskError, describeError } from '../errors.ts';
import { Sink } from '../formats/io/sink.ts';
import { FILE_LIMITS } from '../formats/limits.ts';
import { checkpoint, type JobControl } from '../sources/job-control.ts';
import { checkTextSize, overLimit } from './limits.ts';
import { foldedPath, type Bytes } from './media.ts';

function checkExtent(subject: string, entryCount: number, totalBytes: number): void {
  if (entryCount > MAX_ARCHIVE_ENTRIES) throw overLimit(subject, `${MAX_ARCHIVE_ENTRIES} entries`);
  if (totalBytes > FILE_LIMITS.unpackedBytes)
    throw overLimit(subject, `${FILE_LIMITS.unpackedBytes / 2 ** 30} GiB unpacked`);
}

/** Many programs write UTF-8 without setting the flag that says so. */
function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: yauzl.Entry): string {
  const text = fileNameRaw.toString('utf8');
  return text.includes('\ufffd')
    ? yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false)
    : text;
}

/** Reads entries by name. A name is only ever a key: it never becomes a path on the disk. */
export class ZipReader {
  readonly #zip: yauzl.ZipFile;
  readonly #entries = new Map<string, yauzl.Entry>();
  readonly #byFoldedName = new Map<string, yauzl.Entry>();

  private constructor(zip: yauzl.ZipFile) {
    this.#zip = zip;
  }

  static async open(path: string): Promise<ZipReader> {
    let zip: yauzl.ZipFile | undefined;
    try {
      zip = await yauzl.openPromise(path, { autoClose: false, decodeStrings: false });
      checkExtent(path, zip.entryCount, 0);
      const reader = new ZipReader(zip);
      let totalBytes = 0;
      for await (const entry of zip.eachEntry()) {
        checkExtent(path, 0, (totalBytes += entry.uncompressedSize));
        const name = nameOf(entry);
        reader.#entries.set(name, entry);
        reader.#byFoldedName.set(foldedPath(name), entry);
      }
      return reader;
    } catch (cause) {
      zip?.close();
      if (cause instanceof WavedeskError) throw cause;
      throw new WavedeskError(`${path} is damaged or cut off, and cannot be read as a zip file.`, { cause });
    }
  }

  get names(): string[] {
    return [...this.#entries.keys()];
  }

  /** Reading fails at the first byte past the stated size, and at the end if the checksum is wrong. */
  find(name: string): Bytes | undefined {
    const entry = this.#entries.get(name) ?? this.#byFoldedName.get(foldedPath(name));
    return entry && { size: entry.uncompressedSize, pieces: () => this.#piecesOf(entry, name) };
  }

  async readText(name: string): Promise<Buffer | undefined> {
    const entry = this.find(name);
    if (!entry) return undefined;
    checkTextSize(name, entry.size);
    const pieces: Buffer[] = [];
    for await (const piece of entry.pieces()) pieces.push(piece);
    return Buffer.concat(pieces);
  }

  close(): void {
    this.#zip.close();
  }

  async *#piecesOf(entry: yauzl.Entry, name: string): AsyncGenerator<Buffer> {
    if (entry.isEncrypted()) throw new WavedeskError(`${name} is locked with a password.`);
    let checksum = 0;
    try {
      for await (const piece of await this.#zip.openReadStreamPromise(entry)) {
        checksum = crc32.buf(piece, checksum);
        yield piece;
      }
    } catch (cause) {
      throw new WavedeskError(`${name} cannot be read from the archive (${describeError(cause)}).`, {
        cause,
      });
    }
    if (checksum >>> 0 !== entry.crc32) throw new WavedeskError(`${name} is damaged: its checksum is wrong.`);
  }
}

/** Returns the archive's size. On failure or cancellation nothing is left behind. */
export async function writeZip(
  path: string,
  entries: ReadonlyMap<string, Bytes>,
  options: JobControl & { readonly overwrite?: boolean },
): Promise<number> {
  const totalBytes = [...entries.values()].reduce((sum, { size }) => sum + size, 0);
  checkExtent('The session', entries.size, totalBytes);
  const sink = new Sink(path, { overwrite: options.overwrite });
  const zip = new yazl.ZipFile();
  const output = zip.outputStream as Readable;
  const fail = (error: Error): unknown => output.destroy(error);
  let doneBytes = 0;
  let input: Readable | undefined;
  try {
    zip.on('error', fail);
    for (const [name, { size, pieces }] of entries) {
      // Audio hardly shrinks, but Java's zip streams refuse an entry that is both streamed and uncompressed.
      zip.addReadStreamLazy(name, { size, compressionLevel: 1 }, (supply) => {
        input = Readable.from(pieces(), { objectMode: false }).on('error', fail);
        supply(null, input);
        input.on('data', (piece: Buffer) => (doneBytes += piece.length));
      });
    }
    zip.end();
    for await (const piece of output) {
      sink.append(piece);
      await checkpoint(options, Math.min(0.999, doneBytes / totalBytes));
    }
    sink.sync();
    sink.commit();
    return sink.size;
  } finally {
    input?.destroy();
    sink.discard();
  }
}
