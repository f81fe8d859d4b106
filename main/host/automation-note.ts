// While automation is being recorded, a note in history/ holds the passes so far. One that is found later means a crash.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { WavedeskError } from '../../engine/errors.ts';
import { parseEdit } from '../../engine/session/edits/registry.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { LIMITS } from '../../engine/session/schema.ts';
import { writeFileAtomically } from '../../engine/store/atomic.ts';
import { writableSubfolder } from '../../engine/store/folders.ts';
import { parseJsonText } from '../../engine/store/json-text.ts';
import { readJsonText } from '../../engine/store/text-file.ts';

const NAME = 'automation.json';
const noteShape = z.object({ sampleRate: z.number(), edits: z.array(z.unknown()) });

/** With no edits, it removes the note. */
export function noteAutomation(folder: string, sampleRate: number, edits: readonly Edit[]): void {
  const path = join(writableSubfolder(folder, 'history'), NAME);
  if (edits.length > 0) writeFileAtomically(path, JSON.stringify({ sampleRate, edits }));
  else rmSync(path, { force: true });
}

/** Hands the passes that a crash cut off, if there are any, to `keep`. The note goes even if that fails. */
export function recoverAutomation(folder: string, sampleRate: number, keep: (edit: Edit) => void): void {
  const path = join(folder, 'history', NAME);
  if (!existsSync(path)) return;
  try {
    const note = noteShape.safeParse(parseJsonText(readJsonText(path, LIMITS.fileBytes))).data;
    if (note?.sampleRate !== sampleRate) throw new WavedeskError(`${path} does not fit the session.`);
    keep(parseEdit({ type: 'batch', label: 'Recover automation', edits: note.edits }));
  } finally {
    noteAutomation(folder, sampleRate, []);
  }
}
