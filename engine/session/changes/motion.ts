// How a parameter differs along the timeline, whether its value comes from a control or from automation.
import { automationValueAt, pinAt, replaceWithin } from '../automation.ts';
import { areEqual } from '../diff.ts';
import { applyEdit } from '../edits/apply.ts';
import { STRIP_PARAMS, activePoints, paramsOf, type ParamInfo } from '../params.ts';
import type { AutomationPoint, Fader, FrameRange, Session } from '../types.ts';
import { withFader, type Change } from './change.ts';
import { rangeText, signedDb, valueText } from './words.ts';

const NO_DIFFERENCE = 1e-9;

interface Difference extends FrameRange {
  /** At the place where the two are furthest apart. */
  was: number;
  is: number;
  /** For how many frames they stay that far apart. */
  heldFrames: number;
}

const pointsOf = (fader: Fader, { param, value }: ParamInfo): AutomationPoint[] =>
  activePoints(fader, param) ?? [{ at: 0, value, curve: 0 }];

/** The runs of the timeline in which two lanes disagree. Between their points each is smooth, so three looks are enough. */
function differencesOf(before: readonly AutomationPoint[], after: readonly AutomationPoint[]): Difference[] {
  const corners = [...new Set([0, ...[...before, ...after].map(({ at }) => at)])].sort(
    (one, other) => one - other,
  );
  const runs: Difference[] = [];
  for (const [index, start] of corners.entries()) {
    const end = corners[index + 1] ?? Infinity;
    const looks = (end === Infinity ? [start] : [start, (start + end) / 2, end - 1e-6]).map((frame) => ({
      was: automationValueAt(before, frame),
      is: automationValueAt(after, frame),
    }));
    const gaps = looks.map(({ was, is }) => Math.abs(is - was));
    const [least, most] = [Math.min(...gaps), Math.max(...gaps)];
    if (most < NO_DIFFERENCE) continue;
    const joins = runs.at(-1)?.end === start && gaps[0] >= NO_DIFFERENCE;
    if (!joins) runs.push({ start, end, was: 0, is: 0, heldFrames: 0 });
    const run = runs[runs.length - 1];
    const furthest = Math.abs(run.is - run.was);
    if (most > furthest * 1.001) Object.assign(run, looks[gaps.indexOf(most)], { heldFrames: 0 });
    if (least * 1.001 > Math.max(most, furthest)) run.heldFrames += end - start;
    run.end = end;
  }
  return runs;
}

function describe(
  { param, label, spec }: ParamInfo,
  { start, end, was, is, heldFrames }: Difference,
): string {
  const isHeld = heldFrames >= (end - start) / 2;
  if (param === 'mute') return is >= 0.5 ? 'muted' : 'unmuted';
  if (spec === STRIP_PARAMS.gainDb)
    return `${param === 'gainDb' ? '' : `${label} `}${isHeld ? '' : 'up to '}${signedDb(is - was)}`;
  return `${label.replace(': ', ' ')} ${isHeld ? '' : 'as far as '}${valueText(was, spec)} → ${valueText(is, spec)}`;
}

function withLane(
  session: Session,
  id: string,
  param: string,
  points: AutomationPoint[] | undefined,
): Session {
  return withFader(session, id, (fader) => {
    const lanes = fader.automation.filter((lane) => lane.param !== param || points);
    const isNew = points && !lanes.some((lane) => lane.param === param);
    const automation = lanes.map((lane) => (lane.param === param && points ? { param, points } : lane));
    return { ...fader, automation: isNew ? [...automation, { param, points }] : automation };
  });
}

export function motionChanges(earlier: Session, later: Session, before: Fader, after: Fader): Change[] {
  const old = new Map(paramsOf(earlier, before).map((info) => [info.param, info]));
  return paramsOf(later, after).flatMap((info) => {
    const { param } = info;
    const oldInfo = old.get(param);
    if (!oldInfo) return [];
    const [was, is] = [pointsOf(before, oldInfo), pointsOf(after, info)];
    const runs = areEqual(was, is) ? [] : differencesOf(was, is);
    const restoreWhole = (session: Session): Session =>
      applyEdit(
        withLane(session, after.id, param, before.automation.find((lane) => lane.param === param)?.points),
        {
          type: 'setParam',
          strip: after.id,
          param,
          value: oldInfo.value,
        },
      );
    const restoreWithin = (session: Session, run: FrameRange): Session => {
      const end = Math.min(run.end, Math.max(run.start, was[was.length - 1].at, is[is.length - 1].at) + 1);
      const inside = pinAt(pinAt(was, run.start), end).filter(({ at }) => at >= run.start && at <= end);
      const points = replaceWithin(is, { start: run.start, end }, inside);
      const kept =
        run.end === Infinity ? [...points.filter(({ at }) => at < end), inside[inside.length - 1]] : points;
      return withLane(session, after.id, param, kept);
    };
    return runs.map((run): Change => {
      const range = { start: run.start, end: run.end };
      return {
        text: `${after.name}: ${describe(info, run)}${rangeText(range, later.sampleRate)}`,
        range: range.start === 0 && range.end === Infinity ? undefined : range,
        takeBack: (session) => (runs.length === 1 ? restoreWhole(session) : restoreWithin(session, range)),
      };
    });
  });
}
