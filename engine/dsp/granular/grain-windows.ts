import { allocateFloat32 } from '../../kernels/memory.ts';
import { windowFunction, type WindowType } from '../spectral/windows.ts';

export const WINDOW_STEPS = 1024;

/** Any analysis window, a triangle, or a fast attack with a decay (`percussive`) and its mirror (`swell`). */
export type GrainWindow = WindowType | 'triangle' | 'percussive' | 'swell';

function shapeOf(window: GrainWindow): (phase: number) => number {
  if (window !== 'percussive' && window !== 'swell')
    return windowFunction(window === 'triangle' ? 'bartlett' : window);
  const hann = windowFunction('hann');
  const rise = (phase: number): number => hann(Math.min(phase, 1) / 2);
  const hit = (phase: number): number => rise(phase / 0.03) * Math.exp(-3 * phase) * rise((1 - phase) / 0.3);
  return window === 'percussive' ? hit : (phase) => hit(1 - phase);
}

/** A window that stops short of zero is lowered until it ends there, or each grain would click. */
export function grainWindowTable(window: GrainWindow): Float32Array {
  const shape = shapeOf(window);
  const edge = shape(0) < 1 ? shape(0) : 0;
  const table = allocateFloat32(WINDOW_STEPS + 1);
  for (let step = 0; step <= WINDOW_STEPS; step++) {
    table[step] = Math.max(0, (shape(step / WINDOW_STEPS) - edge) / (1 - edge));
  }
  return table;
}
