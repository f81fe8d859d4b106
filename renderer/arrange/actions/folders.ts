// Where tracks and folders go when they are dragged or stepped, in the timeline and in the mixer alike.
import type { Edit } from '../../../engine/session/edits/types.ts';
import { outlineOf, shownOutlineOf, type OutlineEntry } from '../../../engine/session/folders.ts';
import type { Fader, Session } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import type { Proposal } from '../gestures/gesture.ts';
import type { Direction } from './navigate.ts';
import { idsOf } from './targets.ts';

type Side = 'before' | 'into' | 'after';

/** This much of a folder's own row, at its edge, counts as beside it and not in it. */
const EDGE = 0.25;

export const entryOf = (session: Session, id: string | null): OutlineEntry | undefined =>
  outlineOf(session).find(({ fader }) => fader.id === id);

/** The selected folder, or the one around the selected track. */
export function selectedFolder(session: Session): Fader | undefined {
  const entry = entryOf(session, selection.strip);
  return entry?.isFolder ? entry.fader : entry?.folders[0];
}

/** Commands must not reach clips that can no longer be seen. */
export function fold(session: Session, folders: readonly string[], folded: boolean): Promise<boolean> {
  const hidden = outlineOf(session).filter((entry) => entry.folders.some(({ id }) => folders.includes(id)));
  const outermost = hidden.find(({ fader }) => fader.id === selection.strip)?.folders;
  if (folded) {
    const clips = new Set(
      hidden.flatMap(({ tracks }) => tracks.flatMap((track) => idsOf([...track.clips, ...track.noteClips]))),
    );
    selection.clips = selection.clips.filter((id) => !clips.has(id));
    if (outermost && !selection.range) {
      selection.tracks = [];
      selection.strip = outermost.findLast(({ id }) => folders.includes(id))?.id ?? null;
    }
  }
  return host.edit({ type: 'foldFolders', folders: [...folders], folded });
}

function placing(session: Session, strips: readonly string[], target: OutlineEntry, side: Side): Edit {
  const { fader, tracks } = target;
  const folder = side === 'into' ? fader.id : fader.folder;
  const isLast = side === 'after' || (side === 'into' && fader.folded);
  const next = isLast ? session.tracks[session.tracks.indexOf(tracks[tracks.length - 1]) + 1] : tracks[0];
  return { type: 'placeStrips', strips: [...strips], folder, before: next?.id ?? null };
}

/**
 * What dropping `dragged` does, `along` the way from 0 to 1 through the row or the strip of `over`. Over nothing, or over
 * a plain bus, it goes after every track. A selected track takes the other selected ones with it.
 */
export function proposeDrop(
  session: Session,
  dragged: string,
): (over: string | undefined, along: number) => Proposal {
  const outline = outlineOf(session);
  const strips = selection.tracks.includes(dragged) ? [...selection.tracks] : [dragged];
  const own = outline.findIndex(({ fader }) => fader.id === dragged);
  const { folder: home } = outline[own].fader;
  return (over, along) => {
    const index = outline.findIndex(({ fader, tracks }) => fader.id === over && tracks.length > 0);
    if (index < 0) {
      const isInPlace = home === null && outline[own].tracks.at(-1) === session.tracks.at(-1);
      return { edit: isInPlace ? null : { type: 'placeStrips', strips, folder: null, before: null } };
    }
    const target = outline[index];
    const { fader, folders, isFolder } = target;
    if ([fader, ...folders].some(({ id }) => strips.includes(id))) return { edit: null };
    let side: Side = (fader.folder === home ? index < own : along < 0.5) ? 'before' : 'after';
    if (isFolder) side = along < EDGE ? 'before' : fader.folded && along > 1 - EDGE ? 'after' : 'into';
    const holder = side === 'into' ? fader : folders.at(0);
    const text = holder ? `In ${holder.name}` : home === null ? undefined : 'In no folder';
    return { edit: placing(session, strips, target, side), text };
  };
}

/** One step for a track or a folder: past a neighbour, into an open folder, or out of its own. */
export function stepEdit(session: Session, moved: OutlineEntry, direction: Direction): Edit | null {
  const { id, folder: home } = moved.fader;
  const shown = shownOutlineOf(session).filter(
    ({ folders, tracks }) => tracks.length > 0 && !folders.some((folder) => folder.id === id),
  );
  const siblings = shown.filter(({ fader }) => fader.folder === home);
  const neighbour = siblings[siblings.findIndex(({ fader }) => fader.id === id) + direction] as
    OutlineEntry | undefined;
  const target = neighbour ?? shown.find(({ fader }) => fader.id === home);
  if (target === undefined) return null;
  if (!neighbour?.isFolder || neighbour.fader.folded)
    return placing(session, [id], target, direction < 0 ? 'before' : 'after');
  const before = direction < 0 ? undefined : neighbour.tracks[0].id;
  return { type: 'placeStrips', strips: [id], folder: neighbour.fader.id, before };
}
