// Whether part of a session is unchanged, given that other programs keep six decimals and drop our ids.
import { automationValueAt, countPointsUpTo } from '../../session/automation.ts';
import type { AutomationPoint } from '../../session/types.ts';
import { closeLevels, type Closeness } from '../curves.ts';

export type Item = Readonly<Record<string, unknown>>;

const TOLERANCE = 1e-4;

export const isItem = (value: unknown): value is Item =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Frames are whole, and are compared exactly. */
const closeNumbers: Closeness = (first, second) =>
  Math.abs(first - second) <=
  (Number.isInteger(first) && Number.isInteger(second) ? 0 : TOLERANCE * Math.max(1, Math.abs(first)));

/** Whether every point of one lane lies on the other, to within a frame. */
function liesOn(
  points: readonly AutomationPoint[],
  lane: readonly AutomationPoint[],
  areClose: Closeness,
): boolean {
  return points.every(({ at, value }) => {
    const near = lane.slice(countPointsUpTo(lane, at - 2), countPointsUpTo(lane, at + 1));
    return near.some((point) => areClose(value, point.value)) || areClose(value, automationValueAt(lane, at));
  });
}

function areLanesAlike(first: Item, second: Item): boolean {
  const [one, other] = [first, second].map(({ points }) =>
    (points as AutomationPoint[]).map((point) => ({ ...point, curve: 0 })),
  );
  const areClose = String(first.param).endsWith('Db') ? closeLevels : closeNumbers;
  return first.param === second.param && liesOn(one, other, areClose) && liesOn(other, one, areClose);
}

export function areAlike(first: unknown, second: unknown): boolean {
  if (typeof first === 'number' && typeof second === 'number') return closeNumbers(first, second);
  if (Array.isArray(first) && Array.isArray(second))
    return first.length === second.length && first.every((item, index) => areAlike(item, second[index]));
  if (!isItem(first) || !isItem(second)) return first === second;
  if ('points' in first && 'points' in second) return areLanesAlike(first, second);
  // A place is no less exact for being late in the song.
  if (Math.abs(Number(first.beat) - Number(second.beat)) > TOLERANCE) return false;
  return Object.keys({ ...first, ...second }).every(
    (key) => (key === 'id' && second.id === undefined) || areAlike(first[key], second[key]),
  );
}
