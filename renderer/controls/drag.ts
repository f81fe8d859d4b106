export interface DragHandlers {
  move(event: PointerEvent): void;
  /** Only after a move. */
  end(event: PointerEvent): void;
  cancel(): void;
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
  };
  const cancel = (): void => {
    listening.abort();
    if (hasMoved) handlers.cancel();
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
