import { createHash } from 'node:crypto';
import { WavedeskError } from '../errors.ts';
import { parseSession } from '../session/parse.ts';
import { LIMITS } from '../session/schema.ts';
import type { Session } from '../session/types.ts';
import { parseJsonText, readJsonText } from './text-file.ts';

export const digestOf = (text: string): string =>
  createHash('sha256').update(text).digest('hex').slice(0, 16);

export const readSessionText = (path: string): string => readJsonText(path, LIMITS.fileBytes);

/** A mistake is reported with the file's path in front. */
export function parseSessionText(text: string, path: string): Session {
  try {
    return parseSession(parseJsonText(text));
  } catch (error) {
    if (error instanceof WavedeskError) throw new WavedeskError(`${path}: ${error.message}`);
    throw error;
  }
}
