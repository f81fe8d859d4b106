import * as fs from 'node:fs';
import { basename, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { createAudioWriter, type AudioWriterOptions } from '../../formats/create.ts';
import { Sink } from '../../formats/io/sink.ts';
import { FileSource, readBytes } from '../../formats/io/source.ts';
import { unusedName } from '../../session/queries.ts';
import type { BlockSink } from '../../sources/blocks.ts';
import { checkpoint } from '../../sources/job-control.ts';
import { safeFileName, writableSubfolder } from '../../store/folders.ts';
import type { JobControl } from '../types.ts';

const PIECE_BYTES = 2 ** 20;

/** A file's name without its folder or its extension. `take.wav.bz2` gives `take`. */
export function stemOf(path: string): string {
  const name = basename(path).replace(/(?<=.)\.bz2$/i, '');
  return name.replace(/(?<=.)\.[a-z\d]{1,5}$/i, '');
}

/** Calls `visit` with each piece of a file until it returns false, and says whether it never did. */
async function everyPiece(
  path: string,
  control: JobControl,
  visit: (piece: Buffer, position: number) => boolean,
): Promise<boolean> {
  const source = FileSource.open(path);
  try {
    for (let position = 0; position < source.size; position += PIECE_BYTES) {
      await checkpoint(control, position / source.size);
      if (!visit(readBytes(source, position, PIECE_BYTES), position)) return false;
    }
    return true;
  } finally {
    source.close();
  }
}

async function areIdentical(path: string, otherPath: string, { signal }: JobControl): Promise<boolean> {
  const status = fs.lstatSync(otherPath, { throwIfNoEntry: false });
  if (!status?.isFile() || status.size !== fs.statSync(path).size) return false;
  const other = FileSource.open(otherPath);
  try {
    return await everyPiece(path, { signal }, (piece, position) =>
      piece.equals(readBytes(other, position, PIECE_BYTES)),
    );
  } finally {
    other.close();
  }
}

/** Adds files to a session's audio/, and can take them back. It never replaces one. Names are as a clip gives them. */
export class AudioFolder {
  readonly #sessionFolder: string;
  readonly #prefix: string;
  readonly #added = new Set<string>();
  readonly #written: string[] = [];

  /** `prefix` leads from the session's folder to this one, where they differ. */
  constructor(sessionFolder: string, prefix = '') {
    this.#prefix = prefix;
    this.#sessionFolder = resolve(sessionFolder);
  }

  /** The files that `write` has made. No other task can have come to use them, as it may a copy. */
  get written(): string[] {
    return this.#written.filter((file) => this.#added.has(file));
  }

  /** Copies a file in, unless it or a copy under its name is there already. */
  async adopt(path: string, control: JobControl): Promise<string> {
    const folder = writableSubfolder(this.#sessionFolder, 'audio');
    const within = relative(fs.realpathSync(folder), fs.realpathSync(path));
    if (!within.startsWith(`..${sep}`) && !isAbsolute(within)) return `audio/${within.split(sep).join('/')}`;
    const stem = stemOf(path);
    const extension = basename(path).slice(stem.length);
    const { name, namesakes } = this.#chooseName(folder, stem, extension);
    for (const namesake of namesakes)
      if (await areIdentical(path, join(folder, namesake), control)) return `audio/${namesake}`;

    const sink = new Sink(join(folder, name));
    try {
      await everyPiece(path, control, (piece) => (sink.append(piece), true));
      // The original may be deleted as soon as the import is done.
      sink.sync();
      sink.commit();
    } finally {
      sink.discard();
    }
    return this.#add(name);
  }

  /** Writes a new WAV file. */
  async write(
    stem: string,
    options: Pick<AudioWriterOptions, 'sampleRate' | 'channelCount' | 'encoding' | 'metadata'>,
    produce: (sink: BlockSink) => Promise<unknown>,
  ): Promise<{ file: string; length: number }> {
    const folder = writableSubfolder(this.#sessionFolder, 'audio');
    const { name } = this.#chooseName(folder, stem, '.wav');
    const writer = await createAudioWriter(join(folder, name), { encoding: 'f32', ...options });
    try {
      await produce(writer);
      writer.updateHeader({ sync: true });
      writer.finish();
    } finally {
      writer.abort();
    }
    const file = this.#add(name);
    this.#written.push(file);
    return { file, length: writer.framesWritten };
  }

  /** Removes a file, if this object added it. */
  withdraw(file: string): void {
    if (this.#added.delete(file))
      fs.rmSync(join(this.#sessionFolder, file.slice(this.#prefix.length)), { force: true });
  }

  withdrawAll(): void {
    for (const file of this.#added) this.withdraw(file);
  }

  #add(name: string): string {
    const file = `${this.#prefix}audio/${name}`;
    this.#added.add(file);
    return file;
  }

  /** Names that differ only in case count as taken, since the session may move to a disk that ignores it. */
  #chooseName(folder: string, stem: string, extension: string): { name: string; namesakes: string[] } {
    const fold = (name: string): string => name.normalize().toLowerCase();
    const present = new Map(fs.readdirSync(folder).map((name) => [fold(name), name]));
    const namesakes: string[] = [];
    const free = unusedName(safeFileName(stem), (candidate) => {
      const namesake = present.get(fold(candidate + extension));
      return namesake !== undefined && namesakes.push(namesake) > 0;
    });
    return { name: free + extension, namesakes };
  }
}
