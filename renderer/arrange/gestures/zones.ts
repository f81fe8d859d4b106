// What the pointer is over in the lanes, and what pressing there does.
import { clipEnd } from '../../../engine/session/clips.ts';
import { isAudioClip, type AnyClip } from '../../../engine/session/notes/placed.ts';
import { withGroupedClips } from '../../../engine/session/edit-groups.ts';
import type { Clip, Session } from '../../../engine/session/types.ts';
import type { MenuItem } from '../../commands/menu-items.ts';
import { preferences } from '../../state/preferences.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectStrip } from '../../state/strips.ts';
import { bendZoneAt } from '../bends/zones.ts';
import { HANDLE_SIZE, handlesOf, MIN_HANDLED_WIDTH, titleHeightIn } from '../clip-geometry.ts';
import { layout } from '../layout.svelte.ts';
import { rowAt, type Row, type RowOf } from '../rows.ts';
import { viewport } from '../viewport.svelte.ts';
import { addPoint, bendSegment, drawPoints, movePoint, pointAt } from './automation.ts';
import {
  changeGain,
  fadeClips,
  moveClips,
  slipClips,
  stretchClip,
  trimClips,
  type ClipGesture,
} from './clips.ts';
import type { Gesture, Pointer } from './gesture.ts';
import type { ZoneKind } from './hints.ts';
import { drawNoteClip } from './note-clips.ts';
import { drawPatch, showSpectrogram } from './patch.ts';
import { dragRange, placePlayhead, selectLaneRange, selectRange, selectWithMarquee } from './selecting.ts';
import { compTake } from './takes.ts';

export interface Zone {
  readonly kind: ZoneKind;
  readonly row?: Row;
  readonly clip?: AnyClip;
  start(): Gesture;
  /** In place of what a double click or a right click does on the clip. */
  doubleClick?(): unknown;
  readonly menu?: MenuItem[];
}

const EDGE_PIXELS = 6;

/** Where clips overlap, an edge wins over a body, and the later clip over the earlier. */
export function clipAt({ clips }: RowOf<'track'>, { x }: Pointer): AnyClip | undefined {
  const under = clips.filter((clip) => viewport.xOf(clip.start) - 1 < x && x < viewport.xOf(clipEnd(clip)));
  const isAtEdge = (clip: AnyClip): boolean =>
    Math.min(x - viewport.xOf(clip.start), viewport.xOf(clipEnd(clip)) - x) < EDGE_PIXELS;
  return under.findLast(isAtEdge) ?? under.at(-1);
}

function partOf(row: RowOf<'track'>, clip: Clip, { x, y, altKey }: Pointer): [ZoneKind, ClipGesture] {
  const [left, right] = [viewport.xOf(clip.start), viewport.xOf(clipEnd(clip))];
  const belowTitle = y - row.top - titleHeightIn(row.height);
  if (right - left >= MIN_HANDLED_WIDTH && belowTitle >= 0 && belowTitle <= HANDLE_SIZE + 3) {
    const handles = handlesOf(clip, (frame) => viewport.xOf(frame), viewport.width);
    if (Math.abs(x - handles.fadeIn) <= HANDLE_SIZE) return ['fadeIn', fadeClips('fadeIn')];
    if (Math.abs(x - handles.fadeOut) <= HANDLE_SIZE) return ['fadeOut', fadeClips('fadeOut')];
    if (Math.abs(x - handles.gain) <= HANDLE_SIZE + 2) return ['gain', changeGain];
  }
  const edge = Math.min(EDGE_PIXELS, (right - left) / 4);
  if (x - left < edge) return ['trimStart', trimClips('start')];
  if (right - x < edge) return altKey ? ['stretch', stretchClip] : ['trimEnd', trimClips('end')];
  return altKey ? ['slip', slipClips] : ['move', moveClips];
}

