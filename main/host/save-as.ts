import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { WavedeskError } from '../../engine/errors.ts';
import { areEqual } from '../../engine/session/diff.ts';
import { replaceFiles } from '../../engine/session/files.ts';
import { SESSION_FILE, locateSession } from '../../engine/store/folders.ts';
import { SessionStore } from '../../engine/store/store.ts';

export function requireFreeFolder(folder: string): void {
  const stats = statSync(folder, { throwIfNoEntry: false });
  if (stats && !(stats.isDirectory() && readdirSync(folder).length === 0)) {
    throw new WavedeskError(`${folder} already exists. Choose a new name for the session's folder.`);
  }
}

/** Copies a session, with its audio, history and snapshots, to a new folder, and opens the copy. */
export async function copySession(original: SessionStore, folder: string): Promise<SessionStore> {
  requireFreeFolder(folder);
  const audio = join(original.folder, 'audio');
  if ((folder + sep).startsWith(audio + sep))
    throw new WavedeskError('A session cannot be saved inside its own audio folder.');
  const copy = async (from: string, ...to: string[]): Promise<void> => {
    if (existsSync(from))
      await cp(from, join(folder, ...to), { recursive: true, dereference: true, preserveTimestamps: true });
  };
  mkdirSync(folder, { recursive: true });
  try {
    await copy(audio, 'audio');
    await copy(join(original.folder, 'history', 'snapshots'), 'history', 'snapshots');
    await copy(original.file, SESSION_FILE);
    // The journal goes last, and so holds whatever was edited while the audio was being copied.
    await copy(
      join(original.folder, 'history', locateSession(original.file).journalName),
      'history',
      locateSession(folder).journalName,
    );
    const store = SessionStore.open(folder);
    const relinked = replaceFiles(store.session, (file) => {
      const path = resolve(original.folder, file);
      return path.startsWith(audio + sep) ? relative(original.folder, path).replaceAll(sep, '/') : path;
    });
    if (!areEqual(relinked, store.session)) store.commit('Relink files outside the session', relinked);
    return store;
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }
}
