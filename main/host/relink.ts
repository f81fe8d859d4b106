import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { WavedeskError } from '../../engine/errors.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import type { Clip, Session, SourceLookup } from '../../engine/session/types.ts';
import { isFile, nameWithin } from '../../engine/store/folders.ts';
import type { Relink } from '../../engine/store/relinks.ts';

/** Decoders and resamplers differ by less than this about a file's length. */
const TOLERATED_SECONDS = 0.05;

/** Points `from` at `to`, and every other of the files that is missing at its namesake beside `to`, if there is one. */
export function findRelinks(files: Iterable<string>, folder: string, from: string, to: string): Relink[] {
  const found = resolve(folder, to);
  if (!isFile(found)) throw new WavedeskError(`There is no file at ${found}.`);
  const asStored = (path: string): string => nameWithin(folder, path) ?? path;
  const relinks = [{ from, to: asStored(found) }];
  for (const file of files) {
    const namesake = join(dirname(found), file.replace(/^.*[\\/]/s, ''));
    if (file !== from && !existsSync(resolve(folder, file)) && isFile(namesake))
      relinks.push({ from: file, to: asStored(namesake) });
  }
  return relinks;
}

export function relinkEdit(relinks: readonly Relink[]): Edit {
  const edits = relinks.map((relink): Edit => ({ type: 'relink', ...relink }));
  return { type: 'batch', label: edits.length === 1 ? 'Relink file' : `Relink ${edits.length} files`, edits };
}

/** A warning if the file ends before some of its clips do. */
export function shortfallOf(file: string, session: Session, lookup: SourceLookup): string | null {
  const lackingSeconds = (clip: Clip): number =>
    (Math.min(clip.offset + clip.length, clip.loop?.end ?? Infinity) - (lookup(clip)?.frames ?? Infinity)) /
    session.sampleRate;
  const lacking = session.tracks
    .flatMap(({ clips, takes }) => [...clips, ...takes])
    .flatMap((clip) => (clip.file === file ? lackingSeconds(clip) : []))
    .filter((seconds) => seconds > TOLERATED_SECONDS);
  if (lacking.length === 0) return null;
  const seconds = lacking.reduce((most, other) => Math.max(most, other)).toFixed(1);
  const clips = lacking.length === 1 ? 'a clip, which ends' : `${lacking.length} clips, which end`;
  return `${basename(file)} is ${seconds} s too short for ${clips} in silence. If it is the wrong file, undo the relink.`;
}
