// Variations of a chain: seeded values within the ranges that are marked on its knobs.
import { Random } from '../dsp/random.ts';
import { clamp } from '../dsp/units.ts';
import { allows, fromPosition, toPosition, type NumberParam } from '../effects/parameters.ts';
import { WavedeskError } from '../errors.ts';
import { isBeforeFader, isParamOf, moversOf } from './modulators.ts';
import { activePoints, findParam, paramsOf } from './params.ts';
import type { Session, Strip, Variation, VariedRange } from './types.ts';

export interface Varied extends VariedRange {
  readonly label: string;
  readonly spec: NumberParam;
}

/** Whether a parameter shapes what leaves a strip's effects, itself or through modulators. */
export function shapesChain({ modulators }: Strip): (param: string) => boolean {
  const movers = moversOf(modulators, isBeforeFader);
  return (param) => isBeforeFader(param) || movers.some((mover) => isParamOf(mover, param));
}

function numbersOf(session: Session, strip: Strip): Map<string, Pick<Varied, 'label' | 'spec'>> {
  return new Map(
    paramsOf(session, strip).flatMap(({ param, label, spec }) =>
      spec.kind === 'number' ? [[param, { label, spec }]] : [],
    ),
  );
}

/** `where` goes before a field's name in a message. */
export function checkRanges(session: Session, strip: Strip, where = ''): void {
  if (strip.variedRanges.length === 0) return;
  const numbers = numbersOf(session, strip);
  for (const [index, { param, min, max }] of strip.variedRanges.entries()) {
    const field = `${where}variedRanges[${index}]`;
    // A plug-in that is not there lists no parameters, and may have any.
    const spec = numbers.get(param)?.spec ?? findParam(session, strip, param)?.spec;
    if (spec?.kind !== 'number')
      throw new WavedeskError(
        `${field}.param must be one of ${[...numbers.keys()].join(', ')}, not "${param}".`,
      );
    if (strip.variedRanges.findIndex((other) => other.param === param) < index)
      throw new WavedeskError(`${field}.param must be unique, but "${param}" already has a range.`);
    if (min > max || min < spec.min || max > spec.max)
      throw new WavedeskError(
        `${field} must rise, and lie within ${spec.min} to ${spec.max}, unlike ${min} to ${max}.`,
      );
  }
}

/** The marked ranges that can be heard. Automation overrides a knob, and so would hide its variation. */
export function variedOf(session: Session, strip: Strip): Varied[] {
  const numbers = numbersOf(session, strip);
  const isInChain = shapesChain(strip);
  return strip.variedRanges.flatMap((range) => {
    const info = numbers.get(range.param);
    return info && isInChain(range.param) && !activePoints(strip, range.param) ? { ...range, ...info } : [];
  });
}

/** Where a value lies within its range, from 0 to 1, evenly along the knob's travel. */
export function placeIn({ spec, min, max }: Varied, value: number): number {
  const [low, high] = [min, max].map((end) => toPosition(spec, end));
  return high === low ? 0.5 : clamp((toPosition(spec, value) - low) / (high - low), 0, 1);
}

function valueAt({ spec, min, max }: Varied, place: number): number {
  const [low, high] = [min, max].map((end) => toPosition(spec, end));
  const value = fromPosition(spec, low + place * (high - low));
  return spec.integer ? value : clamp(Number(value.toPrecision(4)), min, max);
}

/** Each parameter has a sequence of its own, so marking one more leaves the others as they were. */
function randomFor(seed: number, param: string): Random {
  const random = new Random();
  random.reseed(
    seed,
    [...param].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), 0),
  );
  return random;
}

function variationOf(
  varied: readonly Varied[],
  seed: number,
  placeOf: (range: Varied, random: Random) => number,
): Variation {
  const values = varied.map((range) => [
    range.param,
    valueAt(range, placeOf(range, randomFor(seed, range.param))),
  ]);
  return { seed, values: Object.fromEntries(values) as Variation['values'] };
}

export const vary = (varied: readonly Varied[], seed: number): Variation =>
  variationOf(varied, seed, (_, random) => random.next());

/** Each value comes from one of the parents, and then strays by up to `spread` of its range, turning back at the ends. */
export function breed(
  varied: readonly Varied[],
  parents: readonly Variation[],
  seed: number,
  spread: number,
): Variation {
  return variationOf(varied, seed, (range, random) => {
    const givers = parents.filter(({ values }) => Object.hasOwn(values, range.param));
    if (givers.length === 0) return random.next();
    const { values } = givers[Math.floor(random.next() * givers.length)];
    const place = Math.abs(placeIn(range, values[range.param]) + spread * random.nextBipolar());
    return place > 1 ? 2 - place : place;
  });
}

/** A kept variation outlives changes to the chain. These are the values that the chain can still take. */
export function usableValues(session: Session, strip: Strip, { values }: Variation): Variation['values'] {
  const numbers = numbersOf(session, strip);
  return Object.fromEntries(
    Object.entries(values).filter(([param, value]) => {
      const spec = numbers.get(param)?.spec;
      return spec && allows(spec, value);
    }),
  );
}
