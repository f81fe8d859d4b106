import { areInStep, clipEnd, cropClip } from '../../engine/session/clips.ts';
import { matesOf } from '../../engine/session/edit-groups.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { takeLanes } from '../../engine/session/timed/clips.ts';
import type { Clip, FrameRange, Session, Track } from '../../engine/session/types.ts';

/** The parts of a lane that its track plays. */
export function piecesInUse(track: Track, lane: readonly Clip[]): Clip[] {
  return lane.flatMap((take) =>
    track.clips
      .filter((clip) => areInStep(take, clip))
      .flatMap((clip) => cropClip(take, { start: clip.start, end: clipEnd(clip) }) ?? []),
  );
}

/** Puts what a lane holds in a range on its track, and by default all of it. Null if it holds nothing there. */
export function compEdit(
  track: Track,
  lane: readonly Clip[],
  range: FrameRange = { start: 0, end: Infinity },
): Edit | null {
  const edits = lane.flatMap((take): Edit[] => {
    const piece = cropClip(take, range);
    return piece
      ? [{ type: 'compTake', track: track.id, take: take.id, start: piece.start, end: clipEnd(piece) }]
      : [];
  });
  return edits.length > 0 ? { type: 'batch', label: `Comp ${track.name}`, edits } : null;
}

/** The same on the whole edit group, from the lanes that were recorded along with this one. */
export function groupCompEdit(
  session: Session,
  { fader, takes }: { fader: Track; takes: readonly Clip[] },
  range?: FrameRange,
): Edit | null {
  // Passes are counted from the latest, since a track may have had older ones before it joined the others.
  const age = takeLanes(fader.takes)
    .reverse()
    .findIndex(([first]) => first.id === takes[0].id);
  const edits = [fader, ...matesOf(session, fader)].flatMap(
    (track) => compEdit(track, takeLanes(track.takes).at(-1 - age) ?? [], range) ?? [],
  );
  return edits.length > 1 ? { type: 'batch', label: `Comp ${fader.editGroup}`, edits } : (edits[0] ?? null);
}

/** The lane after the one that a track plays in a range, or before it, among those that have audio there. */
export function neighbourLane(track: Track, range: FrameRange, direction: -1 | 1): Clip[] | undefined {
  const middle = (range.start + range.end) / 2;
  const covers = (clip: Clip): boolean => clip.start <= middle && middle < clipEnd(clip);
  const lanes = takeLanes(track.takes).filter((lane) => lane.some(covers));
  const playing = track.clips.findLast(covers);
  const index = lanes.findIndex((lane) => lane.some((take) => playing && areInStep(take, playing)));
  return lanes.at(index < 0 ? Math.min(0, direction) : (index + direction) % lanes.length);
}
