import { clamp } from '../../engine/dsp/units.ts';
import type { AutomationPoint, FrameRange } from '../../engine/session/types.ts';

type Corner = readonly [phase: number, height: number];

/** With this many, straight lines stay within 1% of the sine's swing. */
const SINE_SEGMENTS = 16;

/** One cycle of each shape, both ways from 0 to 1. */
export const LANE_SHAPES = {
  Ramp: [
    [0, 0],
    [1, 1],
  ],
  Triangle: [
    [0, 0],
    [0.5, 1],
    [1, 0],
  ],
  Sine: Array.from({ length: SINE_SEGMENTS + 1 }, (_, index): Corner => {
    return [index / SINE_SEGMENTS, Math.sin((Math.PI * index) / SINE_SEGMENTS) ** 2];
  }),
  Square: [
    [0, 0],
    [0.5, 0],
    [0.5, 1],
    [1, 1],
  ],
} satisfies Record<string, readonly Corner[]>;

export interface LaneShape {
  readonly name: keyof typeof LANE_SHAPES;
  readonly from: number;
  readonly to: number;
  readonly cycles: number;
}

export function shapePoints(
  { name, from, to, cycles }: LaneShape,
  { start, end }: FrameRange,
): AutomationPoint[] {
  const corners: readonly Corner[] = LANE_SHAPES[name];
  const [lowest, highest] = [Math.min(from, to), Math.max(from, to)];
  return Array.from({ length: cycles }, (_, cycle) =>
    corners.map(([phase, height]) => ({
      at: Math.round(start + ((end - start) * (cycle + phase)) / cycles),
      value: clamp(Number((from + (to - from) * height).toFixed(9)), lowest, highest),
      curve: 0,
    })),
  ).flat();
}
