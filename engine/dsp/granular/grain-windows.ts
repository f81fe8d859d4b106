import { allocateFloat32 } from '../../kernels/memory.ts';

export const WINDOW_STEPS = 1024;

const rise = (phase: number): number => (phase >= 1 ? 1 : Math.sin((Math.PI * phase) / 2) ** 2);
const percussive = (phase: number): number =>
  rise(phase / 0.03) * Math.exp(-3 * phase) * rise((1 - phase) / 0.3);

const SHAPES = {
  hann: (phase: number) => rise(2 * Math.min(phase, 1 - phase)),
  gaussian: (phase: number) => (Math.exp(-20 * (phase - 0.5) ** 2) - Math.exp(-5)) / (1 - Math.exp(-5)),
  triangle: (phase: number) => 2 * Math.min(phase, 1 - phase),
  tukey: (phase: number) => rise(5 * Math.min(phase, 1 - phase)),
  percussive,
  swell: (phase: number) => percussive(1 - phase),
};

export type GrainWindow = keyof typeof SHAPES;

export function grainWindowTable(window: GrainWindow): Float32Array {
  const table = allocateFloat32(WINDOW_STEPS + 1);
  for (let step = 0; step <= WINDOW_STEPS; step++) table[step] = SHAPES[window](step / WINDOW_STEPS);
  return table;
}
