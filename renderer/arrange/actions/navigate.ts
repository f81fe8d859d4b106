import { clamp } from '../../../engine/dsp/units.ts';
import { clipEnd } from '../../../engine/session/clips.ts';
import { withGroupedClips } from '../../../engine/session/edit-groups.ts';
import { allClipsOf, findAllClips, type AnyClip } from '../../../engine/session/notes/placed.ts';
import type { Session, Track } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { stepAlong } from '../grid.ts';
import { layout } from '../layout.svelte.ts';
import { MAX_TRACK_HEIGHT, MIN_TRACK_HEIGHT } from '../rows.ts';
import { viewport } from '../viewport.svelte.ts';
import { goToStrip } from './strips.ts';

export type Direction = -1 | 1;

const EMPTY_VIEW_SECONDS = 60;

export function goToFrame(frame: number): void {
  playhead.locate(frame);
  viewport.revealFrame(frame);
}

/** How far it is from a frame to the next line of the grid. */
export function gridStep(from: number, direction: Direction): number {
  return viewport.grid ? stepAlong(viewport.grid, from, direction) - from : 0;
}

/** Goes to the nearest of `frames` in one direction, if there is one. */
export function goToNearest(frames: readonly number[], direction: Direction): void {
  const ahead = frames.filter((frame) => (frame - playhead.frame) * direction > 0);
  if (ahead.length > 0)
    goToFrame(ahead.reduce((best, frame) => ((frame - best) * direction < 0 ? frame : best)));
}

export function fitSession(session: Session): void {
  viewport.fit({ start: 0, end: layout.endFrame || EMPTY_VIEW_SECONDS * session.sampleRate });
}

/** Zooms the tracks to fill the window, as far as leaves their average height within limits. */
export function fitTracks(
  { tracks }: Session,
  minHeight = MIN_TRACK_HEIGHT,
  maxHeight = MAX_TRACK_HEIGHT,
): void {
  if (tracks.length === 0) return;
  const shown = layout.rows.reduce((sum, { kind, height }) => (kind === 'track' ? sum + height : sum), 0);
  const room = viewport.height - (viewport.contentHeight - shown);
  const average = tracks.reduce((sum, { height }) => sum + height, 0) / tracks.length;
  layout.heightScale = clamp(Math.floor(room / tracks.length), minHeight, maxHeight) / average;
}

export function zoomAtPlayhead(factor: number): void {
  const x = viewport.xOf(playhead.frame);
  viewport.zoom(factor, x >= 0 && x <= viewport.width ? x : viewport.width / 2);
}

export function goToClip(track: Track, clip: AnyClip, isAdding = false): void {
  const grouped = host.session ? withGroupedClips(host.session, [clip.id]) : [];
  selection.selectClips([
    ...(isAdding ? selection.clips.filter((id) => !grouped.includes(id)) : []),
    ...grouped,
  ]);
  goToStrip(track.id);
  if (!viewport.shows({ start: clip.start, end: clipEnd(clip) })) viewport.revealFrame(clip.start);
}

/** Along the selected track, from the clip that was selected last, or else from the playhead. */
export function goToNeighbourClip(session: Session, direction: Direction, isAdding = false): void {
  const [current] = findAllClips(session, selection.clips.slice(-1));
  const track = current?.track ?? session.tracks.find(({ id }) => id === selection.strip);
  if (!track) return;
  const clips = allClipsOf(session, track);
  const fromPlayhead =
    direction > 0
      ? clips.find((clip) => clipEnd(clip) > playhead.frame)
      : clips.findLast((clip) => clip.start < playhead.frame);
  const clip = current
    ? clips[clips.findIndex(({ id }) => id === current.clip.id) + direction]
    : fromPlayhead;
  if (clip) goToClip(track, clip, isAdding);
}

/** To the clip that starts closest in time, on the next track that has any. */
export function goToClipAcross(
  session: Session,
  from: AnyClip,
  trackIndex: number,
  direction: Direction,
  isAdding: boolean,
): void {
  const tracks =
    direction > 0 ? session.tracks.slice(trackIndex + 1) : session.tracks.slice(0, trackIndex).reverse();
  const track = tracks.find((other) => allClipsOf(session, other).length > 0);
  const distance = ({ start }: AnyClip): number => Math.abs(start - from.start);
  if (track)
    goToClip(
      track,
      allClipsOf(session, track).reduce((best, clip) => (distance(clip) < distance(best) ? clip : best)),
      isAdding,
    );
}
