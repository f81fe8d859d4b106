// Paths as another system spells them: with back-slashes, in another letter case, with accents composed otherwise, or
// in a code page from before UTF-8.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, extname, isAbsolute, join, parse, relative, resolve, sep, win32 } from 'node:path';
import { filesOf, replaceFiles } from '../session/files.ts';
import { unusedName } from '../session/queries.ts';
import type { Session } from '../session/types.ts';
import { isFile, safeFileName, writableSubfolder } from './folders.ts';

/** What JSON makes of a back-slash that was not doubled, as in `audio\take.wav`. */
const ESCAPES: Readonly<Record<string, string>> = { '\b': 'b', '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't' };
const RESPELT_NAMED = 3;

const folded = (name: string): string => name.normalize().toLowerCase();
const isUtf8 = (bytes: Buffer): boolean => Buffer.from(bytes.toString()).equals(bytes);
const decoded = (bytes: Buffer): string =>
  new TextDecoder(isUtf8(bytes) ? 'utf-8' : 'windows-1252').decode(bytes);

/** The one entry of `folder` that `name` can mean. A name that fits two is not guessed at. */
function entryFor(folder: Buffer, name: string): Buffer | undefined {
  if (fs.existsSync(Buffer.concat([folder, Buffer.from(name)]))) return Buffer.from(name);
  let entries: Buffer[];
  try {
    entries = fs.readdirSync(folder, 'buffer');
  } catch {
    return undefined;
  }
  // Node hands a program its arguments with U+FFFD for each byte that is not UTF-8.
  const alike = entries.filter(
    (entry) => entry.toString() === name || folded(decoded(entry)) === folded(name),
  );
  const sameCase = alike.filter((entry) => decoded(entry).normalize() === name.normalize());
  return [sameCase, alike].find(({ length }) => length === 1)?.[0];
}

function findBytes(folder: string, file: string): Buffer | undefined {
  const wanted = resolve(
    folder,
    file.replace(/[\\\b\f\n\r\t]/g, (character) => `/${ESCAPES[character] ?? ''}`),
  );
  const { root } = parse(wanted);
  let path = Buffer.from(root);
  for (const name of wanted.slice(root.length).split(sep)) {
    const entry = entryFor(path, name);
    if (entry === undefined) return undefined;
    path = Buffer.concat([path, entry, Buffer.from(sep)]);
  }
  path = path.subarray(0, -1);
  return isFile(path) ? path : undefined;
}

/** A string cannot hold a path that is not UTF-8, so such a file gets a second name. */
function giveSecondName(path: Buffer, folder: string): string {
  const name = safeFileName(decoded(path.subarray(path.lastIndexOf(sep) + 1)));
  const [stem, extension] = [basename(name, extname(name)), extname(name)];
  const second = join(
    folder,
    unusedName(stem, (candidate) => fs.existsSync(join(folder, candidate + extension))) + extension,
  );
  fs.copyFileSync(path, second, fs.constants.COPYFILE_FICLONE);
  return second;
}

let scratchFolder: string | undefined;

function newScratchFolder(): string {
  if (scratchFolder === undefined) {
    const made = (scratchFolder = fs.mkdtempSync(join(tmpdir(), 'wavedesk-names-')));
    process.once('exit', () => fs.rmSync(made, { recursive: true, force: true }));
  }
  return fs.mkdtempSync(join(scratchFolder, sep));
}

/**
 * The absolute path of the file that `file` means, from `folder`, or undefined if there is none. A file whose path is
 * not UTF-8 is copied into the folder that `homeOfCopy` gives: by default, one that lasts as long as the process.
 */
export function findForeignPath(
  folder: string,
  file: string,
  homeOfCopy = newScratchFolder,
): string | undefined {
  if (isFile(resolve(folder, file))) return resolve(folder, file);
  const path = findBytes(folder, file);
  return path && (isUtf8(path) ? path.toString() : giveSecondName(path, homeOfCopy()));
}

/** Where a file may lie beside a project that has moved: under the last three, two or one parts of its path. */
export function endingsOf(file: string): string[] {
  const parts = file.split(/[\\/]/).filter((part) => part !== '');
  return [3, 2, 1].map((count) => parts.slice(-count).join('/'));
}

/**
 * The session with each path spelt as this disk spells it, and a warning if any was not. With `isWritable`, the paths
 * are fit to be saved.
 */
export function respellFiles(
  session: Session,
  folder: string,
  isWritable = false,
): { session: Session; warnings: string[] } {
  const homeOfCopy = isWritable ? () => writableSubfolder(folder, 'audio') : undefined;
  const found = new Map<string, string>();
  for (const file of filesOf(session)) {
    if (isFile(resolve(folder, file))) continue;
    const isOnForeignDrive = win32.isAbsolute(file) && !isAbsolute(file);
    for (const candidate of isOnForeignDrive ? endingsOf(file) : [file]) {
      const path = findForeignPath(folder, candidate, homeOfCopy);
      if (path === undefined) continue;
      const name = relative(folder, path).split(sep).join('/');
      found.set(
        file,
        isAbsolute(candidate) || (name.startsWith('../') && !candidate.startsWith('..')) ? path : name,
      );
      break;
    }
  }
  if (found.size === 0) return { session, warnings: [] };
  const named = [...found].slice(0, RESPELT_NAMED).map(([file, name]) => `${file} as ${name}`);
  const more = found.size > RESPELT_NAMED ? `, and ${found.size - RESPELT_NAMED} more` : '';
  return {
    session: replaceFiles(session, (file) => found.get(file) ?? file),
    warnings: [`Audio was found under another spelling: ${named.join(', ')}${more}.`],
  };
}
