// The folder that Save As or Unpack is to fill.
import { existsSync, mkdirSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { WavedeskError } from '../../engine/errors.ts';
import { renamePatiently } from '../../engine/formats/io/rename.ts';
import { isPartialName } from '../../engine/formats/io/partial.ts';
import { unusedName } from '../../engine/session/queries.ts';
import { flushToDisk } from '../../engine/store/atomic.ts';
import { SESSION_FILE, nameWithin } from '../../engine/store/folders.ts';
import { lockOwner } from '../../engine/store/lock-owner.ts';
import { untitledHome } from './recent.ts';

/** No shell has read a path from a window, so `~` still stands for the home folder. */
export const typedPath = (path: string): string => resolve(path.replace(/^~(?=$|[\\/])/, () => homedir()));

/** With its links followed, as far as it exists. */
export function realPathOf(path: string): string {
  return existsSync(path) || dirname(path) === path
    ? realpathSync.native(path)
    : join(realPathOf(dirname(path)), basename(path));
}

export const liesIn = (folder: string, path: string): boolean =>
  nameWithin(realPathOf(folder), realPathOf(path)) !== undefined;

const isEmptyFolder = (path: string): boolean =>
  statSync(path).isDirectory() && readdirSync(path).every(isPartialName);

/** A session or a file, which the chooser offers to replace. Any other folder may be somebody's whole home. */
export const isReplaceable = (path: string): boolean =>
  existsSync(path) && (!statSync(path).isDirectory() || existsSync(join(path, SESSION_FILE)));

export function refuseUntitledHome(folder: string): void {
  if (liesIn(untitledHome(), folder))
    throw new WavedeskError(`${untitledHome()} is for untitled sessions only. Choose a place outside it.`);
}

export function requireNewFolder(folder: string, replace: boolean, openFolder: string | undefined): void {
  refuseUntitledHome(folder);
  if (!existsSync(folder) || isEmptyFolder(folder)) return;
  if (!replace || !isReplaceable(folder))
    throw new WavedeskError(`${folder} already exists. Choose a new name for the session's folder.`);
  if (lockOwner(folder) || (openFolder !== undefined && liesIn(folder, openFolder)))
    throw new WavedeskError(
      `${folder} holds a session that is open, so it cannot be replaced. Choose another name.`,
    );
}

/** Where to make what is to fill a folder, so that it is on the same disk. */
export function workplaceFor(folder: string): string {
  const place = existsSync(folder) && isEmptyFolder(folder) ? folder : dirname(folder);
  mkdirSync(place, { recursive: true });
  return place;
}

/** Moves a finished session into its folder. What it replaces may hold takes, so that is only renamed: returns to what. */
export function fillFolder(folder: string, finished: string): string | null {
  const keptAt = isReplaceable(folder) ? unusedName(`${folder} (replaced)`, existsSync) : null;
  if (keptAt !== null) renamePatiently(folder, keptAt);
  if (!existsSync(folder)) renamePatiently(finished, folder);
  else {
    // The session goes last: once it is there, so is its audio.
    const names = readdirSync(finished).filter((name) => name !== SESSION_FILE);
    for (const name of [...names, SESSION_FILE]) renamePatiently(join(finished, name), join(folder, name));
  }
  for (const changed of [folder, dirname(folder)]) flushToDisk(changed);
  return keptAt;
}

export const replacedNotice = (keptAt: string): string =>
  `What was there before is now ${keptAt}. Delete it once you no longer need it.`;
