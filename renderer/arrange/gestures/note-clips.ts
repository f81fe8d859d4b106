import type { Session } from '../../../engine/session/types.ts';
import { tempoMapOf } from '../../../engine/tempo/tempo-map.ts';
import { addNoteClip, freeBarAt, newClipEdit } from '../../notes/clip-actions.ts';
import { selectStrip } from '../../state/strips.ts';
import { editAndSelectNew } from '../actions/targets.ts';
import type { RowOf } from '../rows.ts';
import { Snapper } from '../snap.ts';
import { editGesture, type Gesture, type Pointer } from './gesture.ts';
import { rangeBetween, rangeText } from './selecting.ts';

/** A drag makes a clip of that length, and a click one of a bar. */
export function drawNoteClip(session: Session, { fader }: RowOf<'track'>, press: Pointer): Gesture {
  const snapper = new Snapper(session);
  const anchor = snapper.snap(press.frame, press);
  const map = tempoMapOf(session);
  selectStrip(fader.id);
  return {
    ...editGesture(
      (pointer) => {
        const range = rangeBetween(anchor, snapper.snap(pointer.frame, pointer));
        const beats = { start: map.beatNear(range.start), end: map.beatNear(range.end) };
        return {
          edit: range.end > range.start ? newClipEdit(fader, beats) : null,
          text: rangeText(range, session),
        };
      },
      (edit) => editAndSelectNew(session, edit),
    ),
    click: () => void addNoteClip(session, fader, freeBarAt(session, fader, press.frame)),
  };
}
