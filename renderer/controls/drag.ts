/** A turn of the wheel has no release: it is one gesture until it has rested this long. */
export const WHEEL_REST_MS = 350;

export interface DragHandlers {
  move(event: PointerEvent): void;
  /** Only after a move. */
  end(event: PointerEvent): void;
  cancel(): void;
  /** Instead of those two, for a press that ends without a move. */
  rest?(): void;
}

/** Follows the pointer from a press until it is released, or Escape is pressed. */
export function followDrag(press: PointerEvent, handlers: DragHandlers, thresholdPixels = 1): void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let hasMoved = false;

  const onMove = (event: PointerEvent): void => {
    hasMoved ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) >= thresholdPixels;
    if (hasMoved) handlers.move(event);
  };
  const onRelease = (event: PointerEvent): void => {
    listening.abort();
    if (hasMoved) handlers.end(event);
    else handlers.rest?.();
  };
  const cancel = (): void => {
    listening.abort();
    if (hasMoved) handlers.cancel();
    else handlers.rest?.();
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    cancel();
  };
  window.addEventListener('pointermove', onMove, options);
  window.addEventListener('pointerup', onRelease, options);
  window.addEventListener('pointercancel', cancel, options);
  window.addEventListener('keydown', onKey, options);
}

/** Lets an ordinary wheel move a view that scrolls sideways, unless it is over a list that scrolls by itself. */
export function scrollAcross({
  target,
  currentTarget,
  deltaY,
  shiftKey,
}: WheelEvent & { currentTarget: HTMLElement }): void {
  const list = (target as Element).closest('[data-scrolls]');
  if (!shiftKey && !(list && list.scrollHeight > list.clientHeight)) currentTarget.scrollLeft += deltaY;
}
