// Whatever is saved must open, so no state is accepted whose file would be over the limit.
import { WavedeskError } from '../errors.ts';
import { isContainer } from '../session/diff.ts';
import { LIMITS } from '../session/schema.ts';
import { serialiseSession, sessionToJson } from '../session/serialise.ts';
import type { Session } from '../session/types.ts';

const LONGEST_NUMBER_BYTES = 25;
const LONGEST_ESCAPE_BYTES = 6;
/** Quotes, a colon and a comma. */
const PUNCTUATION_BYTES = 4;

const boundsOfLists = new WeakMap<object, number>();

/** At least the length of its JSON. Lists are remembered, so an edit pays only for those that it changes. */
function boundOf(value: unknown): number {
  if (typeof value === 'string') return LONGEST_ESCAPE_BYTES * value.length + PUNCTUATION_BYTES;
  if (!isContainer(value)) return LONGEST_NUMBER_BYTES;
  if (Array.isArray(value)) {
    const bound =
      boundsOfLists.get(value) ?? value.reduce((sum: number, item) => sum + boundOf(item), PUNCTUATION_BYTES);
    boundsOfLists.set(value, bound);
    return bound;
  }
  let bound = PUNCTUATION_BYTES;
  for (const name in value) bound += name.length + PUNCTUATION_BYTES + boundOf(value[name]);
  return bound;
}

function unindentedText(session: Session, maxBytes: number): string {
  const text = `${JSON.stringify(sessionToJson(session))}\n`;
  if (Buffer.byteLength(text) <= maxBytes) return text;
  throw new WavedeskError(
    `A session's file can hold at most ${maxBytes / 2 ** 20} MiB. Remove some automation points or clips first.`,
  );
}

export function refuseOversized(session: Session, maxBytes: number = LIMITS.fileBytes): void {
  // Half the limit leaves room for the names of tags, which alone may need escapes.
  if (boundOf(session) > maxBytes / 2) unindentedText(session, maxBytes);
}

/** The text of a session's file. It is indented unless that would take it over the limit. */
export function sessionText(session: Session, maxBytes: number = LIMITS.fileBytes): string {
  try {
    const text = serialiseSession(session);
    if (Buffer.byteLength(text) <= maxBytes) return text;
  } catch (error) {
    // It is longer than any string can be.
    if (!(error instanceof RangeError)) throw error;
  }
  return unindentedText(session, maxBytes);
}
