// A plug-in's parameters as ours, so that every control, lane and modulator can work them.
import { numberParam, toggleParam } from '../parameters.ts';
import type { NumberParam, ParamValue, ToggleParam, Unit } from '../parameters.ts';
import type { PluginDescription, PluginId, PluginParam } from './types.ts';

/** CLAP and VST3 do not say that a control is logarithmic, and a range as wide as this is useless otherwise. */
const LOGARITHMIC_RATIO = 100;
const OUR_UNITS: Readonly<Partial<Record<string, Unit>>> = { db: 'dB', hz: 'Hz', s: 's', st: 'st' };

export function specOf(param: PluginParam, plugin?: PluginId): NumberParam | ToggleParam {
  const { name, id, min, max, scale, choices } = param;
  const shared = {
    label: name || id,
    description: `The plug-in's parameter ${id}.`,
    group: param.group || undefined,
  };
  if (scale === 'toggle') return toggleParam({ ...shared, default: param.default > 0 });
  const steps = [...choices].sort((first, second) => first.value - second.value);
  const values = [min, max, param.default, ...(scale === 'list' ? steps.map(({ value }) => value) : [])];
  // A default or a choice may lie outside the range that is stated.
  const [lowest, highest] = [Math.min(...values), Math.max(...values)];
  const isWide = scale === 'log' || (scale === 'linear' && highest >= LOGARITHMIC_RATIO * lowest);
  const unit = Object.hasOwn(OUR_UNITS, param.unit.toLowerCase())
    ? OUR_UNITS[param.unit.toLowerCase()]
    : undefined;
  return numberParam({
    ...shared,
    unit: unit ?? '',
    min: lowest,
    max: highest > lowest ? highest : lowest + 1,
    default: param.default,
    taper: isWide && lowest > 0 ? 'log' : scale === 'log' && lowest === 0 ? 'square' : 'linear',
    integer: (scale === 'integer' || scale === 'list') && values.every(Number.isInteger),
    foreign: {
      owner: plugin && { format: plugin.format, id: plugin.id, param: id },
      unit: unit ? '' : param.unit,
      steps,
      isList: scale === 'list',
    },
  });
}

/** For a parameter of a plug-in that is not there to ask. It takes any number. */
export function openSpec(name: string, value: ParamValue = 0): NumberParam | ToggleParam {
  const shared = { label: name, description: 'A parameter of a plug-in that is not loaded.' };
  if (typeof value === 'boolean') return toggleParam({ ...shared, default: value });
  const foreign = { unit: '', steps: [], isList: false };
  return numberParam({ ...shared, min: -1e30, max: 1e30, default: Number(value) || 0, foreign });
}

/** A parameter by its own id, or else by the name that it shows. */
export function findPluginParam({ params }: PluginDescription, key: string): PluginParam | undefined {
  const folded = key.trim().toLowerCase();
  return (
    params.find(({ id }) => id === key) ??
    params.find(({ name }) => name === key) ??
    params.find(({ id, name }) => [id, name].some((text) => text.trim().toLowerCase() === folded))
  );
}

/** A number from the plug-in, as a session holds it. */
export function sessionValueOf(param: PluginParam, value: number): number | boolean {
  const spec = specOf(param);
  if (spec.kind === 'toggle') return value > 0;
  return Math.min(spec.max, Math.max(spec.min, spec.integer ? Math.round(value) : value));
}
