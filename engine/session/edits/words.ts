// What the edits' labels share.
import { findParam } from '../params.ts';
import { findFader } from '../queries.ts';
import type { ParamRef, Session } from '../types.ts';

/** `clip`, or `3 clips`. */
export const count = (items: readonly unknown[], noun: string): string =>
  items.length === 1 ? noun : `${items.length} ${noun}s`;

export const nameOf = (session: Session, id: string): string => findFader(session, id)?.name ?? id;

/** Such as `Filter: Frequency of Bass`. */
export function paramLabel(session: Session, { strip, param }: ParamRef): string {
  const fader = findFader(session, strip);
  return `${(fader && findParam(session, fader, param)?.label) ?? param} of ${nameOf(session, strip)}`;
}
