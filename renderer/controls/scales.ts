import { clamp } from '../../engine/dsp/units.ts';
import {
  fromPosition,
  numberParam,
  toPosition,
  type NumberParam,
  type ToggleParam,
} from '../../engine/effects/parameters.ts';
import {
  FADER_FLOOR_DB,
  FADER_TOP_DB,
  levelAtPosition,
  levelPosition,
} from '../../engine/session/fader-law.ts';
import { SILENT_DB, STRIP_PARAMS } from '../../engine/session/params.ts';
import { formatPan, formatValue } from './format.ts';
import { readTyped, type Notation } from './notation.ts';

/** How a control's travel, from 0 to 1, stands for a value. */
export interface Scale extends Notation {
  readonly min: number;
  readonly max: number;
  readonly default: number;
  /** The position from which a knob's arc is drawn. */
  readonly origin: number;
  toPosition(value: number): number;
  /** Rounded to what `format` shows, so that the session holds the figure on screen. */
  fromPosition(position: number): number;
  /** Where some presses of an arrow key lead. A tenth of a step is a fine one. */
  step(value: number, steps: number): number;
}

const STEPS_PER_TRAVEL = 100;
const DB_PER_STEP = 0.5;

const toDecimals = (value: number, decimals: number): number => Number(value.toFixed(decimals)) + 0;

function tidy(spec: NumberParam, value: number): number {
  if (spec.integer) return Math.round(value);
  if (spec.unit === 'dB') return toDecimals(value, 1);
  if (spec.unit === 'st') return toDecimals(value, 2);
  const rounded = Number(value.toPrecision(3));
  if (spec.taper === 'log') return rounded;
  const finest = spec.taper === 'square' ? 5 : 3;
  return toDecimals(rounded, clamp(finest - Math.floor(Math.log10(spec.max - spec.min)), 0, 9));
}

export function scaleOf(spec: NumberParam): Scale {
  const fit = (value: number): number => clamp(tidy(spec, value), spec.min, spec.max);
  return {
    min: spec.min,
    max: spec.max,
    default: spec.default,
    origin: spec.min < 0 && spec.max > 0 ? toPosition(spec, 0) : 0,
    toPosition: (value) => toPosition(spec, value),
    fromPosition: (position) => fit(fromPosition(spec, position)),
    step(value, steps) {
      if (spec.integer) return fit(value + Math.sign(steps) * Math.ceil(Math.abs(steps)));
      if (spec.unit === 'st') return fit(value + steps);
      if (spec.unit === 'dB')
        return fit(value + Math.sign(steps) * Math.max(0.1, Math.abs(steps) * DB_PER_STEP));
      // A step that rounding would swallow is doubled until it shows.
      let next = value;
      for (let travel = steps / STEPS_PER_TRAVEL; next === value && Math.abs(travel) <= 1; travel *= 2)
        next = fit(fromPosition(spec, toPosition(spec, value) + travel));
      return next;
    },
    // An amount that cannot be negative, such as a knee's width, needs no sign.
    format: (value) => formatValue(value, spec.unit).replace(spec.min < 0 ? '' : '+', ''),
    read: (text) => readTyped(text, { ...spec, silence: SILENT_DB }),
  };
}

const SWITCH_WORDS = ['Off', 'On'];

/** A switch as its lane has it: 0 or 1. */
export function switchScale(spec: ToggleParam): Scale {
  const scale = scaleOf(
    numberParam({ ...spec, min: 0, max: 1, default: Number(spec.default), integer: true }),
  );
  return {
    ...scale,
    format: (value) => SWITCH_WORDS[Number(value >= 0.5)],
    read(text) {
      const value = SWITCH_WORDS.findIndex((word) => word.toLowerCase() === text.trim().toLowerCase());
      return scale.read(value < 0 ? text : String(value));
    },
  };
}

const gainScale = scaleOf(STRIP_PARAMS.gainDb);

/** Its travel ends at +6 dB. More can be typed. */
export const FADER_SCALE: Scale = {
  ...gainScale,
  origin: 0,
  toPosition: levelPosition,
  fromPosition: levelAtPosition,
  step(value, steps) {
    const next = gainScale.step(Math.max(value, FADER_FLOOR_DB), steps);
    return next <= FADER_FLOOR_DB ? SILENT_DB : Math.min(next, Math.max(value, FADER_TOP_DB));
  },
};

export const PAN_SCALE: Scale = {
  ...scaleOf(STRIP_PARAMS.pan),
  fromPosition: (position) => toDecimals(2 * clamp(position, 0, 1) - 1, 2),
  step: (value, steps) =>
    clamp(toDecimals(value + Math.sign(steps) * Math.max(0.01, Math.abs(steps) * 0.02), 2), -1, 1),
  format: formatPan,
  read: (text) => readTyped(text, { ...STRIP_PARAMS.pan, unit: 'pan' }),
};
