// Where a file has gone is a fact about the disk, and so holds for the session's earlier states too. They are not
// rewritten, because a relink can be undone: history/relinks.json is consulted when one of them comes back.
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as z from 'zod/mini';
import { filesOf } from '../session/files.ts';
import { path } from '../session/schema.ts';
import type { Session } from '../session/types.ts';
import { writeFileAtomically } from './atomic.ts';
import { nameWithin, writableSubfolder } from './folders.ts';
import { findForeignPath } from './foreign-paths.ts';
import { readJsonText } from './text-file.ts';

export interface Relink {
  readonly from: string;
  readonly to: string;
}

const FILE_NAME = 'relinks.json';
const MAX_FILE_BYTES = 64 * 2 ** 20;

/** `givenUp` describes the file that lay at `from`, and is null if there was none. */
const entries = z.array(z.object({ from: path, to: path, givenUp: z.nullable(z.string()) }));

function describeFile(folder: string, file: string): string | null {
  try {
    const { size, mtimeMs } = statSync(resolve(folder, file));
    return `${size} ${mtimeMs}`;
  } catch {
    return null;
  }
}

function readEntries(folder: string): z.infer<typeof entries> {
  try {
    return entries.parse(JSON.parse(readJsonText(join(folder, 'history', FILE_NAME), MAX_FILE_BYTES)));
  } catch {
    return [];
  }
}

export function noteRelinks(folder: string, relinks: readonly Relink[]): void {
  const places = new Map(relinks.map(({ from, to }) => [from, to]));
  const targets = new Set(places.values());
  // What led to a file that has now moved on leads straight to its new place.
  const earlier = readEntries(folder)
    .filter(({ from }) => !places.has(from) && !targets.has(from))
    .map((entry) => ({ ...entry, to: places.get(entry.to) ?? entry.to }));
  const added = relinks.map(({ from, to }) => ({ from, to, givenUp: describeFile(folder, from) }));
  writeFileAtomically(
    join(writableSubfolder(folder, 'history'), FILE_NAME),
    `${JSON.stringify([...earlier, ...added], null, 2)}\n`,
  );
}

/**
 * Gives the place of a file that an earlier state names, also under another system's spelling. A relink no longer
 * counts once the file is back, or the present session names it again.
 */
export function relinkedPlaces(folder: string, present: Session): (file: string) => string {
  const inUse = filesOf(present);
  const isInForce = ({ from, givenUp }: z.infer<typeof entries>[number]): boolean =>
    !inUse.has(from) && [null, givenUp].includes(describeFile(folder, from));
  const places = new Map(
    readEntries(folder)
      .filter(isInForce)
      .map(({ from, to }) => [from, to]),
  );
  return (file) => {
    const place = places.get(file);
    if (place !== undefined || describeFile(folder, file) !== null) return place ?? file;
    const respelt = findForeignPath(folder, file);
    return respelt === undefined ? file : (nameWithin(folder, respelt) ?? respelt);
  };
}
