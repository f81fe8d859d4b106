import { clamp } from '../../engine/dsp/units.ts';
import { pointerOf } from './gestures/gesture.ts';
import { viewport } from './viewport.svelte.ts';

const LINE_PIXELS = 24;
/** A pinch reports small steps, and a wheel's notch about a hundred pixels, which would be far too much. */
const MAX_ZOOM_PIXELS = 32;
const PIXELS_PER_DOUBLING = 64;

/** In pixels, and as a factor to zoom by. */
export function readWheel(event: WheelEvent): { x: number; y: number; factor: number } {
  const scale = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PIXELS;
  const [x, y] = [event.deltaX * scale, event.deltaY * scale];
  return { x, y, factor: 2 ** (-clamp(y, -MAX_ZOOM_PIXELS, MAX_ZOOM_PIXELS) / PIXELS_PER_DOUBLING) };
}

function onWheel(event: WheelEvent): void {
  event.preventDefault();
  // A fader that scrolls under the pointer must not take the wheel.
  event.stopPropagation();
  const { x, y, factor } = readWheel(event);
  if (event.ctrlKey || event.metaKey) viewport.zoom(factor, Math.max(0, pointerOf(event).x));
  else if (event.altKey) viewport.zoomHeights(Math.sqrt(factor), pointerOf(event).y - viewport.scrollTop);
  else if (event.shiftKey) viewport.scrollBy(x || y, 0);
  else viewport.scrollBy(x, y);
}

export function steerByWheel(element: HTMLElement): () => void {
  element.addEventListener('wheel', onWheel, { capture: true, passive: false });
  return () => element.removeEventListener('wheel', onWheel, true);
}
