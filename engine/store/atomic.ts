import { closeSync, fsyncSync, lstatSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { partialPathIn } from '../formats/io/partial.ts';
import { renamePatiently } from '../formats/io/rename.ts';

/** Makes a file's contents, or a folder's new names, survive a power cut, where the system allows it. */
export function flushToDisk(path: string, flags: 'r' | 'r+' = 'r'): void {
  let descriptor: number | undefined;
  try {
    fsyncSync((descriptor = openSync(path, flags)));
  } catch {
    // Windows cannot open a folder, and some file systems cannot flush one.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** After a crash or a full disk, the file holds either all of its old contents or all of the new. */
export function writeFileAtomically(
  path: string,
  data: string | Iterable<Uint8Array>,
  beforeRename?: () => void,
): void {
  const temporary = partialPathIn(dirname(path));
  try {
    // A private file stays private.
    const existing = lstatSync(path, { throwIfNoEntry: false });
    const descriptor = openSync(
      temporary,
      'wx',
      existing?.isFile() ? (existing.mode & 0o777) | 0o600 : 0o666,
    );
    try {
      for (const piece of typeof data === 'string' ? [data] : data) writeFileSync(descriptor, piece);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    beforeRename?.();
    renamePatiently(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    // The temporary name would only puzzle.
    throw error instanceof Error && 'path' in error ? Object.assign(error, { path }) : error;
  }
  flushToDisk(dirname(path));
}
