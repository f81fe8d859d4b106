import { pointEdit, pointsOf } from '../../../engine/session/tempo-points.ts';
import type { Session } from '../../../engine/session/types.ts';
import { tempoMapOf } from '../../../engine/tempo/tempo-map.ts';
import type { TempoChange } from '../../../engine/tempo/types.ts';
import { formatPosition } from '../../state/time-units.ts';
import { editGesture, type Gesture, type Pointer } from '../gestures/gesture.ts';
import { bpmText, landingOf, withBpm } from './changes.ts';

const PIXELS_PER_STEP = 3;

/** Sideways moves a point, and up or down changes its tempo. The first movement decides which. */
export function dragPoint(session: Session, point: TempoChange, press: Pointer): Gesture {
  const map = tempoMapOf(session);
  const before = pointsOf(session.tempo).findLast(({ beat }) => beat < point.beat);
  let isMoving: boolean | undefined;
  return editGesture((pointer) => {
    isMoving ??= Math.abs(pointer.x - press.x) > Math.abs(pointer.y - press.y);
    if (before && (isMoving || point.bpm === undefined)) {
      // The way from the point before keeps its mean tempo, however long it becomes.
      const beatsPerFrame = (point.beat - before.beat) / (map.frameAt(point.beat) - map.frameAt(before.beat));
      const wanted = point.beat + (pointer.frame - press.frame) * beatsPerFrame;
      const beat = landingOf(session, point, wanted, pointer.shiftKey);
      const others = {
        ...session.tempo,
        changes: session.tempo.changes?.filter((other) => other.beat < point.beat),
      };
      const timing = { ...session, tempo: others };
      const text = formatPosition(tempoMapOf(timing).frameAt(beat), 'beats', timing);
      return { edit: beat === point.beat ? null : pointEdit(point, { ...point, beat }), text };
    }
    const { bpm = 0 } = point;
    const steps = Math.round((press.y - pointer.y) / PIXELS_PER_STEP);
    const change = withBpm(point, pointer.shiftKey ? bpm + steps / 10 : Math.round(bpm) + steps);
    return { edit: steps === 0 ? null : pointEdit(point, change), text: `${bpmText(change.bpm ?? bpm)} bpm` };
  });
}