function partOfNotes(clip: AnyClip, { x, altKey }: Pointer): [ZoneKind, ClipGesture<AnyClip>] {
  const [left, right] = [viewport.xOf(clip.start), viewport.xOf(clipEnd(clip))];
  const edge = Math.min(EDGE_PIXELS, (right - left) / 4);
  if (x - left < edge) return ['trimStart', trimClips('start')];
  if (right - x < edge) return ['trimNotes', trimClips('end')];
  return ['notes', altKey ? slipClips : moveClips];
}

function clipZone<Kind extends AnyClip>(
  session: Session,
  row: RowOf<'track'>,
  clip: Kind,
  press: Pointer,
  [kind, gestureFor]: [ZoneKind, ClipGesture<Kind>],
): Zone {
  const start = (): Gesture => {
    const before = selection.clips;
    const isAdding = press.shiftKey || press.modKey;
    const grouped = withGroupedClips(session, [clip.id]);
    const others = isAdding ? before.filter((id) => !grouped.includes(id)) : [];
    if (!before.includes(clip.id)) selection.selectClips([...others, ...grouped]);
    selectStrip(row.fader.id);
    const click = (): void => {
      selection.selectClips(isAdding && before.includes(clip.id) ? others : [...others, ...grouped]);
      if (!isAdding) placePlayhead(session, press);
    };
    return { ...gestureFor(session, clip, press), click };
  };
  return { kind, row, clip, start };
}

function automationZone(session: Session, row: RowOf<'automation'>, press: Pointer): Zone {
  if (preferences.tool === 'range')
    return { kind: 'range', row, start: () => selectLaneRange(session, row, press) };
  if (preferences.tool === 'pencil')
    return { kind: 'pencil', row, start: () => drawPoints(session, row, press) };
  if (press.altKey) return { kind: 'bend', row, start: () => bendSegment(row, press) };
  const index = pointAt(row, press);
  if (index >= 0) return { kind: 'point', row, start: () => movePoint(session, row, index, press) };
  return { kind: 'line', row, start: () => addPoint(session, row, press) };
}

function rangeZone(session: Session, row: Row | undefined, press: Pointer): Zone {
  const { range, tracks } = selection;
  const isNear = (frame: number): boolean => Math.abs(viewport.xOf(frame) - press.x) < EDGE_PIXELS;
  if (range && row && tracks.includes(row.fader.id) && (isNear(range.start) || isNear(range.end))) {
    const anchor = isNear(range.end) ? range.start : range.end;
    return { kind: 'rangeEdge', row, start: () => dragRange(session, press, anchor, () => tracks) };
  }
  return { kind: 'range', row, start: () => selectRange(session, press) };
}

export function zoneAt(session: Session, press: Pointer): Zone {
  const row = rowAt(layout.rows, press.y);
  if (row?.kind === 'take') return { kind: 'take', row, start: () => compTake(session, row, press) };
  if (row?.kind === 'automation') return automationZone(session, row, press);
  if (preferences.tool === 'patch' && row?.kind === 'track') {
    if (row.fader.view !== 'spectrogram')
      return { kind: 'noSpectrogram', row, start: () => showSpectrogram(row) };
    return { kind: 'patch', row, start: () => drawPatch(session, row, press) };
  }
  if (preferences.tool === 'range') return rangeZone(session, row, press);
  const clip = row?.kind === 'track' && clipAt(row, press);
  if (row?.kind === 'track' && clip) {
    return isAudioClip(clip)
      ? (bendZoneAt(session, row, clip, press) ??
          clipZone(session, row, clip, press, partOf(row, clip, press)))
      : clipZone(session, row, clip, press, partOfNotes(clip, press));
  }
  const takesNotes = row?.kind === 'track' && row.fader.instrument !== null;
  if (takesNotes && preferences.tool === 'pencil')
    return { kind: 'drawClip', row, start: () => drawNoteClip(session, row, press) };
  return { kind: takesNotes ? 'noteGround' : 'ground', row, start: () => selectWithMarquee(session, press) };
}
