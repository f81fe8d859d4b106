import { existsSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { emptySession } from '../../session/parse.ts';
import {
  loadSession,
  resolveTarget,
  type GivenSessionInFolder,
  type LoadedSession,
} from '../../store/load.ts';
import { parseSessionText, readSessionText } from '../../store/session-file.ts';
import { readSnapshot, snapshotFiles } from '../../store/snapshots.ts';

/** The path of a session, of a snapshot's file or of an audio file; `SESSION@SNAPSHOT`; or a session in memory. */
export type Comparand = string | GivenSessionInFolder;

/** A path is that of an audio file. */
export type Operand = LoadedSession | string;

function snapshotOf({ folder, session }: LoadedSession, name: string): LoadedSession {
  return { folder, session: readSnapshot(folder, name, session), warnings: [] };
}

function byName(given: string): LoadedSession {
  for (let at = given.indexOf('@'); at >= 0; at = given.indexOf('@', at + 1)) {
    const path = given.slice(0, at) || '.';
    if (existsSync(path)) return snapshotOf(loadSession(path), given.slice(at + 1));
  }
  throw new WavedeskError(`There is no session, snapshot or audio file at ${given}.`);
}

export function operandOf(given: Comparand): Operand {
  if (typeof given !== 'string') return resolveTarget(given);
  // Git gives this for a file that one side lacks.
  if (/^(\/dev\/null|nul)$/i.test(given)) return { folder: resolve(), session: emptySession(), warnings: [] };
  const stats = statSync(given, { throwIfNoEntry: false });
  if (!stats) return byName(given);
  if (!stats.isDirectory() && !/\.json$/i.test(given)) return given;
  const path = resolve(given);
  const folder = dirname(dirname(dirname(path)));
  const isSnapshot =
    basename(dirname(path)) === 'snapshots' && snapshotFiles(folder).some((file) => file.path === path);
  return isSnapshot
    ? { folder, session: parseSessionText(readSessionText(path), path), warnings: [] }
    : loadSession(given);
}
