import { clamp } from '../../../engine/dsp/units.ts';
import { automationValueAt, withPoint } from '../../../engine/session/automation.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import { shapeOf } from '../../../engine/session/params.ts';
import { findFader } from '../../../engine/session/queries.ts';
import type { AutomationPoint, FrameRange, ParamRef, Session } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { interaction } from '../interaction.svelte.ts';
import type { RowOf } from '../rows.ts';

type Lane = RowOf<'automation'>;
type Points = readonly AutomationPoint[];

const MAX_CURVE = 12;

export const targetOf = ({ fader, lane }: Lane): ParamRef => ({ strip: fader.id, param: lane.param });

export function laneEdit(row: Lane, points: Points): Edit {
  return { type: 'setAutomation', ...targetOf(row), points: [...points] };
}

export function selectPoint(row: Lane, index: number): void {
  interaction.point = { ...targetOf(row), index };
}

/** The selected range, if it covers this lane: by itself, or with its track. */
export function selectedRangeOf(row: Lane): FrameRange | null {
  const { laneRange, range, tracks } = selection;
  if (laneRange?.strip !== row.fader.id || laneRange.param !== row.lane.param)
    return tracks.includes(row.fader.id) ? range : null;
  return { start: laneRange.start, end: laneRange.end };
}

export async function removePointsIn(
  session: Session,
  { start, end, ...target }: ParamRef & FrameRange,
): Promise<void> {
  const lane = findFader(session, target.strip)?.automation.find(({ param }) => param === target.param);
  const points = lane?.points.filter(({ at }) => at < start || at > end) ?? [];
  if (lane && points.length < lane.points.length)
    await host.edit({ type: 'setAutomation', ...target, points });
}

/** The point cannot pass its neighbours. */
export function changePoint(
  points: Points,
  index: number,
  changes: Partial<AutomationPoint>,
): AutomationPoint[] {
  const point = { ...points[index], ...changes };
  point.at = clamp(point.at, points[index - 1]?.at ?? 0, points[index + 1]?.at ?? Infinity);
  return points.with(index, point);
}

/** Bows the segment after a point upwards, or downwards for a negative amount. */
export function bentBy(points: Points, index: number, amount: number): AutomationPoint[] {
  const rises = (points[index + 1]?.value ?? 0) >= points[index].value;
  return changePoint(points, index, {
    curve: clamp(points[index].curve + (rises ? -amount : amount), -MAX_CURVE, MAX_CURVE),
  });
}

/** Where the lane's line is drawn at a frame. */
export function valueOnLine({ fader, lane, info }: Lane, at: number): number {
  return lane.points.length > 0 ? automationValueAt(shapeOf(fader, lane), at) : info.value;
}

export function addPointAt(row: Lane, at: number): void {
  const { points, index } = withPoint(row.lane.points, at, valueOnLine(row, at));
  selectPoint(row, index);
  void host.edit(laneEdit(row, points));
}

export function removePoint(row: Lane, index: number): void {
  selectPoint(row, Math.max(0, index - 1));
  void host.edit(laneEdit(row, row.lane.points.toSpliced(index, 1)));
}
