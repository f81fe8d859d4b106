import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { WavedeskError } from '../errors.ts';
import { parseSession } from '../session/parse.ts';
import { LIMITS } from '../session/schema.ts';
import type { Session } from '../session/types.ts';
import { parseJsonText, positionOfField } from './json-text.ts';
import { readJsonText } from './text-file.ts';

export const digestOf = (text: string | Uint8Array): string =>
  createHash('sha256').update(text).digest('hex').slice(0, 16);

export const readSessionText = (path: string): string => readJsonText(path, LIMITS.fileBytes);

export interface SavedSession {
  readonly digest: string;
  readonly session: Session;
}

/** Reads a session file, or gives null if there is none. An `earlier` reading is kept if the text is the same. */
export function readSavedSession(path: string, earlier: SavedSession | null = null): SavedSession | null {
  if (!existsSync(path)) return null;
  const text = readSessionText(path);
  const digest = digestOf(text);
  return digest === earlier?.digest ? earlier : { digest, session: parseSessionText(text, path) };
}

/** A mistake is reported with the file's path in front. */
export function parseSessionText(text: string, path: string): Session {
  try {
    return parseSession(parseJsonText(text));
  } catch (error) {
    if (!(error instanceof WavedeskError)) throw error;
    const position = positionOfField(text, error.message);
    throw new WavedeskError(`${path}: ${error.message}${position ? ` See ${position}.` : ''}`);
  }
}
