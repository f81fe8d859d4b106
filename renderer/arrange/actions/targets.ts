// What a command acts on, and how the selection follows its result.
import { clipEnd } from '../../../engine/session/clips.ts';
import { findAllClips, type AnyClip } from '../../../engine/session/notes/placed.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import { findClips } from '../../../engine/session/queries.ts';
import type { Clip, FrameRange, Session } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';

export const hasClips = (): boolean => selection.clips.length > 0;
export const hasSelection = (): boolean => hasClips() || selection.range !== null;
export const idsOf = (items: readonly { id: string }[]): string[] => items.map(({ id }) => id);

/** Those of audio and of notes. */
export function allSelectedClips(session: Session): AnyClip[] {
  return findAllClips(session, selection.clips).map(({ clip }) => clip);
}

/** Those of audio. */
export function selectedClips(session: Session): Clip[] {
  return findClips(session, selection.clips).map(({ clip }) => clip);
}

/** The selected range, or the time and the tracks that the selected clips take up. */
export function selectedArea(session: Session): (FrameRange & { tracks: string[] }) | null {
  if (selection.range) return { ...selection.range, tracks: [...selection.tracks] };
  const placed = findAllClips(session, selection.clips);
  if (placed.length === 0) return null;
  return {
    start: placed.reduce((frame, { clip }) => Math.min(frame, clip.start), Infinity),
    end: placed.reduce((frame, { clip }) => Math.max(frame, clipEnd(clip)), 0),
    tracks: [...new Set(placed.map(({ track }) => track.id))],
  };
}

export function selectedSpan(session: Session): FrameRange | null {
  const area = selectedArea(session);
  return area && { start: area.start, end: area.end };
}

/** A lone edit keeps its own name in the history. */
export function together(label: string, edits: readonly Edit[]): Edit {
  return edits.length === 1 ? edits[0] : { type: 'batch', label, edits: [...edits] };
}

const clipIdsOf = (session: Session): string[] =>
  session.tracks.flatMap(({ clips, noteClips }) => idsOf([...clips, ...noteClips]));

/** Selects the clips that an edit of `before` makes, if it makes any. */
export async function editAndSelectNew(before: Session, edit: Edit): Promise<boolean> {
  if (!(await host.edit(edit)) || !host.session) return false;
  const known = new Set(clipIdsOf(before));
  const added = clipIdsOf(host.session).filter((id) => !known.has(id));
  if (added.length > 0) selection.selectClips(added);
  return true;
}
