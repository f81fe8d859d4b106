// REAPER's envelopes as lanes in our units.
import { dbToGain } from '../../dsp/units.ts';
import { closeLevels, closeWithin, levelOf, pointsBetween, type CurvePoint } from '../curves.ts';
import type { Report } from '../report.ts';
import { find, findAll, numberIn, numbersOf, type Chunk } from './chunks.ts';

export interface EnvelopeContext {
  readonly report: Report;
  readonly place: string;
  readonly count: (points: number) => void;
}

const SQUARE = 1;
const BEZIER = 5;
/** By REAPER's number for the shape of a segment. The others are straight. */
const SHAPES: Readonly<Record<number, (progress: number) => number>> = {
  2: (progress) => progress * progress * (3 - 2 * progress),
  3: (progress) => 1 - (1 - progress) ** 3,
  4: (progress) => progress ** 3,
};

/** With fader scaling, a segment is straight along a fader whose gain at x is (x³ + x⁶) / 2 of its top, +12 dB. */
const FADER_TOP = dbToGain(12);
const faderGain = (position: number): number => (FADER_TOP * (position ** 3 + position ** 6)) / 2;
const faderPosition = (gain: number): number =>
  Math.cbrt((Math.sqrt(1 + (8 * Math.abs(gain)) / FADER_TOP) - 1) / 2);

/** `convert` gives our value for REAPER's. An envelope that is absent or switched off has no points. */
function readEnvelope(
  envelope: Chunk | undefined,
  kind: 'level' | 'value' | 'switch',
  convert: (value: number) => number,
  { report, place, count }: EnvelopeContext,
): CurvePoint[] {
  const lines = envelope?.children ?? [];
  const setting = numbersOf(lines);
  if (setting('ACT', 0, 1) === 0) return [];
  if (find(lines, 'POOLEDENVINST')) report.add('Automation items were left out', place);
  const isOnFader = kind === 'level' && setting('VOLTYPE') === 1;
  const stated = findAll(lines, 'PT');
  return stated.flatMap((from, index) => {
    const to = stated.at(index + 1) ?? from;
    const [start, end] = [numberIn(from, 0), numberIn(to, 0)];
    const [first, last] = [numberIn(from, 1), numberIn(to, 1)];
    const shape = numberIn(from, 2);
    const point = { seconds: start, value: convert(first) };
    if (first === last || kind === 'switch') return point;
    if (shape === SQUARE) return [point, { ...point, seconds: end }];
    if (shape === BEZIER && numberIn(from, 6) !== 0)
      report.add('A Bézier segment of an envelope is now straight', place);
    const valueAt = (share: number): number =>
      isOnFader
        ? faderGain(faderPosition(first) * (1 - share) + faderPosition(last) * share)
        : first + (last - first) * share;
    const between = pointsBetween(
      (progress) => ({
        seconds: start + progress * (end - start),
        value: convert(valueAt(SHAPES[shape]?.(progress) ?? progress)),
      }),
      kind === 'level' ? closeLevels : closeWithin(2),
    );
    count(between.length);
    return [point, ...between];
  });
}

export const levelLane = (
  envelope: Chunk | undefined,
  trim: number,
  context: EnvelopeContext,
): CurvePoint[] => readEnvelope(envelope, 'level', (gain) => levelOf(gain * trim), context);

/** A pan envelope is upside down: 1 is left. */
export const panLane = (envelope: Chunk | undefined, trim: number, context: EnvelopeContext): CurvePoint[] =>
  readEnvelope(envelope, 'value', (value) => Math.max(-1, Math.min(1, trim - value)), context);

export const widthLane = (
  envelope: Chunk | undefined,
  trim: number,
  context: EnvelopeContext,
): CurvePoint[] => readEnvelope(envelope, 'value', (width) => width * trim, context);

/** So is a mute envelope: 1 is heard. */
export const muteLane = (envelope: Chunk | undefined, context: EnvelopeContext): CurvePoint[] =>
  readEnvelope(envelope, 'switch', (value) => Number(value < 0.5), context);
