import { clamp } from '../../../engine/dsp/units.ts';
import type { Session } from '../../../engine/session/types.ts';
import { selection } from '../../state/selection.svelte.ts';
import { proposeDrop } from '../actions/folders.ts';
import { stripsEdit } from '../actions/strips.ts';
import { layout } from '../layout.svelte.ts';
import { MAX_TRACK_HEIGHT, MIN_LANE_HEIGHT, MIN_TRACK_HEIGHT, rowAt, type Row, type RowOf } from '../rows.ts';
import { editGesture, type Gesture, type Pointer } from './gesture.ts';

/** Drags a track or a folder to another place, which may be in a folder or out of one. */
export function reorderTrack(session: Session, { fader }: Row): Gesture {
  const { rows } = layout;
  const drop = proposeDrop(session, fader.id);
  const gesture = editGesture(({ y }) => {
    const row = rowAt(rows, Math.max(0, y));
    const isHeader = row?.kind === 'track' || row?.kind === 'fader';
    return drop(row?.fader.id, isHeader ? (y - row.top) / row.height : 1);
  });
  return { ...gesture, scrolls: 'y' };
}

export function resizeLane({ key, height }: RowOf<'automation'>, press: Pointer): Gesture {
  const setHeight = (pixels: number): undefined =>
    void layout.laneHeights.set(key, Math.round(clamp(pixels, MIN_LANE_HEIGHT, MAX_TRACK_HEIGHT)));
  return {
    move: ({ y }) => setHeight(height + y - press.y),
    cancel: () => setHeight(height),
    scrolls: 'none',
  };
}

/** A selected track takes the other selected ones with it. */
export function resizeTrack({ fader, height }: RowOf<'track'>, press: Pointer): Gesture {
  const tracks = selection.tracks.includes(fader.id) ? selection.tracks : [fader.id];
  const gesture = editGesture(({ y }) => {
    const wanted = (height + y - press.y) / layout.heightScale;
    const changes = { height: Math.round(clamp(wanted, MIN_TRACK_HEIGHT, MAX_TRACK_HEIGHT)) };
    return { edit: stripsEdit('Resize tracks', tracks, changes) };
  });
  return { ...gesture, scrolls: 'none' };
}
