// What the move of a control does while nothing records it.
import { automationValueAt, countPointsUpTo, withPoint } from '../../engine/session/automation.ts';
import type { Edit, EditOf } from '../../engine/session/edits/types.ts';
import { activePoints, findParam, rangeOf, type ParamInfo } from '../../engine/session/params.ts';
import { findFader } from '../../engine/session/queries.ts';
import type { AutomationPoint, Fader, Session } from '../../engine/session/types.ts';

export type Move = EditOf<'setParam'>;

/** Null for a move that cannot be made, so that it is left to fail as the edit that it is. */
export function targetOf(
  session: Session,
  { strip, param, value }: Move,
): { fader: Fader; info: ParamInfo } | null {
  const fader = findFader(session, strip);
  const info = fader && findParam(session, fader, param);
  if (!info) return null;
  const { min, max } = rangeOf(info.spec);
  return value >= min && value <= max ? { fader, info } : null;
}

/** Replaces or drops each move in an edit, in batches too. Null if nothing is left. */
export function mapMoves(edit: Edit, replace: (move: Move) => Edit | null): Edit | null {
  if (edit.type === 'setParam') return replace(edit);
  if (edit.type !== 'batch') return edit;
  const edits = edit.edits.flatMap((part) => mapMoves(part, replace) ?? []);
  return edits.length > 0 ? { ...edit, edits } : null;
}

/** A switch keeps its new state until the lane next takes that state itself. */
function switchedAt(points: readonly AutomationPoint[], at: number, value: number): AutomationPoint[] {
  const count = countPointsUpTo(points, at);
  const rejoin = points.findIndex((point, index) => index >= count && point.value === value);
  return [
    ...points.slice(0, count).filter((point) => point.at < at),
    { at, value: automationValueAt(points, at - 1), curve: 0 },
    { at, value, curve: 0 },
    ...(rejoin < 0 ? [] : points.slice(rejoin)),
  ];
}

/**
 * Under a lane, a parameter's own value is neither seen nor heard, so a move must not go there. It changes the lane at
 * the playhead, or in Read mode it is dropped and `refuse` is told why.
 */
export function aimAtLanes(
  session: Session,
  edit: Edit,
  frame: number,
  refuse?: (reason: string) => void,
): Edit | null {
  return mapMoves(edit, (move) => {
    const { strip, param, value } = move;
    const target = targetOf(session, move);
    const points = target && activePoints(target.fader, param);
    if (!points) return move;
    if (value === automationValueAt(points, frame)) return null;
    const { fader, info } = target;
    if (fader.automationMode === 'read') {
      refuse?.(
        `${fader.name} ${info.label} follows its automation, and was not changed. Set the automation mode to Touch or Latch to change the lane, or to Off to ignore it.`,
      );
      return null;
    }
    const changed =
      info.spec.kind === 'toggle' ? switchedAt(points, frame, value) : withPoint(points, frame, value).points;
    return { type: 'setAutomation', strip, param, points: changed };
  });
}
