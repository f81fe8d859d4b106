// A snapshot is a session file of its own. Where its name will not do as a file's, a `.name` file beside it has the name.
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { WavedeskError } from '../errors.ts';
import { replaceFiles } from '../session/files.ts';
import { unusedName } from '../session/queries.ts';
import type { Session } from '../session/types.ts';
import { writeFileAtomically } from './atomic.ts';
import { safeFileName, writableSubfolder } from './folders.ts';
import { relinkedPlaces } from './relinks.ts';
import { parseSessionText, readSessionText } from './session-file.ts';
import { sessionText } from './session-size.ts';
import { readJsonText } from './text-file.ts';

export interface Snapshot {
  readonly name: string;
  /** In ISO 8601. */
  readonly savedAt: string;
}

export interface SnapshotFile extends Snapshot {
  readonly path: string;
}

const MAX_NAME_FILE_BYTES = 4096;

const namePathOf = (path: string): string => path.replace(/json$/, 'name');

function nameOf(path: string): string {
  try {
    return readJsonText(namePathOf(path), MAX_NAME_FILE_BYTES) || basename(path, '.json');
  } catch {
    return basename(path, '.json');
  }
}

/** Newest first. No two have the same name, even if one is a copy made by hand. */
export function snapshotFiles(sessionFolder: string): SnapshotFile[] {
  const folder = join(sessionFolder, 'history', 'snapshots');
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const names = new Set<string>();
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith('.json'))
    .map((entry) => {
      const path = join(folder, entry.name);
      const name = unusedName(nameOf(path), (candidate) => names.has(candidate));
      names.add(name);
      return { name, path, savedAt: statSync(path).mtime.toISOString() };
    })
    .sort((first, second) => second.savedAt.localeCompare(first.savedAt));
}

export function listSnapshots(sessionFolder: string): Snapshot[] {
  return snapshotFiles(sessionFolder).map(({ name, savedAt }) => ({ name, savedAt }));
}

function existingPath(sessionFolder: string, name: string): string {
  const files = snapshotFiles(sessionFolder);
  // Release 0.1.0 kept only the name of the file.
  const found =
    files.find((file) => file.name === name) ?? files.find((file) => file.name === safeFileName(name));
  if (!found) throw new WavedeskError(`There is no snapshot "${name}".`);
  return found.path;
}

export function saveSnapshot(
  sessionFolder: string,
  name: string,
  session: Session,
  { replace = false } = {},
): void {
  const folder = writableSubfolder(sessionFolder, 'history', 'snapshots');
  const files = snapshotFiles(sessionFolder);
  const namesake = files.find((file) => file.name === name);
  if (namesake && !replace)
    throw new WavedeskError(`There is already a snapshot "${name}". Choose another name.`);
  const pathOf = (stem: string): string => join(folder, `${stem}.json`);
  // The session may travel to a disk that ignores case.
  const isTaken = (stem: string): boolean =>
    existsSync(pathOf(stem)) || files.some(({ path }) => path.toLowerCase() === pathOf(stem).toLowerCase());
  const path = namesake?.path ?? pathOf(unusedName(safeFileName(name), isTaken));
  const text = sessionText(session);
  if (basename(path, '.json') === name) rmSync(namePathOf(path), { force: true });
  else writeFileAtomically(namePathOf(path), name);
  writeFileAtomically(path, text);
}

/** With the `present` session, files that have been relinked since are named in their new places. */
export function readSnapshot(sessionFolder: string, name: string, present?: Session): Session {
  const path = existingPath(sessionFolder, name);
  const snapshot = parseSessionText(readSessionText(path), path);
  return present ? replaceFiles(snapshot, relinkedPlaces(sessionFolder, present)) : snapshot;
}

export function deleteSnapshot(sessionFolder: string, name: string): void {
  const path = existingPath(sessionFolder, name);
  writableSubfolder(sessionFolder, 'history', 'snapshots');
  rmSync(path);
  rmSync(namePathOf(path), { force: true });
}
