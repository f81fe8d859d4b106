// What a step of the history touched, in words.
import { clipName } from './clips.ts';
import { areEqual } from './diff.ts';
import { noteClipName } from './notes/clips.ts';
import type { Session } from './types.ts';

const MAX_NAMES = 3;

function listed(names: readonly string[], plural: string): string {
  return names.length > MAX_NAMES ? `${names.length} ${plural}` : names.join(', ');
}

/** The items that are new, gone or different. */
function changedAmong<Item extends { id: string }>(before: readonly Item[], after: readonly Item[]): Item[] {
  if (before === after) return [];
  const earlier = new Map(before.map((item) => [item.id, item]));
  const later = new Set(after.map(({ id }) => id));
  return [
    ...after.filter((item) => !areEqual(item, earlier.get(item.id))),
    ...before.filter(({ id }) => !later.has(id)),
  ];
}

/** A step's label with the clips and tracks, or else the markers, that it changed: `Move clip · Chorus on Vocals`. */
export function withTouched(label: string, before: Session, after: Session): string {
  if (before.sampleRate !== after.sampleRate) return label;
  const earlier = new Map(before.tracks.map((track) => [track.id, track]));
  const changes = after.tracks.flatMap((track) => {
    const old = earlier.get(track.id) ?? track;
    const clips = [
      ...changedAmong(old.clips, track.clips).map(clipName),
      ...changedAmong(old.noteClips, track.noteClips).map(noteClipName),
    ];
    return clips.length > 0 ? [{ track: track.name, clips }] : [];
  });
  if (changes.length === 0) {
    const markers = changedAmong(before.markers, after.markers)
      .map(({ name }) => name)
      .filter(Boolean);
    return markers.length > 0 ? `${label} · ${listed(markers, 'markers')}` : label;
  }
  const tracks = listed(
    changes.map(({ track }) => track),
    'tracks',
  );
  if (label.endsWith(` ${tracks}`)) return label;
  const [clip, ...others] = new Set(changes.flatMap(({ clips }) => clips));
  return `${label} · ${others.length === 0 && clip !== tracks ? `${clip} on ${tracks}` : tracks}`;
}
