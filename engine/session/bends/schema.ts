import * as z from 'zod/mini';
import { MAX_SPEED } from '../../dsp/resample/speed-curve.ts';
import { fields, flag, listOf, numberIn, textUpTo } from '../validation.ts';
import type { WarpMarker } from './types.ts';

export const BEND_LIMITS = { points: 100_000, kitMembers: 64, slope: 100 } as const;

/** A frame that need not be whole. */
const place = numberIn(0, 1e13);
const rate = numberIn(0.009, 101);
export const speed = numberIn(0, MAX_SPEED);

export function isSoundWarp(warp: readonly WarpMarker[]): boolean {
  return warp.every(({ source, at }, index) => {
    const before = warp[index - 1] ?? { source: 0, at: 0 };
    const slope = (at - before.at) / (source - before.source);
    return source > before.source && slope >= 1 / BEND_LIMITS.slope && slope <= BEND_LIMITS.slope;
  });
}

const inOrderOf = <Key extends string>(key: Key): z.core.$ZodCheck<Record<Key, number>[]> =>
  z.refine(
    (points) => points.every((point, index) => index === 0 || point[key] >= points[index - 1][key]),
    `points in order of "${key}"`,
  );

export const bends = {
  kit: listOf(fields({ delay: place }, { file: textUpTo(4096, 1) }), BEND_LIMITS.kitMembers).check(
    z.refine(
      (kit) => kit.length === 0 || kit.filter(({ file }) => file === undefined).length === 1,
      "recordings of which one, the clip's own, names no file",
    ),
  ),
  speedCurve: listOf(fields({ at: place, speed }), BEND_LIMITS.points).check(inOrderOf('at')),
  warp: listOf(fields({ source: place, at: place }), BEND_LIMITS.points).check(
    z.refine(
      isSoundWarp,
      `markers in order after frame 0, between which the sound lasts from 1/${BEND_LIMITS.slope} to ${BEND_LIMITS.slope} times as long`,
    ),
  ),
  pace: listOf(fields({ from: place, rate }, { ramp: flag, rampRate: rate }), BEND_LIMITS.points).check(
    inOrderOf('from'),
  ),
};
