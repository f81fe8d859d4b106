// What the pointer and the commands do with note clips.
import type { Edit } from '../../engine/session/edits/types.ts';
import { noteClipName } from '../../engine/session/notes/clips.ts';
import { tidy } from '../../engine/session/notes/parts.ts';
import { ownBeatAt } from '../../engine/session/notes/played.ts';
import { findNoteClips, isNoteClip, type AnyClip } from '../../engine/session/notes/placed.ts';
import type { BeatRange, NoteClip } from '../../engine/session/notes/types.ts';
import type { Session, Track } from '../../engine/session/types.ts';
import { tempoMapOf } from '../../engine/tempo/tempo-map.ts';
import { editAndSelectNew, together } from '../arrange/actions/targets.ts';
import { askText } from '../dialogs/dialogs.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { selection } from '../state/selection.svelte.ts';
import { selectStrip } from '../state/strips.ts';

export const selectedNoteClips = (session: Session): NoteClip[] =>
  findNoteClips(session, selection.clips).map(({ clip }) => clip);

export const noteClipsAmong = (clips: readonly AnyClip[]): NoteClip[] =>
  clips.filter(isNoteClip).map(({ noteClip }) => noteClip);

/** The bar around a frame, as far as no clip is in it. */
export function freeBarAt(session: Session, { noteClips }: Track, frame: number): BeatRange {
  const map = tempoMapOf(session);
  const beat = map.beatNear(frame);
  const bar = map.barAt(beat);
  const ends = noteClips.map((clip) => clip.beat + clip.beats).filter((end) => end <= beat);
  const next = noteClips.find((clip) => clip.beat > beat);
  return {
    start: ends.reduce((latest, end) => Math.max(latest, end), map.beatOfBar(bar)),
    end: Math.min(map.beatOfBar(bar + 1), next?.beat ?? Infinity),
  };
}

export function newClipEdit(track: Track, { start, end }: BeatRange): Edit {
  return { type: 'addNoteClips', track: track.id, clips: [{ beat: tidy(start), beats: tidy(end - start) }] };
}

/** The new clip is then the selection. */
export function addNoteClip(session: Session, track: Track, range: BeatRange): Promise<boolean> {
  selectStrip(track.id);
  return editAndSelectNew(session, newClipEdit(track, range));
}

/** Looping doubles a clip, so that the loop can be seen. Stopping leaves its first turn. */
export function loopEdit(clip: NoteClip, isLooped: boolean): Edit {
  const start = ownBeatAt(clip, 0);
  const looping = clip.loop ? {} : { loop: { start, end: tidy(start + clip.beats) }, beats: 2 * clip.beats };
  const firstTurn = Math.min(clip.beats, tidy((clip.loop?.end ?? Infinity) - start));
  const changes = isLooped ? looping : { loop: null, offset: start, beats: firstTurn };
  return { type: 'setNoteClip', clip: clip.id, changes };
}

export function transposeEdit({ id, notes }: NoteClip, byKeys: number): Edit {
  return { type: 'moveNotes', clip: id, notes: notes.map((note) => note.id), byKeys };
}

export async function renameNoteClips(clips: readonly NoteClip[]): Promise<void> {
  const name = await askText({
    title: 'Rename clip',
    label: 'Name',
    value: noteClipName(clips[0]),
    action: 'Rename',
  });
  if (name === null) return;
  const edits = clips.map(({ id }): Edit => ({ type: 'setNoteClip', clip: id, changes: { name } }));
  await host.edit(together('Rename clips', edits));
}
