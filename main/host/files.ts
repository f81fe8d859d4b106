// What a browser needs in place of native dialogs and dropped paths.
import { appendFileSync, existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, extname, join } from 'node:path';
import { WavedeskError } from '../../engine/errors.ts';
import { MIDI_EXTENSIONS } from '../../engine/exchange/midi/file.ts';
import { READABLE_CONTAINERS } from '../../engine/formats/catalogue.ts';
import { SESSION_FILE, safeFileName } from '../../engine/store/folders.ts';
import type { FolderListing, ParamsOf, Search } from './api.ts';
import { typedPath } from './new-folder.ts';

export const AUDIO_EXTENSIONS: readonly string[] = [
  ...Object.values(READABLE_CONTAINERS).flatMap(({ extensions }) => extensions),
  'bz2',
];

const LISTED_EXTENSIONS = [...AUDIO_EXTENSIONS, ...MIDI_EXTENSIONS, 'dawproject', 'rpp', 'sf2', 'sf3'];

const collator = new Intl.Collator(undefined, { numeric: true });

function kindOf(path: string, allFiles: boolean): FolderListing['entries'][number]['kind'] | null {
  try {
    if (statSync(path).isDirectory()) return existsSync(join(path, SESSION_FILE)) ? 'session' : 'folder';
  } catch {
    return null;
  }
  return allFiles || LISTED_EXTENSIONS.includes(extname(path).slice(1).toLowerCase()) ? 'file' : null;
}

/** Folders and sessions, then the files that are named as audio, or all of them. Hidden entries are left out. */
export function listFolder(wanted: string, allFiles = false): FolderListing {
  const path = typedPath(wanted);
  const entries = readdirSync(path)
    .filter((name) => !name.startsWith('.'))
    .flatMap((name) => {
      const kind = kindOf(join(path, name), allFiles);
      return kind ? { name, path: join(path, name), kind } : [];
    })
    .sort(
      (first, second) =>
        Number(first.kind === 'file') - Number(second.kind === 'file') ||
        collator.compare(first.name, second.name),
    );
  return { path, parent: dirname(path) === path ? null : dirname(path), entries };
}

const MAX_FOUND = 500;
const MAX_SEARCHED = 50_000;

const folded = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Letter case and accents do not count. Links to folders and sessions' caches are not entered. */
export async function searchFolder(wanted: string, words: string, allFiles = false): Promise<Search> {
  const root = typedPath(wanted);
  const parts = folded(words).split(/\s+/);
  const entries: Search['entries'][number][] = [];
  const folders = [''];
  let searchedCount = 0;
  for (const folder of folders) {
    const found = await readdir(join(root, folder), { withFileTypes: true }).catch(() => []);
    const isSession = found.some(({ name }) => name === SESSION_FILE);
    for (const entry of found.sort((first, second) => collator.compare(first.name, second.name))) {
      if (entry.name.startsWith('.') || (isSession && ['cache', 'history'].includes(entry.name))) continue;
      if (entries.length === MAX_FOUND || ++searchedCount > MAX_SEARCHED)
        return { entries, isComplete: false };
      const name = join(folder, entry.name);
      if (entry.isDirectory()) folders.push(name);
      const kind = parts.every((part) => folded(name).includes(part)) && kindOf(join(root, name), allFiles);
      if (kind) entries.push({ name, path: join(root, name), kind });
    }
  }
  return { entries, isComplete: true };
}

/** Files that a browser has sent, in temporary folders that last until the host closes. */
export class Uploads {
  readonly #paths = new Map<string, string>();
  readonly #folders: string[] = [];

  append({ name, offset, bytes }: ParamsOf<'upload'>): string {
    if (offset === 0) {
      const folder = mkdtempSync(join(tmpdir(), 'wavedesk-upload-'));
      this.#folders.push(folder);
      this.#paths.set(name, join(folder, safeFileName(name)));
    }
    const path = this.#paths.get(name);
    if (path === undefined || (offset > 0 && statSync(path).size !== offset)) {
      throw new WavedeskError(`A piece of ${name} went missing. Drop the file again.`);
    }
    appendFileSync(path, bytes);
    return path;
  }

  clear(): void {
    for (const folder of this.#folders.splice(0)) rmSync(folder, { recursive: true, force: true });
  }
}
