// Where the parts of a clip are, for drawing them and for finding them under the pointer.
import type { Clip } from '../../engine/session/types.ts';

export const TITLE_HEIGHT = 15;
export const HANDLE_SIZE = 7;
/** A narrower clip has no handles, so that it can still be picked up. */
export const MIN_HANDLED_WIDTH = 36;

/** Low rows give all of their height to the waveform. */
export function titleHeightIn(rowHeight: number): number {
  return rowHeight >= 40 ? TITLE_HEIGHT : 0;
}

/** The middles of the handles for the fade in, the gain and the fade out. `xOf` maps timeline frames to pixels. */
export function handlesOf(
  clip: Clip,
  xOf: (frame: number) => number,
  viewWidth: number,
): Record<'fadeIn' | 'gain' | 'fadeOut', number> {
  const [left, right] = [xOf(clip.start), xOf(clip.start + clip.length)];
  const inset = HANDLE_SIZE / 2 + 1;
  const inside = (x: number): number => Math.min(right - inset, Math.max(left + inset, x));
  return {
    fadeIn: inside(xOf(clip.start + clip.fadeIn)),
    fadeOut: inside(xOf(clip.start + clip.length - clip.fadeOut)),
    gain: (Math.max(0, left) + Math.min(viewWidth, right)) / 2,
  };
}
