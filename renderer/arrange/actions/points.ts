import { clamp } from '../../../engine/dsp/units.ts';
import { automationValueAt, withPoint } from '../../../engine/session/automation.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import type { AutomationPoint, ParamRef } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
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

export function addPointAt(row: Lane, at: number): void {
  const value = row.lane.points.length > 0 ? automationValueAt(row.lane.points, at) : row.info.value;
  const { points, index } = withPoint(row.lane.points, at, value);
  selectPoint(row, index);
  void host.edit(laneEdit(row, points));
}

export function removePoint(row: Lane, index: number): void {
  selectPoint(row, Math.max(0, index - 1));
  void host.edit(laneEdit(row, row.lane.points.toSpliced(index, 1)));
}
