// The pointer on the ruler and on the keys.
import { playhead } from '../state/playhead.svelte.ts';
import { moveEnd, selectNotes } from './actions.ts';
import { silence, sound } from './audition.ts';
import { drag } from './drag.ts';
import { heardRangeOf } from './grid.ts';
import type { Roll } from './roll.svelte.ts';

const HANDLE_PIXELS = 9;

export const isOnEnd = ({ view, heard }: Roll, x: number): boolean =>
  Math.abs(view.xOf(heard.end) - x) <= HANDLE_PIXELS;

/** Moves the end of the clip or its loop by the handle, and elsewhere the playhead. */
export function pressRuler(roll: Roll, press: PointerEvent): void {
  if (press.button !== 0) return;
  const { grid, view } = roll;
  if (!isOnEnd(roll, press.offsetX))
    return playhead.locate(grid.map.frameAt(grid.nearest(view.beatAt(press.offsetX)) + grid.shift));
  const before = heardRangeOf(roll.clip);
  let { end } = before;
  drag(roll, press, {
    move({ x, hasMoved }) {
      if (hasMoved) end = Math.max(grid.beside(before.start, 1), grid.nearest(view.beatAt(x)));
      roll.draft = { heard: { start: before.start, end } };
      return grid.placeText(end);
    },
    async end() {
      if (end !== before.end) await moveEnd(roll, end);
      roll.draft = null;
    },
  });
}

/** A key sounds while it is held. With Shift, it adds the notes of its row to the selection. */
export function pressKeys(roll: Roll, press: PointerEvent): void {
  if (press.button !== 0) return;
  let held = -1;
  drag(roll, press, {
    move({ y, event }) {
      const key = roll.rows.keyAt(roll.view.rowAt(y));
      if (key === held) return undefined;
      held = key;
      roll.cursor = { ...roll.cursor, key };
      sound(roll, [{ key, velocity: roll.pen.velocity }]);
      if (event.shiftKey)
        selectNotes(
          roll,
          roll.clip.notes.filter((note) => note.key === key || roll.selected.has(note.id)),
        );
      return undefined;
    },
    end: () => silence(roll),
    cancel: () => silence(roll),
  });
}
