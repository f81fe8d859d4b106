// The shape of a sampler's zones in session.json and in edits.
import * as z from 'zod/mini';
import { MOST_ZONES, rangesOf } from '../instruments/sampler/zones.ts';
import { key, velocity } from './notes/schema.ts';
import { fields, flag, listOf, numberIn, textUpTo, wholeIn } from './validation.ts';

const frame = wholeIn(0, 2 ** 32);
const loop = fields({ start: frame, end: frame }).check(
  z.refine(({ start, end }) => end > start, 'a range that ends after it starts'),
);

const zone = fields(
  { file: textUpTo(4096, 1) },
  {
    name: textUpTo(256),
    lowKey: key,
    highKey: key,
    lowVelocity: velocity,
    highVelocity: velocity,
    rootKey: key,
    cents: numberIn(-100, 100),
    gainDb: numberIn(-60, 24),
    pan: numberIn(-1, 1),
    start: frame,
    end: frame,
    loop: z.nullable(loop),
    oneShot: flag,
    reverse: flag,
    choke: wholeIn(0, 127),
  },
).check(
  z.refine(
    (zone) => rangesOf(zone).lowKey <= rangesOf(zone).highKey,
    'a zone whose lowKey is not above its highKey',
  ),
  z.refine(
    (zone) => rangesOf(zone).lowVelocity <= rangesOf(zone).highVelocity,
    'a zone whose lowVelocity is not above its highVelocity',
  ),
  z.refine(({ start = 0, end = Infinity }) => end > start, 'a zone that ends after it starts'),
  z.refine(
    ({ start = 0, end = Infinity, loop }) => !loop || (loop.start >= start && loop.end <= end),
    'a zone whose loop lies between its start and its end',
  ),
);

export const zones = listOf(zone, MOST_ZONES);
