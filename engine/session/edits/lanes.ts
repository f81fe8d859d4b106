// How automation follows clips that move, and time that is taken out.
import { automationValueAt, pinAt, pointsWithin, replaceWithin } from '../automation.ts';
import type { AutomationPoint, FrameRange } from '../types.ts';

/** Ranges in order, with those that touch or overlap made one. */
export function unionOf(ranges: readonly FrameRange[]): FrameRange[] {
  const union: FrameRange[] = [];
  for (const { start, end } of [...ranges].sort((first, second) => first.start - second.start)) {
    const last = union.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else union.push({ start, end });
  }
  return union;
}

const shifted = (points: readonly AutomationPoint[], byFrames: number): AutomationPoint[] =>
  points.map((point) => ({ ...point, at: point.at + byFrames }));

/** The ranges that hold a point. Under the others there is nothing to move. */
export function rangesWithPoints(
  points: readonly AutomationPoint[],
  ranges: readonly FrameRange[],
): FrameRange[] {
  return ranges.filter(({ start, end }) => points.some(({ at }) => at >= start && at <= end));
}

export function withoutRanges(
  points: readonly AutomationPoint[],
  ranges: readonly FrameRange[],
): AutomationPoint[] {
  return points.filter(({ at }) => !ranges.some(({ start, end }) => at >= start && at <= end));
}

/** Lays each range of `source` over `target`, `byFrames` later. */
export function pasteRanges(
  target: readonly AutomationPoint[],
  source: readonly AutomationPoint[],
  ranges: readonly FrameRange[],
  byFrames: number,
): AutomationPoint[] {
  let points = [...target];
  for (const range of ranges) {
    const landing = { start: range.start + byFrames, end: range.end + byFrames };
    points = replaceWithin(points, landing, shifted(pointsWithin(source, range), byFrames));
  }
  return points;
}

/** Takes a range out of a lane and closes the gap. */
export function closeGap(points: readonly AutomationPoint[], { start, end }: FrameRange): AutomationPoint[] {
  const last = points.at(-1);
  if (!last || last.at <= start) return [...points];
  const isLevel = automationValueAt(points, start) === automationValueAt(points, end);
  const pinned =
    isLevel && points.every(({ at }) => at < start || at > end) ? points : pinAt(pinAt(points, start), end);
  return [
    ...pinned.filter(({ at }) => at <= start),
    ...shifted(
      pinned.filter(({ at }) => at >= end),
      start - end,
    ),
  ];
}
