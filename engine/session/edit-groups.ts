// Tracks with the same `editGroup`, such as the microphones of a drum kit, are edited as one.
import { clipEnd } from './clips.ts';
import { findClips } from './queries.ts';
import type { Clip, Session, Track } from './types.ts';

/** The other tracks of a track's group. */
export function matesOf(session: Session, { id, editGroup }: Track): Track[] {
  return editGroup === null
    ? []
    : session.tracks.filter((other) => other.editGroup === editGroup && other.id !== id);
}

/** These tracks and the others of their groups, in the session's order. */
export function withGroupedTracks(session: Session, ids: readonly string[]): Track[] {
  const groups = new Set(
    session.tracks.flatMap(({ id, editGroup }) => (editGroup !== null && ids.includes(id) ? editGroup : [])),
  );
  return session.tracks.filter(
    ({ id, editGroup }) => ids.includes(id) || (editGroup !== null && groups.has(editGroup)),
  );
}

/** Most of the shorter lies beside the other, which the end of a crossfade does not. */
function areSimultaneous(first: Clip, second: Clip): boolean {
  const shared = Math.min(clipEnd(first), clipEnd(second)) - Math.max(first.start, second.start);
  return shared > Math.min(first.length, second.length) / 2;
}

/** The clips that sound with these on the other tracks of their groups, and then these themselves. */
export function withGroupedClips(session: Session, ids: readonly string[]): string[] {
  const chosen = new Set(ids);
  const mates = findClips(session, ids).flatMap(({ track, clip }) =>
    matesOf(session, track).flatMap(({ clips }) =>
      clips.filter((other) => !chosen.has(other.id) && areSimultaneous(clip, other)),
    ),
  );
  return [...new Set(mates.map(({ id }) => id)), ...ids];
}
