import { clipEnd } from '../../../engine/session/clips.ts';
import { withGroupedClips } from '../../../engine/session/edit-groups.ts';
import type { FrameRange, Session } from '../../../engine/session/types.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { positionText } from '../../state/preferences.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectStrip } from '../../state/strips.ts';
import { host } from '../../host/host.svelte.ts';
import { targetOf } from '../actions/points.ts';
import { interaction } from '../interaction.svelte.ts';
import { layout } from '../layout.svelte.ts';
import { rowAt, rowsBetween, tracksBetween, type RowOf } from '../rows.ts';
import { Snapper } from '../snap.ts';
import type { Gesture, Pointer } from './gesture.ts';

export const rangeBetween = (first: number, second: number): FrameRange => ({
  start: Math.min(first, second),
  end: Math.max(first, second),
});

export const rangeText = ({ start, end }: FrameRange, session: Session): string =>
  `${positionText(start, session)} – ${positionText(end, session)}`;

/** A click in the lanes never makes playback jump. */
export function placePlayhead(session: Session, pointer: Pointer): void {
  if (host.state.transport.state === 'stopped')
    playhead.locate(new Snapper(session, ['playhead']).snap(pointer.frame, pointer));
}

function selecting(session: Session, press: Pointer, move: Gesture['move']): Gesture {
  const { clips, range, laneRange, tracks, strip } = selection;
  return {
    move,
    scrolls: 'both',
    cancel: () => void Object.assign(selection, { clips, range, laneRange, tracks, strip }),
    click() {
      selection.clear();
      const row = rowAt(layout.rows, press.y);
      if (row) selectStrip(row.fader.id);
      placePlayhead(session, press);
    },
  };
}

export function selectWithMarquee(session: Session, press: Pointer): Gesture {
  const kept = press.shiftKey || press.modKey ? selection.clips : [];
  return selecting(session, press, (pointer) => {
    const { start, end } = rangeBetween(press.frame, pointer.frame);
    const [top, bottom] = [Math.min(press.y, pointer.y), Math.max(press.y, pointer.y)];
    interaction.marquee = { start, end, top, bottom };
    const touched = rowsBetween(layout.rows, top, bottom)
      .flatMap((row) => (row.kind === 'track' ? row.clips : []))
      .filter((clip) => clip.start < end && clipEnd(clip) > start);
    selection.selectClips([
      ...new Set([
        ...kept,
        ...withGroupedClips(
          session,
          touched.map(({ id }) => id),
        ),
      ]),
    ]);
    return undefined;
  });
}

/** Drags one end of a range away from `anchor`. `tracksAt` says which tracks it then covers. */
export function dragRange(
  session: Session,
  press: Pointer,
  anchor: number,
  tracksAt: (pointer: Pointer) => readonly string[],
): Gesture {
  const snapper = new Snapper(session);
  return selecting(session, press, (pointer) => {
    const range = rangeBetween(anchor, snapper.snap(pointer.frame, pointer));
    const tracks = tracksAt(pointer);
    if (range.end === range.start || tracks.length === 0) return void selection.clear();
    selection.selectRange(range, tracks);
    if (!tracks.includes(selection.strip ?? '')) selection.strip = tracks[0];
    return rangeText(range, session);
  });
}

export function selectLaneRange(session: Session, row: RowOf<'automation'>, press: Pointer): Gesture {
  const snapper = new Snapper(session);
  const anchor = snapper.snap(press.frame, press);
  const gesture = selecting(session, press, (pointer) => {
    const range = rangeBetween(anchor, snapper.snap(pointer.frame, pointer));
    if (range.end === range.start) return void selection.clear();
    selection.selectLaneRange({ ...targetOf(row), ...range });
    return rangeText(range, session);
  });
  return { ...gesture, scrolls: 'x' };
}

export function selectRange(session: Session, press: Pointer): Gesture {
  return dragRange(session, press, new Snapper(session).snap(press.frame, press), ({ y }) =>
    tracksBetween(session, layout.rows, press.y, y).map(({ id }) => id),
  );
}
