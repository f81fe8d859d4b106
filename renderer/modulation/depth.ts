import { clamp } from '../../engine/dsp/units.ts';
import { fromPosition, toPosition, type NumberParam } from '../../engine/effects/parameters.ts';
import { isInOctaves, withoutOctaves } from '../../engine/modulators/modulated-value.ts';
import { modulatorDefinition } from '../../engine/modulators/registry.ts';
import { formatValue } from '../controls/format.ts';
import { readTyped } from '../controls/notation.ts';
import type { Scale } from '../controls/scales.ts';

const MOST_OCTAVES = 14;
/** The travel of a level's depth ends here. More can be typed. */
const MOST_DB = 60;
const STEPS_PER_TRAVEL = 100;

const rounded = (depth: number): number => Number(depth.toPrecision(2));

/** Its travel is finest around 0, since a depth is mostly a small part of its parameter's range. */
export function depthScale(spec: NumberParam): Scale {
  const inOctaves = isInOctaves(spec);
  const max = inOctaves ? MOST_OCTAVES : spec.max - spec.min;
  const end = spec.unit === 'dB' ? Math.min(max, MOST_DB) : max;
  const unit = inOctaves || spec.unit === 'ratio' ? '' : spec.unit;
  const toTravel = (depth: number): number =>
    0.5 + (Math.sign(depth) * Math.sqrt(Math.min(1, Math.abs(depth) / end))) / 2;
  const fromTravel = (position: number): number => {
    const side = 2 * clamp(position, 0, 1) - 1;
    const depth = end * side * Math.abs(side);
    return clamp(spec.unit === 'dB' ? Number(depth.toFixed(1)) : rounded(depth), -max, max) + 0;
  };
  return {
    min: -max,
    max,
    default: 0,
    origin: 0.5,
    toPosition: toTravel,
    fromPosition: fromTravel,
    step(depth, steps) {
      // A step that rounding would swallow is doubled until it shows.
      let next = depth;
      for (let travel = steps / STEPS_PER_TRAVEL; next === depth && Math.abs(travel) <= 1; travel *= 2)
        next = fromTravel(toTravel(depth) + travel);
      return next;
    },
    format: (depth) =>
      `${depth > 0 ? '+' : ''}${formatValue(depth, unit).replace('+', '')}${inOctaves ? ' oct' : ''}`,
    read: (text) => readTyped(inOctaves ? withoutOctaves(text) : text, { unit, min: -max, max }),
  };
}

/** A depth that is plain to hear, and goes the way that there is room. A level goes down, so that it cannot clip. */
export function firstDepth(type: string, spec: NumberParam, value: number): number {
  const { isBipolar } = modulatorDefinition(type);
  const position = toPosition(spec, value);
  const direction = isBipolar || position < 0.7 ? 1 : -1;
  if (spec.unit === 'dB') return isBipolar ? 3 : -12;
  if (isInOctaves(spec)) return isBipolar ? 1 : 2 * direction;
  const travel = isBipolar ? 0.2 : 0.3;
  const [up, down] = [travel, -travel].map((by) => Math.abs(fromPosition(spec, position + by) - value));
  return direction * rounded(direction > 0 && up > 0 ? up : down);
}
