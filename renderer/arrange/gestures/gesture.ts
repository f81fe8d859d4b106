import { clamp } from '../../../engine/dsp/units.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import { hasMod } from '../../commands/shortcuts.ts';
import { followDrag } from '../../controls/drag.ts';
import { host } from '../../host/host.svelte.ts';
import { interaction } from '../interaction.svelte.ts';
import { viewport } from '../viewport.svelte.ts';

export interface Pointer {
  /** From the left edge of the lanes. */
  readonly x: number;
  /** From the top of the first row, wherever that has been scrolled to. */
  readonly y: number;
  readonly frame: number;
  readonly shiftKey: boolean;
  readonly altKey: boolean;
  readonly modKey: boolean;
}

export interface Gesture {
  /** May return a figure to show beside the pointer. */
  move(pointer: Pointer): string | undefined;
  end?(): void;
  cancel?(): void;
  /** Called instead of the others when the pointer is released where it was pressed. */
  click?(): void;
  /** The directions in which the view follows the pointer past its edge. The default is `x`. */
  readonly scrolls?: 'x' | 'y' | 'both' | 'none';
}

const DRAG_THRESHOLD_PIXELS = 3;
const EDGE_PIXELS = 12;
const MAX_SCROLL_PIXELS = 40;

export function pointerOf(event: MouseEvent): Pointer {
  const origin = viewport.element?.getBoundingClientRect() ?? new DOMRect();
  const x = event.clientX - origin.left;
  const y = event.clientY - origin.top + viewport.scrollTop;
  const { shiftKey, altKey } = event;
  return { x, y, frame: viewport.frameAt(x), shiftKey, altKey, modKey: hasMod(event) };
}

function scrollSpeed(position: number, size: number): number {
  const beyond = position - clamp(position, 0, size - EDGE_PIXELS);
  return clamp(beyond / 2, -MAX_SCROLL_PIXELS, MAX_SCROLL_PIXELS);
}

export function startGesture(press: PointerEvent, gesture: Gesture): void {
  const { scrolls = 'x' } = gesture;
  let latest: PointerEvent | null = null;
  let request = 0;

  function update(event: PointerEvent): void {
    const text = gesture.move(pointerOf(event));
    interaction.readout = text ? { text, x: event.clientX, y: event.clientY } : null;
  }

  function followEdge(): void {
    request = requestAnimationFrame(followEdge);
    if (!latest) return;
    const { x, y } = pointerOf(latest);
    const sideways = scrolls === 'x' || scrolls === 'both' ? scrollSpeed(x, viewport.width) : 0;
    const down =
      scrolls === 'y' || scrolls === 'both' ? scrollSpeed(y - viewport.scrollTop, viewport.height) : 0;
    if (sideways === 0 && down === 0) return;
    viewport.scrollBy(sideways, down);
    update(latest);
  }

  const finishing = (finish?: () => void) => (): void => {
    cancelAnimationFrame(request);
    Object.assign(interaction, { isDragging: false, readout: null, snapFrame: null, marquee: null });
    finish?.();
  };
  window.addEventListener('pointerup', () => latest || gesture.click?.(), { once: true });
  const move = (event: PointerEvent): void => {
    interaction.isDragging = true;
    request ||= requestAnimationFrame(followEdge);
    update((latest = event));
  };
  followDrag(
    press,
    { move, end: finishing(gesture.end), cancel: finishing(gesture.cancel) },
    DRAG_THRESHOLD_PIXELS,
  );
}

export interface Proposal {
  /** Null while the pointer is where nothing would change. */
  readonly edit: Edit | null;
  readonly text?: string;
}

/** A drag that is previewed as it goes, and kept as one undo step. */
export function editGesture(
  propose: (pointer: Pointer) => Proposal,
  keep: (edit: Edit) => unknown = (edit) => host.edit(edit),
): Gesture {
  let latest: Edit | null = null;
  return {
    move(pointer) {
      const { edit, text } = propose(pointer);
      if (edit) host.preview(edit);
      else if (latest) host.cancelPreview();
      latest = edit;
      return text;
    },
    end: () => void (latest && keep(latest)),
    cancel: () => host.cancelPreview(),
  };
}
