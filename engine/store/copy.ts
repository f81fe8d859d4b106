import * as fs from 'node:fs';
import { copyFile, open } from 'node:fs/promises';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { CancelledError } from '../errors.ts';
import { partialPathIn } from '../formats/io/partial.ts';
import type { JobControl } from '../sources/types.ts';
import { flushToDisk, writeFileAtomically } from './atomic.ts';
import { filesUnder, nameBelongings } from './belongings.ts';
import { isFile, nameWithin } from './folders.ts';
import { JOURNAL_NAME, WholeSession, type SessionDocument } from './whole-session.ts';

export interface CopyOptions {
  /** Everything in the session's folder goes along, and not only its audio and its history. */
  readonly isMove: boolean;
  /** The files that the session names in this folder go along too, because they will not stay there. */
  readonly vacated: string;
}

interface Plan {
  readonly paths: ReadonlyMap<string, string>;
  readonly documents: readonly SessionDocument[];
  readonly warnings: readonly string[];
}

const OF_ANY_COPY = /^audio(\/|$)|^history$|^history\/snapshots(\/|$)/;
const OF_NO_COPY = new RegExp(`^(cache|session\\.json|${JOURNAL_NAME}|history/(lock.*|relinks\\.json))$`);

function planCopy(sessionPath: string, { isMove, vacated }: CopyOptions): Plan {
  const whole = new WholeSession(sessionPath);
  const { folder } = whole.location;
  const goesAlong = (file: string): boolean =>
    isFile(resolve(folder, file)) &&
    [folder, vacated].some((home) => nameWithin(home, resolve(folder, file)) !== undefined);
  const others = [
    ...filesUnder(folder, (name) => (isMove ? !OF_NO_COPY.test(name) : OF_ANY_COPY.test(name))),
  ];
  const used = [...whole.users.keys()];
  const { paths, names } = nameBelongings(folder, used.filter(goesAlong), [...others, ...used]);
  for (const name of others) paths.set(name, join(folder, name));
  // A file elsewhere stays there, and a missing one keeps its name for the day when it is put back.
  const isMissingFromFolder = (file: string): boolean =>
    !isAbsolute(file) && nameWithin(folder, resolve(folder, file)) !== undefined;
  const documents = whole.documents(
    (file) =>
      names.get(file) ?? (isAbsolute(file) || isMissingFromFolder(file) ? file : resolve(folder, file)),
  );
  for (const { name } of documents) paths.delete(name);
  return { paths, documents, warnings: whole.warnings };
}

function versionOf(path: string): string {
  const { size, mtimeMs } = fs.statSync(path);
  return `${size} ${mtimeMs} ${path}`;
}

/**
 * A copy of a session, with its history and its snapshots, that is made in a hidden folder while the session goes on
 * being edited. `copyAudio` does the long part, and `finish` then catches up at one stroke.
 */
export class SessionCopy {
  readonly folder: string;
  readonly #sessionPath: string;
  readonly #options: CopyOptions;
  /** What each name is a copy of. */
  readonly #versions = new Map<string, string>();

  constructor(sessionPath: string, parent: string, options: CopyOptions) {
    this.#sessionPath = sessionPath;
    this.#options = options;
    this.folder = partialPathIn(parent);
    fs.mkdirSync(join(this.folder, 'audio'), { recursive: true });
  }

  async copyAudio({ signal, onProgress }: JobControl): Promise<void> {
    const { paths } = planCopy(this.#sessionPath, this.#options);
    const totalBytes = [...paths.values()].reduce((sum, path) => sum + fs.statSync(path).size, 1);
    let doneBytes = 0;
    for (const [name, path] of paths) {
      const target = this.#startOn(name, path);
      await copyFile(path, target, fs.constants.COPYFILE_FICLONE);
      // The original may be removed next. Windows flushes only what is open to write, which a read-only file cannot be.
      const handle = await open(target, 'r+').catch(() => open(target));
      await handle.sync().catch(() => undefined);
      await handle.close();
      doneBytes += copyTimes(path, target);
      onProgress?.(doneBytes / totalBytes);
      if (signal?.aborted) throw new CancelledError();
    }
  }

  /** Returns the warnings. */
  finish(): readonly string[] {
    const { paths, documents, warnings } = planCopy(this.#sessionPath, this.#options);
    for (const name of this.#versions.keys()) if (!paths.has(name)) fs.rmSync(join(this.folder, name));
    for (const [name, path] of paths) {
      if (this.#versions.get(name) === versionOf(path)) continue;
      const target = this.#startOn(name, path);
      fs.copyFileSync(path, target, fs.constants.COPYFILE_FICLONE);
      flushToDisk(target, 'r+');
      copyTimes(path, target);
    }
    for (const { name, bytes, modified } of documents) {
      const target = join(this.folder, name);
      fs.mkdirSync(dirname(target), { recursive: true });
      writeFileAtomically(target, [bytes]);
      fs.utimesSync(target, modified, modified);
    }
    flushToDisk(join(this.folder, 'audio'));
    return warnings;
  }

  /** Removes whatever is still in the hidden folder. */
  discard(): void {
    fs.rmSync(this.folder, { recursive: true, force: true });
  }

  #startOn(name: string, path: string): string {
    const target = join(this.folder, name);
    this.#versions.set(name, versionOf(path));
    fs.mkdirSync(dirname(target), { recursive: true });
    fs.rmSync(target, { force: true });
    return target;
  }
}

/** Returns the file's size. */
function copyTimes(original: string, copy: string): number {
  const { atime, mtime, size } = fs.statSync(original);
  fs.utimesSync(copy, atime, mtime);
  return size;
}
