import { areInStep, clipEnd } from '../../engine/session/clips.ts';
import {
  allClipsOf,
  inFrames,
  isAudioClip,
  isNoteClip,
  type AnyClip,
} from '../../engine/session/notes/placed.ts';
import { matesOf } from '../../engine/session/edit-groups.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { takeLanes } from '../../engine/session/timed/clips.ts';
import { noteTakeLanes } from '../../engine/session/timed/note-clips.ts';
import type { FrameRange, Session, Track } from '../../engine/session/types.ts';
import type { Timing } from '../../engine/tempo/tempo-map.ts';

/** A track's take lanes, of audio and then of notes. */
export function lanesOf(timing: Timing, { takes, noteTakes }: Track): AnyClip[][] {
  const ofNotes = noteTakeLanes(noteTakes).map((lane) => lane.map((take) => inFrames(timing, take)));
  return [...takeLanes(takes), ...ofNotes];
}

/** Whether a clip is a piece of a take, in its place. Notes keep the name of their take. */
function isPieceOf(take: AnyClip, clip: AnyClip): boolean {
  if (isAudioClip(take) && isAudioClip(clip)) return areInStep(take, clip);
  return isNoteClip(take) && isNoteClip(clip) && take.noteClip.name === clip.noteClip.name;
}

function sharedRange(clip: AnyClip, range: FrameRange): FrameRange | null {
  const [start, end] = [Math.max(clip.start, range.start), Math.min(clipEnd(clip), range.end)];
  return end > start ? { start, end } : null;
}

/** Where a track plays a take. */
export function rangesInUse(timing: Timing, track: Track, take: AnyClip): FrameRange[] {
  return allClipsOf(timing, track)
    .filter((clip) => isPieceOf(take, clip))
    .flatMap((clip) => sharedRange(take, { start: clip.start, end: clipEnd(clip) }) ?? []);
}

/** Puts what a lane holds in a range on its track, and by default all of it. Null if it holds nothing there. */
export function compEdit(
  track: Track,
  lane: readonly AnyClip[],
  range: FrameRange = { start: 0, end: Infinity },
): Edit | null {
  const edits = lane.flatMap((take): Edit[] => {
    const piece = sharedRange(take, range);
    return piece ? [{ type: 'compTake', track: track.id, take: take.id, ...piece }] : [];
  });
  return edits.length > 0 ? { type: 'batch', label: `Comp ${track.name}`, edits } : null;
}

/** The same on the whole edit group, from the lanes that were recorded along with this one. */
export function groupCompEdit(
  session: Session,
  { fader, takes }: { fader: Track; takes: readonly AnyClip[] },
  range?: FrameRange,
): Edit | null {
  // Passes are counted from the latest, since a track may have had older ones before it joined the others.
  const age = lanesOf(session, fader)
    .reverse()
    .findIndex(([first]) => first.id === takes[0].id);
  const edits = [fader, ...matesOf(session, fader)].flatMap(
    (track) => compEdit(track, lanesOf(session, track).at(-1 - age) ?? [], range) ?? [],
  );
  return edits.length > 1 ? { type: 'batch', label: `Comp ${fader.editGroup}`, edits } : (edits[0] ?? null);
}

/** The lane after the one that a track plays in a range, or before it, among those that have audio there. */
export function neighbourLane(
  timing: Timing,
  track: Track,
  range: FrameRange,
  direction: -1 | 1,
): AnyClip[] | undefined {
  const middle = (range.start + range.end) / 2;
  const covers = (clip: AnyClip): boolean => clip.start <= middle && middle < clipEnd(clip);
  const lanes = lanesOf(timing, track).filter((lane) => lane.some(covers));
  const playing = allClipsOf(timing, track).findLast(covers);
  const index = lanes.findIndex((lane) => lane.some((take) => playing && isPieceOf(take, playing)));
  return lanes.at(index < 0 ? Math.min(0, direction) : (index + direction) % lanes.length);
}
