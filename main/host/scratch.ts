// Audio that is needed only for a moment lies in the session's cache, on the disk that has room for its audio.
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { leadsOutside, writableSubfolder } from '../../engine/store/folders.ts';

const NAME = 'scratch';

/** A folder whose name has never been used, so that nothing cached can be taken for its files. */
export const makeScratchFolder = (sessionFolder: string): string =>
  mkdtempSync(join(writableSubfolder(sessionFolder, 'cache', NAME), 'work-'));

/** It never throws: what cannot go now goes with the rest, when the session is next closed. */
export function removeScratch(sessionFolder: string, folder = join(sessionFolder, 'cache', NAME)): void {
  try {
    if (!leadsOutside(sessionFolder, folder)) rmSync(folder, { recursive: true, force: true });
  } catch {
    // It is not there, or Windows still has a file open.
  }
}
