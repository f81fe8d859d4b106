// Tracks with the same `editGroup`, such as the microphones of a drum kit, are edited as one.
import { clipEnd } from './clips.ts';
import { allClipsOf, findAllClips, type AnyClip } from './notes/placed.ts';
import type { Session, Track } from './types.ts';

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
function areSimultaneous(first: AnyClip, second: AnyClip): boolean {
  const shared = Math.min(clipEnd(first), clipEnd(second)) - Math.max(first.start, second.start);
  return shared > Math.min(first.length, second.length) / 2;
}

/** For each of these clips, those that sound with it on the other tracks of its group. */
export function simultaneousClips(session: Session, ids: Iterable<string>): Map<string, AnyClip[]> {
  /** For each track, the latest end among its clips up to each, which lets a search stop early. */
  const reaches = new Map<Track, number[]>();
  const beside = (clip: AnyClip, track: Track): AnyClip[] => {
    const clips = allClipsOf(session, track);
    let latest = 0;
    const reach = reaches.get(track) ?? clips.map((other) => (latest = Math.max(latest, clipEnd(other))));
    reaches.set(track, reach);
    let [first, high] = [0, reach.length];
    while (first < high) {
      const middle = (first + high) >> 1;
      if (reach[middle] > clip.start) high = middle;
      else first = middle + 1;
    }
    let end = first;
    while (end < reach.length && clips[end].start < clipEnd(clip)) end++;
    return clips.slice(first, end).filter((other) => areSimultaneous(clip, other));
  };
  const mates = new Map<Track, Track[]>();
  return new Map(
    findAllClips(session, ids).map(({ track, clip }) => {
      const others = mates.get(track) ?? matesOf(session, track);
      mates.set(track, others);
      return [clip.id, others.flatMap((other) => beside(clip, other))];
    }),
  );
}

/** The clips that sound with these on the other tracks of their groups, and then these themselves. */
export function withGroupedClips(session: Session, ids: readonly string[]): string[] {
  const chosen = new Set(ids);
  const mates = [...simultaneousClips(session, ids).values()].flat().filter(({ id }) => !chosen.has(id));
  return [...new Set(mates.map(({ id }) => id)), ...ids];
}
