import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { WavedeskError } from '../errors.ts';
import { serialiseSession } from '../session/serialise.ts';
import type { Session } from '../session/types.ts';
import { writeFileAtomically } from './atomic.ts';
import { safeFileName, writableSubfolder } from './folders.ts';
import { parseSessionText, readSessionText } from './session-file.ts';

export interface Snapshot {
  readonly name: string;
  /** In ISO 8601. */
  readonly savedAt: string;
}

const folderOf = (sessionFolder: string): string => join(sessionFolder, 'history', 'snapshots');

function existingPath(sessionFolder: string, name: string): string {
  const path = join(folderOf(sessionFolder), `${safeFileName(name)}.json`);
  if (!existsSync(path)) throw new WavedeskError(`There is no snapshot "${name}".`);
  return path;
}

/** Newest first. */
export function listSnapshots(sessionFolder: string): Snapshot[] {
  const folder = folderOf(sessionFolder);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith('.json'))
    .map(({ name }) => ({
      name: basename(name, '.json'),
      savedAt: statSync(join(folder, name)).mtime.toISOString(),
    }))
    .sort((first, second) => second.savedAt.localeCompare(first.savedAt));
}

/** A snapshot is a session file of its own. One of the same name is never replaced. */
export function saveSnapshot(sessionFolder: string, name: string, session: Session): void {
  const path = join(writableSubfolder(sessionFolder, 'history', 'snapshots'), `${safeFileName(name)}.json`);
  if (existsSync(path))
    throw new WavedeskError(`There is already a snapshot "${name}". Choose another name.`);
  writeFileAtomically(path, serialiseSession(session));
}

export function readSnapshot(sessionFolder: string, name: string): Session {
  const path = existingPath(sessionFolder, name);
  return parseSessionText(readSessionText(path), path);
}

export function deleteSnapshot(sessionFolder: string, name: string): void {
  const path = existingPath(sessionFolder, name);
  writableSubfolder(sessionFolder, 'history', 'snapshots');
  rmSync(path);
}
