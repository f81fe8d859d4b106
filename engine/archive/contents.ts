// What goes into a session's archive.
import { existsSync, realpathSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { WavedeskError, describeError } from '../errors.ts';
import { openAudio } from '../formats/open.ts';
import { isSoundFont } from '../formats/soundfont/font-file.ts';
import { filesUnder, nameBelongings } from '../store/belongings.ts';
import { SESSION_FILE, isFile, nameWithin } from '../store/folders.ts';
import { THE_SESSION, WholeSession, type SessionDocument } from '../store/whole-session.ts';

export interface Contents {
  /** session.json is the first. */
  readonly documents: readonly SessionDocument[];
  /** Paths on this disk, by their names in the archive. */
  readonly files: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
}

/** The cache can be made again. Of the history, only the snapshots mean anything elsewhere as they are. */
const LEFT_OUT = /^cache$|^history\/(?!snapshots(\/|$))|^session\.json$/;

/** A stranger's session could name any private file, in the hope of having it sent back. */
async function requireOwnOrAudio(folder: string, file: string): Promise<void> {
  const path = realpathSync(resolve(folder, file));
  if (nameWithin(realpathSync(folder), path) === undefined && !isSoundFont(path))
    (await openAudio(path, { metadata: false })).close();
}

/** The session itself must be whole. What only an earlier state lacks is told, and does not hold up the rest. */
async function filesToPack({ location: { folder }, users, warnings }: WholeSession): Promise<string[]> {
  const missing = new Map<string, string[]>();
  const files: string[] = [];
  for (const [file, user] of users) {
    if (isFile(resolve(folder, file))) files.push(file);
    else missing.set(user, [...(missing.get(user) ?? []), file]);
  }
  for (const [user, names] of missing) {
    if (user === THE_SESSION)
      throw new WavedeskError(`The session cannot be packed, because audio is missing: ${names.join(', ')}.`);
    warnings.push(`The archive lacks audio of ${user}, which is missing: ${names.join(', ')}.`);
  }
  const checked: string[] = [];
  for (const file of files) {
    try {
      await requireOwnOrAudio(folder, file);
      checked.push(file);
    } catch (error) {
      if (users.get(file) === THE_SESSION) throw error;
      warnings.push(`The archive lacks audio of ${users.get(file)}. ${describeError(error)}`);
    }
  }
  return checked;
}

export async function gatherContents(sessionPath: string, archivePath: string): Promise<Contents> {
  const whole = new WholeSession(sessionPath);
  const { folder, file: sessionFile } = whole.location;
  const used = await filesToPack(whole);
  // A JSON file of another name may lie anywhere, so its neighbours are none of our business.
  const isOwnFolder = basename(sessionFile) === SESSION_FILE;
  const neighbours = [
    ...filesUnder(folder, (name) => !LEFT_OUT.test(name) && (isOwnFolder || /^history(\/|$)/.test(name))),
  ];
  const { paths, names } = nameBelongings(folder, used, [...neighbours, ...whole.users.keys()]);
  const archive = existsSync(archivePath) ? realpathSync(archivePath) : undefined;
  if (
    [...paths.values(), existsSync(sessionFile) && realpathSync(sessionFile)].some((path) => path === archive)
  )
    throw new WavedeskError(`${archivePath} is part of the session. Choose another name for the archive.`);
  for (const name of neighbours) {
    const path = realpathSync(join(folder, name));
    if (path !== archive) paths.set(name, path);
  }
  const documents = whole.documents((file) => names.get(file) ?? file);
  for (const { name } of documents) paths.delete(name);
  return { documents, files: paths, warnings: whole.warnings };
}
