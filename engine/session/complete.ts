// A journal holds parts of a session as the version that wrote it held them. What has been added since is missing.
import { WavedeskError } from '../errors.ts';
import { isContainer } from './diff.ts';
import { parseSession } from './parse.ts';
import { sessionToJson } from './serialise.ts';
import type { Session } from './types.ts';

/** `whole`, but made of the parts of `partial` that lack nothing. Throws if the two disagree. */
function filledIn(partial: unknown, whole: unknown): unknown {
  if (partial === undefined || partial === whole) return whole;
  const areAlike =
    isContainer(partial) &&
    isContainer(whole) &&
    Array.isArray(partial) === Array.isArray(whole) &&
    Object.keys(partial).every((key) => partial[key] === undefined || Object.hasOwn(whole, key));
  if (!areAlike) throw new WavedeskError('This is not a state that an edit can make.');
  const parts = Object.entries(whole).map(([key, part]) => [key, filledIn(partial[key], part)] as const);
  if (parts.every(([key, part]) => part === partial[key])) return partial;
  return Array.isArray(whole) ? parts.map(([, part]) => part) : Object.fromEntries(parts);
}

/**
 * Checks a state that patches have made as strictly as a session file, and gives each missing field the value that
 * it would get in such a file. Null if the state is not sound.
 */
export function completeSession(replayed: Session): Session | null {
  try {
    return filledIn(replayed, parseSession(sessionToJson(replayed))) as Session;
  } catch {
    return null;
  }
}
