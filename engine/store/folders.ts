import { existsSync, fstatSync, mkdirSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { WavedeskError } from '../errors.ts';

export const SESSION_FILE = 'session.json';

export interface SessionLocation {
  readonly folder: string;
  readonly file: string;
  /** Keeps apart the histories of several session files in one folder. */
  readonly journalName: string;
}

/** Takes a session's folder or its JSON file. */
export function locateSession(path: string): SessionLocation {
  const absolute = resolve(path);
  const stats = statSync(absolute, { throwIfNoEntry: false });
  if (!stats && basename(absolute) !== SESSION_FILE)
    throw new WavedeskError(`There is no session at ${path}.`);
  const file = stats?.isDirectory() ? join(absolute, SESSION_FILE) : absolute;
  return { folder: dirname(file), file, journalName: `${basename(file, '.json')}.journal` };
}

export function isFile(path: string | Buffer): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The name of `path` within `folder`, with forward slashes, if it lies there. */
export function nameWithin(folder: string, path: string): string | undefined {
  const name = relative(folder, path);
  return isAbsolute(name) || name.split(sep)[0] === '..' ? undefined : name.split(sep).join('/');
}

/** Whether a path that seems to lie in a session's folder passes through a link to elsewhere. It need not exist. */
export function leadsOutside(sessionFolder: string, path: string): boolean {
  const isWithin = (folder: string, inner: string): boolean => (inner + sep).startsWith(join(folder, sep));
  let existing = resolve(path);
  if (!existsSync(sessionFolder) || !isWithin(resolve(sessionFolder), existing)) return false;
  while (!existsSync(existing)) existing = dirname(existing);
  return !isWithin(realpathSync(sessionFolder), realpathSync(existing));
}

/** Whether a file that is open still lies at a path. */
export function isOpenFileAt(descriptor: number | null, path: string): boolean {
  try {
    const [there, ours] = [statSync(path, { bigint: true }), fstatSync(descriptor ?? -1, { bigint: true })];
    return there.ino === ours.ino && there.dev === ours.dev;
  } catch {
    return false;
  }
}

export function folderHasGone(sessionFolder: string): WavedeskError {
  return new WavedeskError(
    `The session's folder, ${sessionFolder}, has been moved or deleted. Put it back, or open the session from its new place.`,
  );
}

/** Makes a folder inside a session. A link that leads elsewhere is refused, as the session may be a stranger's. */
export function writableSubfolder(
  sessionFolder: string,
  ...names: ['audio' | 'cache' | 'history', ...string[]]
): string {
  // Making it again would split the session between two places.
  if (!existsSync(sessionFolder)) throw folderHasGone(sessionFolder);
  return names.reduce((parent, name) => {
    const folder = join(parent, name);
    if (!statSync(folder, { throwIfNoEntry: false })) mkdirSync(folder, { recursive: true });
    if (!leadsOutside(sessionFolder, folder)) return folder;
    throw new WavedeskError(`${folder} is a link that leads outside the session. Replace it with a folder.`);
  }, sessionFolder);
}

/** The present moment, fit for a file's name. */
export const timeStamp = (): string => new Date().toISOString().replaceAll(':', '-');

const MAX_NAME_BYTES = 150;

/** Any text as one file name that is harmless on every platform. Other scripts are kept. */
export function safeFileName(text: string): string {
  const characters = [
    ...text.normalize('NFC').replace(/[\p{Cc}\p{Cs}<>:"/\\|?*\u202a-\u202e\u2066-\u2069]/gu, '_'),
  ].slice(0, MAX_NAME_BYTES);
  while (Buffer.byteLength(characters.join('')) > MAX_NAME_BYTES) characters.pop();
  const name = characters.join('').replace(/^[.\s-]+|[.\s]+$/g, '');
  if (name === '') return 'untitled';
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name) ? `_${name}` : name;
}

/** The paths of the files in a session's `history` whose names match, in order of name. */
export function historyFilesIn(folder: string, pattern: RegExp): string[] {
  const history = join(folder, 'history');
  const names = statSync(history, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(history) : [];
  return names
    .filter((entry) => pattern.test(entry))
    .sort()
    .map((entry) => join(history, entry));
}
