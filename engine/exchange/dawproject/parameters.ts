// The format's parameters and their automation, read into our units.
import type { NumberParam, ToggleParam } from '../../effects/parameters.ts';
import { SILENT_DB, STRIP_PARAMS, rangeOf } from '../../session/params.ts';
import { closeLevels, closeWithin, levelOf, pointsBetween, type CurvePoint } from '../curves.ts';
import { flagAt, numberAt, type XmlElement } from '../xml.ts';
import type { Clock } from './tempo.ts';

export type Spec = NumberParam | ToggleParam;

/** A parameter that automation may aim at, and the lane that takes its points. */
export interface Target {
  readonly parameter: XmlElement;
  readonly spec: Spec;
  readonly points: CurvePoint[];
}

/** A value in the parameter's stated unit, as one in ours. */
function inOurUnit(value: number, parameter: XmlElement, spec: Spec): number {
  const { unit } = parameter.attributes;
  if (spec.kind === 'toggle') return Number(value >= 0.5);
  if (spec.foreign) {
    const [lowest, highest] = unit === 'normalized' ? [0, 1] : [spec.min, spec.max];
    const [min, max] = [numberAt(parameter, 'min') ?? lowest, numberAt(parameter, 'max') ?? highest];
    const isOwnScale =
      !spec.foreign.owner || max === min || (min === spec.min && max === spec.max) || Math.abs(max) >= 1e30;
    return isOwnScale ? value : spec.min + ((value - min) / (max - min)) * (spec.max - spec.min);
  }
  if (spec === STRIP_PARAMS.pan) {
    const [lowest, highest] = unit === 'normalized' ? [0, 1] : unit === 'percent' ? [-100, 100] : [-1, 1];
    const min = numberAt(parameter, 'min') ?? lowest;
    return (2 * (value - min)) / ((numberAt(parameter, 'max') ?? highest) - min || 1) - 1;
  }
  if (spec.unit === 'dB') {
    const levelDb =
      unit === 'decibel' ? Math.max(SILENT_DB, value) : levelOf(unit === 'percent' ? value / 100 : value);
    // The format counts a gate's range downwards.
    return parameter.name === 'Range' ? Math.min(spec.max, Math.abs(levelDb)) : levelDb;
  }
  // Bitwig gives a frequency as a MIDI key, and a ratio as the share of the excess that is taken away.
  if (spec.unit === 'Hz' && unit === 'semitones') return 440 * 2 ** ((value - 69) / 12);
  if (spec.unit === 'ratio' && unit === 'percent') return Math.min(spec.max, 100 / Math.max(0, 100 - value));
  return unit === 'percent' ? value / 100 : value;
}

function statedValue(node: XmlElement): number | undefined {
  return /^(true|false)$/i.test(node.attributes.value ?? '')
    ? Number(flagAt(node, 'value'))
    : numberAt(node, 'value');
}

export function valueOf(parameter: XmlElement | undefined, spec: Spec): number | undefined {
  const value = parameter && statedValue(parameter);
  return parameter && value !== undefined ? inOurUnit(value, parameter, spec) : undefined;
}

/** The points of a `<Points>`, with as many more as it takes for straight lines in our unit to follow them. */
export function readPoints(
  lane: XmlElement,
  { parameter, spec }: Omit<Target, 'points'>,
  clock: Clock,
): CurvePoint[] {
  const { unit = parameter.attributes.unit } = lane.attributes;
  const [min, max] = [numberAt(parameter, 'min') ?? 0, numberAt(parameter, 'max') ?? 1];
  const isScaled =
    unit === 'normalized' && parameter.attributes.unit !== 'normalized' && Number.isFinite(max - min);
  const described =
    isScaled || unit === parameter.attributes.unit ? parameter : { ...parameter, attributes: { unit } };
  const pointAt = (time: number, value: number): CurvePoint => ({
    seconds: clock.secondsAt(time),
    value: inOurUnit(isScaled ? min + value * (max - min) : value, described, spec),
  });
  const range = rangeOf(spec);
  const areClose =
    spec.kind === 'number' && spec.unit === 'dB' ? closeLevels : closeWithin(range.max - range.min);
  const stated = lane.children
    .filter(({ name }) => name.endsWith('Point'))
    .map((point) => ({
      time: numberAt(point, 'time') ?? 0,
      value: Math.max(-Number.MAX_SAFE_INTEGER, statedValue(point) ?? 0),
      // Unless it says otherwise, a point holds.
      isLine: point.attributes.interpolation === 'linear' && spec.kind === 'number',
    }))
    .sort((first, second) => first.time - second.time);
  return stated.flatMap((from, index) => {
    const to = stated.at(index + 1);
    const first = pointAt(from.time, from.value);
    if (!to || to.value === from.value) return first;
    if (!from.isLine) return [first, pointAt(to.time, from.value)];
    const along = (progress: number): CurvePoint =>
      pointAt(from.time + progress * (to.time - from.time), from.value + progress * (to.value - from.value));
    return [first, ...pointsBetween(along, areClose)];
  });
}
