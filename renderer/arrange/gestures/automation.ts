import { countPointsUpTo, withPoint } from '../../../engine/session/automation.ts';
import { thinPoints } from '../../../engine/session/thin-points.ts';
import type { AutomationPoint, Session } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
import { positionText } from '../../state/preferences.svelte.ts';
import { bentBy, changePoint, laneEdit, selectPoint, targetOf, valueOnLine } from '../actions/points.ts';
import { LaneScale } from '../lane-scale.ts';
import type { RowOf } from '../rows.ts';
import { Snapper } from '../snap.ts';
import { viewport } from '../viewport.svelte.ts';
import { editGesture, type Gesture, type Pointer } from './gesture.ts';

type Lane = RowOf<'automation'>;

const REACH_PIXELS = 7;
const FINE = 0.1;
const CURVE_PER_PIXEL = 0.12;
const DRAWING_TOLERANCE_PIXELS = 0.75;

/** The index of the point under the pointer, or -1. */
export function pointAt(row: Lane, { x, y }: Pointer): number {
  const scale = new LaneScale(row);
  const { points } = row.lane;
  let [nearest, distance] = [-1, REACH_PIXELS];
  const last = countPointsUpTo(points, viewport.frameAt(x + REACH_PIXELS));
  for (let index = countPointsUpTo(points, viewport.frameAt(x - REACH_PIXELS) - 1); index < last; index++) {
    const away = Math.hypot(viewport.xOf(points[index].at) - x, scale.yOf(points[index].value) - y);
    if (away <= distance) [nearest, distance] = [index, away];
  }
  return nearest;
}

function dragPoint(
  session: Session,
  row: Lane,
  points: readonly AutomationPoint[],
  index: number,
  press: Pointer,
): Gesture {
  const scale = new LaneScale(row);
  const snapper = new Snapper(session);
  const from = points[index];
  let [lastY, pixelsDown] = [press.y, 0];
  selectPoint(row, index);
  return editGesture((pointer) => {
    pixelsDown += (pointer.y - lastY) * (pointer.shiftKey ? FINE : 1);
    lastY = pointer.y;
    // A drag that is nearly straight changes only the one thing.
    const at =
      Math.abs(pointer.x - press.x) < 4
        ? from.at
        : snapper.snap(from.at + pointer.frame - press.frame, pointer);
    const value =
      Math.abs(pointer.y - press.y) < 2 ? from.value : scale.valueAt(scale.yOf(from.value) + pixelsDown);
    const moved = changePoint(points, index, { at, value });
    return {
      edit: laneEdit(row, moved),
      text: `${scale.scale.format(value)} at ${positionText(moved[index].at, session)}`,
    };
  });
}

export function movePoint(session: Session, row: Lane, index: number, press: Pointer): Gesture {
  return dragPoint(session, row, row.lane.points, index, press);
}

/** A point that is added close to the line lands on it, and so changes nothing until it is moved. */
export function addPoint(session: Session, row: Lane, press: Pointer): Gesture {
  const scale = new LaneScale(row);
  const at = new Snapper(session).snap(press.frame, press);
  const onLine = valueOnLine(row, at);
  const value = Math.abs(scale.yOf(onLine) - press.y) < 4 ? onLine : scale.valueAt(press.y);
  // A lane's first value also holds before it, but a switch is meant to change here.
  const isFirstSwitch = row.info.spec.kind === 'toggle' && countPointsUpTo(row.lane.points, at) === 0;
  const opening = isFirstSwitch && value !== onLine ? [{ at: 0, value: onLine, curve: 0 }] : [];
  const { points, index } = withPoint([...opening, ...row.lane.points], at, value);
  return {
    ...dragPoint(session, row, points, index, press),
    click: () => void host.edit(laneEdit(row, points)),
  };
}

export function bendSegment(row: Lane, press: Pointer): Gesture {
  const { points } = row.lane;
  const index = countPointsUpTo(points, press.frame) - 1;
  const gesture = editGesture(({ y }) => {
    if (index < 0 || index === points.length - 1 || row.info.spec.kind === 'toggle') return { edit: null };
    const bent = bentBy(points, index, (press.y - y) * CURVE_PER_PIXEL);
    return { edit: laneEdit(row, bent), text: `Curve ${bent[index].curve.toFixed(1)}` };
  });
  return { ...gesture, scrolls: 'none' };
}

/** Going back over a stroke draws that part again. */
export function drawPoints(session: Session, row: Lane, press: Pointer): Gesture {
  const scale = new LaneScale(row);
  let last = { at: press.frame, value: scale.valueAt(press.y), curve: 0 };
  let stroke = [last];
  return {
    ...editGesture(({ frame, y }) => {
      const point = { at: frame, value: scale.valueAt(y), curve: 0 };
      const isCovered = ({ at }: AutomationPoint): boolean =>
        at === frame || (at - last.at) * (at - frame) < 0;
      stroke = [...stroke.filter((other) => !isCovered(other)), point].sort(
        (first, second) => first.at - second.at,
      );
      last = point;
      const points = thinPoints(stroke, (value) => scale.yOf(value), DRAWING_TOLERANCE_PIXELS);
      const range = { start: points[0].at, end: points[points.length - 1].at };
      return {
        edit: { type: 'setAutomation', ...targetOf(row), points, range },
        text: scale.scale.format(point.value),
      };
    }),
    click: () => addPoint(session, row, press).click?.(),
  };
}
