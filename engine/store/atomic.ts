import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** Makes a rename or a new file in this folder survive a power cut, where the system allows it. */
function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    fsyncSync((descriptor = openSync(folder, 'r')));
  } catch {
    // Windows cannot open a folder, and some file systems cannot flush one.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** After a crash or a full disk, the file holds either all of its old contents or all of the new. */
export function writeFileAtomically(path: string, data: string | Uint8Array): void {
  const temporary = join(dirname(path), `.${basename(path).slice(0, 60)}.${process.pid}.tmp`);
  // Removing it first and creating it exclusively means that a planted link is never followed.
  rmSync(temporary, { force: true });
  const descriptor = openSync(temporary, 'wx');
  try {
    try {
      writeFileSync(descriptor, data);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
  syncFolder(dirname(path));
}
