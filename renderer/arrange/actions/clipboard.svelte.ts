import { pointsWithin } from '../../../engine/session/automation.ts';
import { clipEnd, cropClip } from '../../../engine/session/clips.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import { findParam } from '../../../engine/session/params.ts';
import type { AutomationLane, Clip, Session, Track } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
import { preferences } from '../../state/preferences.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { editAndSelectNew, idsOf, selectedArea } from './targets.ts';
import { insertTime, pushAutomation } from './time.ts';

interface Part {
  /** Counted from the excerpt's first track. */
  readonly trackOffset: number;
  readonly name: string;
  readonly clips: readonly Clip[];
  readonly lanes: readonly AutomationLane[];
}

/** A copy of the selection, whose positions count from its own start. */
export interface Excerpt {
  /** Its clips name their files from here, so it is of no use in another session. */
  readonly folder: string | undefined;
  readonly start: number;
  readonly frames: number;
  readonly firstTrack: number;
  /** A range replaces what it is pasted over, silence included. Clips are laid on top. */
  readonly isRange: boolean;
  /** A range through every track: a piece of the song, with its automation. */
  readonly isSlice: boolean;
  readonly parts: readonly Part[];
}

class Clipboard {
  #excerpt = $state.raw<Excerpt | null>(null);

  get excerpt(): Excerpt | null {
    return this.#excerpt?.folder === host.state.document?.folder ? this.#excerpt : null;
  }

  copy(session: Session): void {
    this.#excerpt = excerptOfSelection(session);
  }
}

export const clipboard = new Clipboard();

export function excerptOfSelection(session: Session): Excerpt | null {
  const area = selectedArea(session);
  if (!area) return null;
  const { start, end } = area;
  const isRange = selection.range !== null;
  const chosen = selection.clipSet;
  const tracks = [...session.tracks.entries()].filter(([, { id }]) => area.tracks.includes(id));
  const [[firstTrack]] = tracks;
  const isSlice = isRange && tracks.length === session.tracks.length;
  const hasAutomation = isSlice || preferences.automationFollowsClips.value;
  const parts = tracks.map(([index, track]): Part => {
    const clips = track.clips.flatMap((clip) =>
      isRange || chosen.has(clip.id) ? (cropClip(clip, area) ?? []) : [],
    );
    const lanes = hasAutomation ? track.automation.filter(({ points }) => points.length > 0) : [];
    return {
      trackOffset: index - firstTrack,
      name: track.name,
      clips: clips.map((clip) => ({ ...clip, start: clip.start - start })),
      lanes: lanes.map(({ param, points }) => ({
        param,
        points: pointsWithin(points, area).map((point) => ({ ...point, at: point.at - start })),
      })),
    };
  });
  return {
    folder: host.state.document?.folder,
    start,
    frames: end - start,
    firstTrack,
    isRange,
    isSlice,
    parts,
  };
}

/** Pushes the clips after `at` later, cutting through any that lies across it. */
function openGap(track: Track, at: number, frames: number): Edit[] {
  const later = idsOf(track.clips.filter(({ start }) => start >= at));
  const edits: Edit[] = [{ type: 'moveClips', clips: later, byFrames: frames }];
  for (const clip of track.clips.filter((other) => other.start < at && clipEnd(other) > at)) {
    const tail = { ...clip, ...cropClip(clip, { start: at, end: Infinity }), start: at + frames };
    edits.push(
      { type: 'setClips', clips: [clip.id], changes: { length: at - clip.start, fadeOut: 0 } },
      { type: 'addClips', track: track.id, clips: [tail] },
    );
  }
  return edits;
}

export interface Landing {
  readonly label: string;
  readonly at: number;
  readonly firstTrack: number;
  readonly pushesLater?: boolean;
}

/** Parts that fall below the last track get new tracks. What was pasted is then the selection. */
export async function paste(
  session: Session,
  excerpt: Excerpt,
  { label, at, firstTrack, pushesLater }: Landing,
): Promise<void> {
  const range = { start: at, end: at + excerpt.frames };
  const pushed = preferences.automationFollowsClips.value
    ? excerpt.parts.flatMap(({ trackOffset }) => session.tracks[firstTrack + trackOffset] ?? [])
    : [];
  const pushes = excerpt.isSlice
    ? insertTime(session, at, excerpt.frames)
    : pushAutomation(pushed, at, excerpt.frames);
  const edits = excerpt.parts.flatMap((part): Edit[] => {
    const track: Track | undefined = session.tracks[firstTrack + part.trackOffset];
    const clips = part.clips.map((clip) => ({ ...clip, start: clip.start + at, crossfade: true }));
    if (!track) return [{ type: 'addTrack', name: part.name, clips }];
    const clearing: Edit[] = excerpt.isRange ? [{ type: 'removeRange', tracks: [track.id], ...range }] : [];
    const automation = part.lanes
      .filter(({ param }) => findParam(session, track, param))
      .map(({ param, points }): Edit => {
        const moved = points.map((point) => ({ ...point, at: point.at + at }));
        return { type: 'setAutomation', strip: track.id, param, points: moved, range };
      });
    const room = pushesLater ? openGap(track, at, excerpt.frames) : clearing;
    return [...room, { type: 'addClips', track: track.id, clips }, ...automation];
  });
  if (pushesLater) edits.unshift(...pushes);
  if (!(await editAndSelectNew(session, { type: 'batch', label, edits })) || !excerpt.isRange) return;
  const tracks = excerpt.parts.flatMap(
    ({ trackOffset }) => host.session?.tracks[firstTrack + trackOffset]?.id ?? [],
  );
  selection.selectRange(range, tracks);
}
