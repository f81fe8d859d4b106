import { keyNamesOf } from '../../engine/instruments/key-names.ts';
import { playedNotes, type PlayedNote } from '../../engine/session/notes/played.ts';
import type { NoteClip } from '../../engine/session/notes/types.ts';
import { colorOf } from '../../engine/session/queries.ts';
import type { Roll } from './roll.svelte.ts';

export interface Ghosts {
  readonly color: string;
  /** In the beats of the song. */
  readonly notes: readonly PlayedNote[];
}

const known = new WeakMap<NoteClip, readonly PlayedNote[]>();

/** What the other clips in view play. Drums say nothing of harmony, so kits and pitched tracks see only their own kind. */
export function ghostsOf({ session, clip: own, isKit, view, grid }: Roll): Ghosts[] {
  const [start, end] = [view.startBeat + grid.shift, view.endBeat + grid.shift];
  return session.tracks.flatMap((track) => {
    if (!track.instrument || track.mute || keyNamesOf(track.instrument).size > 0 !== isKit) return [];
    const color = colorOf(session, track);
    return track.noteClips
      .filter((clip) => clip.id !== own.id && clip.beat < end && clip.beat + clip.beats > start)
      .map((clip) => {
        const notes = known.get(clip) ?? playedNotes([clip]);
        known.set(clip, notes);
        return { color, notes };
      });
  });
}
