import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { WavedeskError } from '../../engine/errors.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { sourcesOf } from '../../engine/session/sources.ts';
import type { Session } from '../../engine/session/types.ts';

/** Points `from` at `to`, and every other missing file at its namesake beside `to`, if there is one. */
export function relinkEdit(session: Session, folder: string, from: string, to: string): Edit {
  const found = resolve(folder, to);
  if (!existsSync(found)) throw new WavedeskError(`There is no file at ${found}.`);
  const asStored = (path: string): string => {
    const inside = relative(folder, path);
    return inside.startsWith('..') || isAbsolute(inside) ? path : inside.replaceAll(sep, '/');
  };
  const edits: Edit[] = [{ type: 'relink', from, to: asStored(found) }];
  for (const file of new Set([...sourcesOf(session).values()].map((source) => source.file))) {
    const namesake = join(dirname(found), file.replace(/^.*[\\/]/s, ''));
    if (file !== from && !existsSync(resolve(folder, file)) && existsSync(namesake)) {
      edits.push({ type: 'relink', from: file, to: asStored(namesake) });
    }
  }
  return { type: 'batch', label: edits.length === 1 ? 'Relink file' : `Relink ${edits.length} files`, edits };
}
