// Each program joins its points in its own way, so a curve is carried as enough straight pieces to follow it.
import { dbToGain, gainToDb } from '../dsp/units.ts';
import { SILENT_DB } from '../session/params.ts';

const LEVEL_TOLERANCE_DB = 0.05;
/** A difference 80 dB down is not worth a point, however many decibels it is. */
const GAIN_TOLERANCE = 1e-4;
/** Of a parameter's range. */
const VALUE_TOLERANCE = 1e-3;
const MOST_HALVINGS = 12;
const PROBES = [0.25, 0.5, 0.75];

export interface CurvePoint {
  readonly seconds: number;
  readonly value: number;
}

/** Whether two values are too close to be told apart. */
export type Closeness = (first: number, second: number) => boolean;

export const levelOf = (gain: number): number => Math.max(SILENT_DB, gainToDb(gain));

export const closeLevels: Closeness = (firstDb, secondDb) =>
  Math.abs(firstDb - secondDb) <= LEVEL_TOLERANCE_DB ||
  Math.abs(dbToGain(firstDb) - dbToGain(secondDb)) <= GAIN_TOLERANCE;

export const closeGains: Closeness = (first, second) => closeLevels(levelOf(first), levelOf(second));

export function closeWithin(range: number): Closeness {
  return (first, second) => Math.abs(first - second) <= range * VALUE_TOLERANCE;
}

/** The points to put between the ends of a segment, which `pointAt` gives from 0 to 1. */
export function pointsBetween(pointAt: (progress: number) => CurvePoint, areClose: Closeness): CurvePoint[] {
  const halve = (from: number, to: number, halvingsLeft: number): CurvePoint[] => {
    const first = pointAt(from);
    const last = pointAt(to);
    const liesOnLine = (share: number): boolean => {
      const { seconds, value } = pointAt(from + share * (to - from));
      const along = (seconds - first.seconds) / (last.seconds - first.seconds);
      return areClose(value, first.value + along * (last.value - first.value));
    };
    if (halvingsLeft === 0 || !(last.seconds > first.seconds) || PROBES.every(liesOnLine)) return [];
    const middle = (from + to) / 2;
    return [
      ...halve(from, middle, halvingsLeft - 1),
      pointAt(middle),
      ...halve(middle, to, halvingsLeft - 1),
    ];
  };
  return halve(0, 1, MOST_HALVINGS);
}
