import { clipEnd } from '../../../engine/session/clips.ts';
import { allClipsOf } from '../../../engine/session/notes/placed.ts';
import type { Session } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
import type { RowOf } from '../rows.ts';
import { Snapper } from '../snap.ts';
import { groupCompEdit } from '../takes.ts';
import { editGesture, type Gesture, type Pointer } from './gesture.ts';
import { rangeBetween, rangeText } from './selecting.ts';

/** A swipe puts that stretch of the take on the track. A click swaps it in for the clip above. */
export function compTake(session: Session, row: RowOf<'take'>, press: Pointer): Gesture {
  const snapper = new Snapper(session);
  const anchor = snapper.snap(press.frame, press);
  return {
    ...editGesture((pointer) => {
      const range = rangeBetween(anchor, snapper.snap(pointer.frame, pointer));
      return { edit: groupCompEdit(session, row, range), text: rangeText(range, session) };
    }),
    click() {
      const above = allClipsOf(session, row.fader).findLast(
        (clip) => clip.start <= press.frame && press.frame < clipEnd(clip),
      );
      const edit = groupCompEdit(session, row, above && { start: above.start, end: clipEnd(above) });
      if (edit) void host.edit(edit);
    },
  };
}
