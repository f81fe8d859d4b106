// Taking time out of the whole song, or putting it in. All that is tied to the music moves with the clips.
import { pointsWithin } from '../../../engine/session/automation.ts';
import { closeGap } from '../../../engine/session/edits/lanes.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import { fadersOf } from '../../../engine/session/queries.ts';
import type { AutomationPoint, Fader, FrameRange, Session } from '../../../engine/session/types.ts';

type Points = readonly AutomationPoint[];

/** Changes the lanes that have points after `at`. */
function laneEdits(
  faders: readonly Fader[],
  at: number,
  change: (points: Points) => AutomationPoint[],
): Edit[] {
  return faders.flatMap(({ id, automation }) =>
    automation
      .filter(({ points }) => points.some((point) => point.at > at))
      .map(({ param, points }): Edit => ({
        type: 'setAutomation',
        strip: id,
        param,
        points: change(points),
      })),
  );
}

/** Moves the markers, the loop and the punch range. `place` gives null for one that has nowhere left to be. */
function rulerEdits(session: Session, place: (span: FrameRange) => FrameRange | null): Edit[] {
  const markers = session.markers.map(({ id, at, length }): Edit => {
    const span = place({ start: at, end: at + length });
    return span
      ? { type: 'setMarker', marker: id, changes: { at: span.start, length: span.end - span.start } }
      : { type: 'removeMarker', marker: id };
  });
  const gone = { start: 0, end: 0, enabled: false };
  const changesOf = (span: FrameRange): FrameRange => (span.end > span.start && place(span)) || gone;
  return [
    ...markers,
    { type: 'setLoop', changes: changesOf(session.loop) },
    { type: 'setPunch', changes: changesOf(session.punch) },
  ];
}

export function removeTime(session: Session, gap: FrameRange): Edit[] {
  const closed = (frame: number): number =>
    frame <= gap.start ? frame : Math.max(gap.start, frame - (gap.end - gap.start));
  return [
    { type: 'removeRange', tracks: session.tracks.map(({ id }) => id), ...gap, ripple: true },
    ...laneEdits(fadersOf(session), gap.start, (points) => closeGap(points, gap)),
    ...rulerEdits(session, ({ start, end }) =>
      start >= gap.start && start < gap.end && end <= gap.end
        ? null
        : { start: closed(start), end: closed(end) },
    ),
  ];
}

/** Pushes automation later. A lane holds its value through the gap. */
export function pushAutomation(faders: readonly Fader[], at: number, frames: number): Edit[] {
  return laneEdits(faders, at, (points) => [
    ...pointsWithin(points, { start: Math.min(at, points[0].at), end: at }),
    ...pointsWithin(points, { start: at, end: points[points.length - 1].at }).map((point) => ({
      ...point,
      at: point.at + frames,
    })),
  ]);
}

/** Everything but the clips. A region that lies across the gap grows. */
export function insertTime(session: Session, at: number, frames: number): Edit[] {
  return [
    ...pushAutomation(fadersOf(session), at, frames),
    ...rulerEdits(session, ({ start, end }) => ({
      start: start >= at ? start + frames : start,
      end: start >= at || end > at ? end + frames : end,
    })),
  ];
}
