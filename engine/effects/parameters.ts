import { clamp } from '../dsp/units.ts';

export type ParamValue = number | string | boolean;
export type ParamValues = Readonly<Record<string, ParamValue>>;

export type Unit = '' | 'dB' | 'Hz' | 's' | 'st' | 'ratio' | 'fraction' | 'bits' | 'cm' | 'degrees' | '/s';

/** Holds while each named parameter has one of these values. */
export type Condition = Readonly<Record<string, readonly ParamValue[]>>;

interface ParamBase {
  readonly label: string;
  /** One sentence, for the tooltip and the reference page. */
  readonly description: string;
  /** Controls of one group sit together in the editor. */
  readonly group?: string;
  /** The control applies only while this holds, or any one of a list. */
  readonly when?: Condition | readonly Condition[];
  /** And not while this holds. */
  readonly unless?: Condition;
}

export interface NumberParam extends ParamBase {
  readonly kind: 'number';
  /** A `fraction` runs to 1 and is shown as a percentage; a `ratio` is shown as `4:1`. */
  readonly unit: Unit;
  readonly min: number;
  readonly max: number;
  readonly default: number;
  /** How a knob's travel maps to the value. `log` needs a positive `min`; `square` suits times from 0. */
  readonly taper: 'linear' | 'log' | 'square';
  readonly integer?: boolean;
  /** A change makes a new processor, crossfaded in. Such a parameter cannot be automated. */
  readonly structural?: boolean;
  /** How long a step in its lane takes, if the usual 10 ms would click. */
  readonly stepSeconds?: number;
  /** The engine does this blend itself, against a dry signal delayed by the effect's latency. */
  readonly isDryWet?: boolean;
  /** For a plug-in's parameter: a unit that is none of ours, and the values that have names. A list takes no others. */
  readonly foreign?: {
    /** Whom to ask for the text of a value. */
    readonly owner?: { readonly format: string; readonly id: string; readonly param: string };
    readonly unit: string;
    readonly steps: readonly { readonly value: number; readonly label: string }[];
    readonly isList: boolean;
  };
}

/** Always structural. */
export interface ChoiceParam<Value extends string | number = string | number> extends ParamBase {
  readonly kind: 'choice';
  readonly options: readonly (Pick<ParamBase, 'label' | 'when'> & { readonly value: Value })[];
  readonly default: Value;
}

export interface ToggleParam extends ParamBase {
  readonly kind: 'toggle';
  readonly default: boolean;
  readonly structural?: boolean;
}

/** The path of an audio file, as a clip would give it, or '' for none. Always structural. */
export interface FileParam extends ParamBase {
  readonly kind: 'file';
  readonly default: '';
}

export type Param = NumberParam | ChoiceParam | ToggleParam | FileParam;
export type ParamSpecs = Readonly<Record<string, Param>>;

/** The values that a table of parameters describes. */
export type ValuesOf<Specs extends ParamSpecs> = { readonly [Name in keyof Specs]: ValueOf<Specs[Name]> };

type ValueOf<Spec extends Param> =
  Spec extends ChoiceParam<infer Value>
    ? Value
    : Spec extends NumberParam
      ? number
      : Spec extends ToggleParam
        ? boolean
        : string;

export const SLOW_STEP_SECONDS = 0.04;

export function numberParam(
  spec: Omit<NumberParam, 'kind' | 'taper' | 'unit'> & Partial<Pick<NumberParam, 'taper' | 'unit'>>,
): NumberParam {
  return { kind: 'number', unit: '', taper: 'linear', ...spec };
}

export function choiceParam<const Value extends string | number>(
  spec: Omit<ChoiceParam<Value>, 'kind' | 'default'> & { readonly default: NoInfer<Value> },
): ChoiceParam<Value> {
  return { kind: 'choice', ...spec };
}

export function toggleParam(spec: Omit<ToggleParam, 'kind'>): ToggleParam {
  return { kind: 'toggle', ...spec };
}

export function fileParam(spec: ParamBase): FileParam {
  return { kind: 'file', default: '', ...spec };
}

export function dryWetParam(defaultMix = 1): NumberParam {
  return numberParam({
    label: 'Mix',
    description: 'The blend from the dry signal (0) to the effect alone (1).',
    unit: 'fraction',
    min: 0,
    max: 1,
    default: defaultMix,
    isDryWet: true,
  });
}

/** True for a parameter that moves while its processor runs, and so can be automated. */
export function isLive(param: Param): param is NumberParam | ToggleParam {
  return (param.kind === 'number' || param.kind === 'toggle') && !param.structural;
}

/** Whether a control, or an option of a choice, applies, given the other parameters' values. */
export function appliesTo(
  { when = {}, unless }: Pick<ParamBase, 'when' | 'unless'>,
  values: ParamValues,
): boolean {
  const holds = (condition: Condition): boolean =>
    Object.entries(condition).every(([name, allowed]) => allowed.includes(values[name]));
  return [when].flat().some(holds) && !(unless && holds(unless));
}

/** Where a value lies on its control's travel, from 0 to 1. */
export function toPosition({ min, max, taper }: NumberParam, value: number): number {
  value = clamp(value, min, max);
  if (taper === 'log') return Math.log(value / min) / Math.log(max / min);
  const fraction = (value - min) / (max - min);
  return taper === 'square' ? Math.sqrt(fraction) : fraction;
}

export function fromPosition({ min, max, taper, integer }: NumberParam, position: number): number {
  position = clamp(position, 0, 1);
  const value =
    taper === 'log'
      ? min * (max / min) ** position
      : min + (max - min) * (taper === 'square' ? position * position : position);
  return clamp(integer ? Math.round(value) : value, min, max);
}

export function allows(param: Param, value: unknown): value is ParamValue {
  switch (param.kind) {
    case 'number':
      if (typeof value !== 'number' || (param.integer && !Number.isInteger(value))) return false;
      return value >= param.min && value <= param.max;
    case 'choice':
      return param.options.some((option) => option.value === value);
    case 'toggle':
      return typeof value === 'boolean';
    case 'file':
      return typeof value === 'string';
  }
}

/** What a parameter accepts, as the end of the sentence "It must be …". */
export function describeRange(param: Param): string {
  switch (param.kind) {
    case 'number': {
      const unit = ['', 'fraction', 'ratio'].includes(param.unit) ? '' : ` ${param.unit}`;
      return `a ${param.integer ? 'whole ' : ''}number from ${param.min} to ${param.max}${unit}`;
    }
    case 'choice':
      return `one of ${param.options.map(({ value }) => JSON.stringify(value)).join(', ')}`;
    case 'toggle':
      return 'true or false';
    case 'file':
      return 'the path of an audio file';
  }
}
