// How automation follows operations on time. Each cuts lanes into stretches and strings them together, in one pass.
import { automationValueAt, countPointsUpTo } from '../automation.ts';
import { findParam, rangeOf, shapeOf } from '../params.ts';
import type { AutomationLane, AutomationPoint, Fader, FrameRange, Session } from '../types.ts';
import { betweenGaps, closing, type Timed } from './kind.ts';

type Points = readonly AutomationPoint[];

/** Part of a lane, to be laid `byFrames` later. */
interface Stretch extends FrameRange {
  readonly points: Points;
  readonly byFrames: number;
}

/** A point that only a cut has made, and that is left out where the shape does not need it. */
type CutPoint = AutomationPoint & { readonly isPin?: boolean };

function cut({ points, start, end, byFrames }: Stretch): CutPoint[] {
  if (end <= start) return [];
  const [first, last] = [countPointsUpTo(points, start), countPointsUpTo(points, end - 1)];
  const [from, to] = [points[first - 1], points[last]];
  const cutPoints: CutPoint[] = [
    from?.at === start ? from : { at: start, value: automationValueAt(points, start), curve: 0, isPin: true },
    ...points.slice(first, last),
  ];
  if (end !== Infinity)
    cutPoints.push(
      to?.at === end ? to : { at: end, value: automationValueAt(points, end), curve: 0, isPin: true },
    );
  return cutPoints.map((point, index) => {
    const [before, after, next] = [points[first - 1 + index], points[first + index], cutPoints[index + 1]];
    // Any part of an exponential segment is one too, with its share of the curve.
    const curve =
      before?.curve && after && next && after.at > before.at
        ? before.curve * ((next.at - point.at) / (after.at - before.at))
        : point.curve;
    return { ...point, at: point.at + byFrames, curve };
  });
}

/** The stretches follow one another. Where two meet at different values there is a step. */
function strung(stretches: readonly Stretch[]): AutomationPoint[] {
  const all = stretches.flatMap(cut);
  const kept: AutomationPoint[] = [];
  for (const [index, { isPin, ...point }] of all.entries()) {
    const [before, next] = [kept.at(-1), all[index + 1]];
    const isLevel = (before ?? point).value === point.value && (next ?? point).value === point.value;
    if (isPin && isLevel && (before || next)) continue;
    if (before?.at === point.at && before.value === point.value) kept.pop();
    kept.push(point);
  }
  return kept;
}

/** Lays ranges of `source`, which are in order and apart, over `target`, `byFrames` later. */
function pasteRanges(
  target: Points,
  source: Points,
  ranges: readonly FrameRange[],
  byFrames: number,
): AutomationPoint[] {
  const landings = ranges.map(({ start, end }) => ({ start: start + byFrames, end: end + byFrames }));
  return strung(
    betweenGaps(landings).flatMap((between, index) => [
      { ...between, points: target, byFrames: 0 },
      ...ranges.slice(index, index + 1).map((range) => ({ ...range, points: source, byFrames })),
    ]),
  );
}

export function withLane(lanes: readonly AutomationLane[], lane: AutomationLane): AutomationLane[] {
  const index = lanes.findIndex(({ param }) => param === lane.param);
  return index < 0 ? [...lanes, lane] : lanes.map((other, place) => (place === index ? lane : other));
}

/** A strip's lanes with ranges of another lane laid over its own. A lane that means nothing there is left behind. */
export function withRangesOf(
  session: Session,
  fader: Fader,
  lanes: AutomationLane[],
  source: { readonly param: string; readonly points: Points },
  ranges: readonly FrameRange[],
  byFrames: number,
): AutomationLane[] {
  const { param } = source;
  const info = findParam(session, fader, param);
  if (!info || source.points.length === 0) return lanes;
  const { min, max } = rangeOf(info.spec);
  if (source.points.some(({ value }) => value < min || value > max)) return lanes;
  const own = lanes.find((lane) => lane.param === param && lane.points.length > 0);
  // Outside the ranges a new lane must sound as the static value did.
  const target = own
    ? shapeOf(fader, own)
    : [{ at: ranges[0].start + byFrames, value: info.value, curve: 0 }];
  return withLane(lanes, { param, points: pasteRanges(target, source.points, ranges, byFrames) });
}

const reaches = ({ points }: AutomationLane, frame: number): boolean => (points.at(-1)?.at ?? -1) >= frame;

export const LANES: Timed<AutomationLane[], Fader> = {
  rescale: (lanes, factor) =>
    lanes.map(({ param, points }) => ({
      param,
      points: points.map(({ at, value, curve }) => ({ at: Math.round(at * factor), value, curve })),
    })),

  retempo: (lanes, move, { keepsBeats }) =>
    keepsBeats
      ? lanes.map(({ param, points }) => ({
          param,
          points: points.map(({ at, value, curve }) => ({ at: move(at), value, curve })),
        }))
      : lanes,

  close(lanes, gaps, { owner }) {
    const closed = closing(gaps);
    const kept = betweenGaps(gaps).map((range) => ({
      ...range,
      byFrames: closed(range.start) - range.start,
    }));
    return lanes.map((lane) => {
      if (!reaches(lane, gaps[0].start)) return lane;
      const points = shapeOf(owner, lane);
      return { param: lane.param, points: strung(kept.map((range) => ({ ...range, points }))) };
    });
  },

  /** A lane holds its value through the gap. */
  open: (lanes, { start, end }, { owner }) =>
    lanes.map((lane) => {
      if (!reaches(lane, start)) return lane;
      const points = shapeOf(owner, lane);
      const before = { points, start: 0, end: start, byFrames: 0 };
      const held = [
        { at: end + 1, value: cut(before).at(-1)?.value ?? automationValueAt(points, 0), curve: 0 },
      ];
      const stretches = [
        before,
        { points: held, start, end, byFrames: 0 },
        { points, start, end: Infinity, byFrames: end - start },
      ];
      return { param: lane.param, points: strung(stretches) };
    }),

  copy: (lanes, range, { owner }) =>
    lanes
      .filter(({ points }) => points.length > 0 && range.end > range.start)
      .map((lane) => ({
        param: lane.param,
        points: strung([{ ...range, points: shapeOf(owner, lane), byFrames: -range.start }]),
      })),

  paste: (lanes, copied, { start, end }, { session, owner }) =>
    copied.reduce(
      (pasted, lane) => withRangesOf(session, owner, pasted, lane, [{ start: 0, end: end - start }], start),
      lanes,
    ),
};
