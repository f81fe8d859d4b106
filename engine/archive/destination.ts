import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Header } from 'tar-stream';
import { WavedeskError } from '../errors.ts';
import { partialPathIn } from '../formats/io/partial.ts';
import { renamePatiently } from '../formats/io/rename.ts';
import { Sink, alreadyExists } from '../formats/io/sink.ts';
import { SESSION_FILE } from '../store/folders.ts';
import { lockOwner } from '../store/lock-owner.ts';
import type { EntryReceiver } from './tar-reader.ts';

/** As tar does for an ordinary user: within the umask, which a new file's own mode shows, and with no special bits. */
function applyMode(path: string, mode: number): void {
  const usual = fs.statSync(path).mode & 0o666;
  try {
    fs.chmodSync(path, (mode & (usual | ((usual & 0o444) >> 2))) | 0o400);
  } catch {
    // The disk has no modes.
  }
}

/**
 * The folder that an archive is unpacked into. Files wait in a hidden folder under numbers, not under the archive's
 * names, and take their places only at the end, so a failure leaves the folder as it was.
 */
export class Destination {
  readonly #folder: string;
  readonly #overwrite: boolean;
  /** The outermost folder that we made. */
  readonly #made: string | undefined;
  readonly #waitingFolder: string;
  readonly #waiting = new Map<string, string>();
  #count = 0;
  #hasPlacedFiles = false;

  constructor(folder: string, overwrite: boolean) {
    this.#folder = resolve(folder);
    this.#overwrite = overwrite;
    if (fs.existsSync(join(folder, SESSION_FILE))) {
      if (!overwrite) throw alreadyExists(join(folder, SESSION_FILE));
      if (lockOwner(folder)) throw new WavedeskError(`The session in ${folder} is open. Close it first.`);
    }
    this.#made = fs.mkdirSync(this.#folder, { recursive: true });
    this.#waitingFolder = partialPathIn(this.#folder);
    fs.mkdirSync(this.#waitingFolder);
  }

  /** `onCut` is given the path of what there is of a file that ends early. */
  receive(
    name: string,
    { size = 0, mtime, mode }: Partial<Header>,
    onCut?: (path: string) => void,
  ): EntryReceiver {
    const path = this.newPath(name, size);
    const sink = new Sink(path, { inPlace: true });
    return {
      write: (bytes) => sink.append(bytes),
      end: (isWhole) => {
        sink.discard();
        if (!isWhole) return onCut?.(path);
        if (mtime && mtime.getTime() > 0) fs.utimesSync(path, mtime, mtime);
        if (mode) applyMode(path, mode);
        this.keep(name, path);
      },
    };
  }

  /** Gives a file from `newPath` its name. */
  keep(name: string, path: string): void {
    this.#waiting.set(name, path);
  }

  /** For a hard link, which becomes a file of its own. */
  copy(name: string, original: string, size: number): void {
    const path = this.newPath(name, size);
    fs.copyFileSync(this.#waiting.get(original) ?? '', path);
    this.#waiting.set(name, path);
  }

  /** `rename` gives each file's final name. */
  place(rename: (name: string) => string): void {
    const moves = [...this.#waiting].map(([name, path]) => ({ path, name: rename(name) }));
    const names = new Set(moves.map(({ name }) => name));
    for (const name of names) this.#checkPlace(name, names);
    // The session goes last: once it is there, so is its audio.
    moves.sort((first, second) => Number(first.name === SESSION_FILE) - Number(second.name === SESSION_FILE));
    for (const { path, name } of moves) {
      const target = join(this.#folder, name);
      fs.mkdirSync(dirname(target), { recursive: true });
      renamePatiently(path, target);
      this.#hasPlacedFiles = true;
    }
  }

  cleanUp(): void {
    fs.rmSync(this.#waitingFolder, { recursive: true, force: true });
    if (this.#hasPlacedFiles || this.#made === undefined) return;
    for (
      let folder = this.#folder;
      folder.length >= this.#made.length && fs.readdirSync(folder).length === 0;
      folder = dirname(folder)
    )
      fs.rmdirSync(folder);
  }

  newPath(name: string, size: number): string {
    const { bavail, bsize } = fs.statfsSync(this.#folder);
    // Some network disks report no free space at all.
    if (bavail > 0 && size > bavail * bsize)
      throw new WavedeskError(
        `${name} takes ${size} bytes, and the disk of ${this.#folder} has too little room.`,
      );
    return join(this.#waitingFolder, String(this.#count++));
  }

  /** A link on the way could lead outside the folder. */
  #checkPlace(name: string, names: ReadonlySet<string>): void {
    const parts = name.split('/');
    for (let depth = 1; depth <= parts.length; depth++) {
      const part = parts.slice(0, depth).join('/');
      const path = join(this.#folder, part);
      const existing = fs.lstatSync(path, { throwIfNoEntry: false });
      if (part !== name && names.has(part))
        throw new WavedeskError(`The archive holds ${part} both as a file and as a folder.`);
      if (existing === undefined) continue;
      if (existing.isDirectory() === (part === name))
        throw new WavedeskError(`${path} is in the way of ${name}.`);
      if (part === name && !this.#overwrite) throw alreadyExists(path);
    }
  }
}
