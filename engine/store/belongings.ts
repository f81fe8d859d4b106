// Which files go along with a session to another place, and under which names.
import { readdirSync, realpathSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { isPartialName } from '../formats/io/partial.ts';
import { nameWithin, safeFileName } from './folders.ts';

/** Names that a session keeps for itself. Audio that lies under one gets another. */
const RESERVED = /^(cache|history)(\/|$)|^session\.json$/;

/** The plain files under a folder whose names, and their folders' names, pass `isWanted`. */
export function* filesUnder(
  folder: string,
  isWanted: (name: string) => boolean,
  prefix = '',
): Generator<string> {
  const entries = readdirSync(join(folder, prefix), { withFileTypes: true });
  for (const entry of entries.sort((first, second) => (first.name < second.name ? -1 : 1))) {
    const name = prefix + entry.name;
    if (isPartialName(entry.name) || !isWanted(name)) continue;
    if (entry.isDirectory()) yield* filesUnder(folder, isWanted, `${name}/`);
    else if (entry.isFile()) yield name;
  }
}

/** `taken` holds lower-case names, since the session may arrive on a disk that ignores case. */
function freeAudioName(path: string, taken: Set<string>): string {
  const extension = /^\.\w{1,8}$/.test(extname(path)) ? extname(path) : '';
  const stem = safeFileName(basename(path, extension));
  for (let count = 1; ; count++) {
    const name = `audio/${stem}${count > 1 ? `-${count}` : ''}${extension}`;
    if (taken.has(name.toLowerCase())) continue;
    taken.add(name.toLowerCase());
    return name;
  }
}

export interface Belongings {
  /** Paths on this disk, by their names in the new place. */
  readonly paths: Map<string, string>;
  /** Those names, by the session's spelling of each file. */
  readonly names: Map<string, string>;
}

/**
 * A file in the session's folder keeps its name there, and any other goes into `audio/`. `others` are names that are
 * spoken for.
 */
export function nameBelongings(
  folder: string,
  files: readonly string[],
  others: readonly string[],
): Belongings {
  const ownName = (file: string): string | undefined => {
    const name = nameWithin(folder, resolve(folder, file));
    return name === undefined || RESERVED.test(name) || name.includes('\\') ? undefined : name;
  };
  const taken = new Set(
    [...others, ...files.map((file) => ownName(file) ?? '')].map((name) => name.toLowerCase()),
  );
  const gathered = new Map<string, string>();
  const [paths, names] = [new Map<string, string>(), new Map<string, string>()];
  for (const file of files) {
    const path = realpathSync(resolve(folder, file));
    const name = ownName(file) ?? gathered.get(path) ?? freeAudioName(file, taken);
    gathered.set(path, name);
    names.set(file, name);
    paths.set(name, path);
  }
  return { paths, names };
}
