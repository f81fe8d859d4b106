import type { Ramp } from '../../dsp/ramp.ts';

/** How long the transport takes to fade anything in or out. */
export const FADE_FRAMES = 256;

export function jumpTo(ramp: Ramp, value: number): void {
  ramp.moveTo(value);
  ramp.settle();
}
