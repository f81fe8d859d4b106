import { interaction } from '../arrange/interaction.svelte.ts';
import { followDrag } from '../controls/drag.ts';
import { inTurn } from './edits.ts';
import type { Roll } from './roll.svelte.ts';

/** In pixels from the corner of the element that was pressed. */
export interface Pointer {
  readonly x: number;
  readonly y: number;
  readonly event: MouseEvent;
  /** False for the press itself. */
  readonly hasMoved: boolean;
}

export interface Gesture {
  /** Whether the view scrolls up and down to follow it, and not only sideways. */
  readonly crossesRows?: boolean;
  /** It is first called for the press. It may return a figure to show beside the pointer. */
  move(pointer: Pointer): string | undefined;
  end(hasMoved: boolean): unknown;
  cancel?(): void;
}

const THRESHOLD_PIXELS = 3;
/** Of the distance that the pointer is past an edge, in each screen frame. */
const SCROLL_SHARE = 0.2;

export function pointerIn(box: DOMRect, event: MouseEvent, hasMoved = false): Pointer {
  return { x: event.clientX - box.left, y: event.clientY - box.top, event, hasMoved };
}

/** Follows a press, and scrolls the view while the pointer is past its edge. Escape cancels it. */
export function drag(roll: Roll, press: PointerEvent, gesture: Gesture): void {
  const box = (press.currentTarget as Element).getBoundingClientRect();
  const beyond = (place: number, size: number): number =>
    SCROLL_SHARE * (Math.min(0, place) + Math.max(0, place - size));
  let [pointer, request] = [pointerIn(box, press), 0];
  const show = (): void => {
    const text = gesture.move(pointer);
    const { clientX: x, clientY: y } = pointer.event;
    interaction.readout = text !== undefined && pointer.hasMoved ? { text, x, y } : null;
  };
  const scroll = (): void => {
    const [x, y] = [beyond(pointer.x, box.width), gesture.crossesRows ? beyond(pointer.y, box.height) : 0];
    if (x !== 0 || y !== 0) {
      roll.view.scrollBy(x, y);
      show();
    }
    request = requestAnimationFrame(scroll);
  };
  const finish = (isKept: boolean): void => {
    cancelAnimationFrame(request);
    [interaction.isDragging, interaction.readout, roll.marquee] = [false, null, null];
    if (isKept) return void inTurn(() => gesture.end(pointer.hasMoved));
    roll.draft = null;
    gesture.cancel?.();
  };
  show();
  followDrag(
    press,
    {
      move(event) {
        pointer = pointerIn(box, event, true);
        interaction.isDragging = true;
        request ||= requestAnimationFrame(scroll);
        show();
      },
      end: () => finish(true),
      rest: () => finish(true),
      cancel: () => finish(false),
    },
    THRESHOLD_PIXELS,
  );
}
