// What goes into a session's archive, and under which names.
import { existsSync, readFileSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { WavedeskError } from '../errors.ts';
import { openAudio } from '../formats/open.ts';
import { serialiseSession } from '../session/serialise.ts';
import { replaceFiles } from '../session/files.ts';
import { sourcesOf } from '../session/sources.ts';
import type { Session } from '../session/types.ts';
import { SESSION_FILE, locateSession, safeFileName } from '../store/folders.ts';
import { loadSession } from '../store/load.ts';
import { parseSessionText, readSessionText } from '../store/session-file.ts';

export interface Contents {
  readonly sessionJson: Buffer;
  /** Paths on this disk, by their names in the archive. */
  readonly files: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
}

/** The cache can be made again. Of the history, only the journal and the snapshots mean anything elsewhere. */
const LEFT_OUT =
  /^cache(\/|$)|^history\/(?!session\.journal$|snapshots(\/|$))|^session\.json$|(^|\/)\.[^/]*\.(partial|tmp)(\/|$)/;

function* filesUnder(folder: string, prefix = ''): Generator<string> {
  const entries = readdirSync(join(folder, prefix), { withFileTypes: true });
  for (const entry of entries.sort((first, second) => (first.name < second.name ? -1 : 1))) {
    const name = prefix + entry.name;
    if (LEFT_OUT.test(name)) continue;
    if (entry.isDirectory()) yield* filesUnder(folder, `${name}/`);
    else if (entry.isFile()) yield name;
  }
}

/** The name of `path` within `folder`, if it lies there. */
function nameWithin(folder: string, path: string): string | undefined {
  const name = relative(folder, path);
  return isAbsolute(name) || name.split(sep)[0] === '..' ? undefined : name.split(sep).join('/');
}

/** `taken` holds lower-case names, since the archive may be unpacked on a disk that ignores case. */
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

/** The file as its author wrote it, unless the session has moved on from it. */
function sessionJson(session: Session, file: string): Buffer {
  const text = serialiseSession(session);
  const isCurrent =
    existsSync(file) && serialiseSession(parseSessionText(readSessionText(file), file)) === text;
  return isCurrent ? readFileSync(file) : Buffer.from(text);
}

export async function gatherContents(sessionPath: string, archivePath: string): Promise<Contents> {
  const sessionFile = locateSession(sessionPath).file;
  const { session, folder, warnings } = loadSession(sessionPath);
  const used = [...new Set([...sourcesOf(session).values()].map(({ file }) => file))];
  const missing = used.filter(
    (file) => !statSync(resolve(folder, file), { throwIfNoEntry: false })?.isFile(),
  );
  if (missing.length > 0)
    throw new WavedeskError(`The session cannot be packed, because audio is missing: ${missing.join(', ')}.`);

  // A JSON file of another name may lie anywhere, so its neighbours are none of our business.
  const neighbours = basename(sessionFile) === SESSION_FILE ? [...filesUnder(folder)] : [];
  const files = new Map<string, string>();
  const ownName = (file: string): string | undefined => {
    const name = nameWithin(folder, resolve(folder, file));
    return name === undefined || LEFT_OUT.test(name) || name.includes('\\') ? undefined : name;
  };
  const taken = new Set(
    [...neighbours, ...used.map((file) => ownName(file) ?? '')].map((name) => name.toLowerCase()),
  );
  const gathered = new Map<string, string>();
  const names = new Map<string, string>();
  for (const file of used) {
    const path = realpathSync(resolve(folder, file));
    // A stranger's session could name any private file, in the hope of having it sent back.
    if (nameWithin(realpathSync(folder), path) === undefined)
      (await openAudio(path, { metadata: false })).close();
    const name = ownName(file) ?? gathered.get(path) ?? freeAudioName(file, taken);
    gathered.set(path, name);
    names.set(file, name);
    files.set(name, path);
  }
  const archive = existsSync(archivePath) ? realpathSync(archivePath) : undefined;
  if (
    [...files.values(), existsSync(sessionFile) && realpathSync(sessionFile)].some((path) => path === archive)
  )
    throw new WavedeskError(`${archivePath} is part of the session. Choose another name for the archive.`);
  for (const name of neighbours) {
    const path = realpathSync(join(folder, name));
    if (path !== archive) files.set(name, path);
  }
  return {
    sessionJson: sessionJson(
      replaceFiles(session, (file) => names.get(file) ?? file),
      sessionFile,
    ),
    files,
    warnings,
  };
}
