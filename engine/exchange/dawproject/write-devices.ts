// Our effects as devices. Those that the format knows are written as its own, so that other programs play them.
import type { FilterMode } from '../../dsp/filters/design.ts';
import { INSTRUMENT_ID } from '../../effects/definition.ts';
import { EQ_BAND_COUNT } from '../../effects/eq.ts';
import type { Unit } from '../../effects/parameters.ts';
import { knownPlugin } from '../../effects/plugin/known.ts';
import { definitionOf } from '../../effects/registry.ts';
import { effectParam } from '../../session/params.ts';
import type { EffectSlot, Strip } from '../../session/types.ts';
import { element, type XmlElement } from '../xml.ts';
import { APPLICATION, BAND_TYPES, DEVICE_PREFIX, DYNAMICS, bandParams, xmlId } from './names.ts';
import { standardPlugin } from './plugins.ts';

const UNITS: Partial<Record<Unit, string>> = { dB: 'decibel', Hz: 'hertz', s: 'seconds', st: 'semitones' };

export const parameterId = (faderId: string, param: string): string => xmlId('parameter', faderId, param);

/** The format counts a gate's range downwards. */
export const signOf = (elementName: string): number => (elementName === 'Range' ? -1 : 1);

/** The bands of an effect that is, to the format, an equaliser. */
function bandsOf({ type, params }: EffectSlot): { type: string; names: ReturnType<typeof bandParams> }[] {
  const isPlainFilter = type === 'filter' && ['biquad', 'svf'].includes(String(params.model));
  const bands = Array.from({ length: type === 'eq' ? EQ_BAND_COUNT : Number(isPlainFilter) }, (_, index) => {
    const names = bandParams(type, index);
    return { names, type: BAND_TYPES[params[names.mode] as FilterMode] ?? '' };
  });
  return bands.every((band) => band.type !== '') ? bands : [];
}

/** The parameters that the format's own elements hold, or null for an effect that it does not know. */
export function standardParamsOf(effect: EffectSlot): string[] | null {
  const dynamics = DYNAMICS.find(({ type }) => type === effect.type);
  const names = [
    ...Object.values(dynamics?.params ?? {}),
    ...bandsOf(effect).flatMap((band) => Object.values(band.names)),
  ];
  return names.length > 0 ? names : null;
}

export function deviceElement(strip: Strip, effect: EffectSlot, statePath: string | undefined): XmlElement {
  const { label, params: specs } = definitionOf(effect);
  const foreign = standardPlugin(effect.plugin);
  const parameter = (name: string | undefined, elementName?: string): XmlElement | undefined => {
    if (name === undefined) return undefined;
    const spec = specs[name];
    const value = effect.params[name] ?? spec.default;
    const id = parameterId(strip.id, effectParam(effect.id, name));
    // The format's ids of a plug-in's parameters are signed.
    const identity =
      foreign && /^\d+$/.test(name) ? { id, name: spec.label, parameterID: Number(name) | 0 } : { id, name };
    switch (spec.kind) {
      case 'number': {
        const sign = signOf(elementName ?? '');
        const [min, max] = [sign * spec.min, sign * spec.max].sort((first, second) => first - second);
        return element(elementName ?? 'RealParameter', {
          ...identity,
          unit: UNITS[spec.unit] ?? 'linear',
          min,
          max,
          value: sign * Number(value),
        });
      }
      case 'toggle':
        return element(elementName ?? 'BoolParameter', { ...identity, value });
      case 'choice': {
        const options = spec.options.map((option) => option.value);
        return element('EnumParameter', {
          ...identity,
          count: options.length,
          labels: options.join(' '),
          value: options.findIndex((option) => option === value),
        });
      }
      case 'file':
        return undefined;
    }
  };
  const dynamics = DYNAMICS.find(({ type }) => type === effect.type);
  const bands = bandsOf(effect);
  const standard = standardParamsOf(effect) ?? [];
  return element(
    foreign?.element ?? dynamics?.element ?? (bands.length > 0 ? 'Equalizer' : 'BuiltinDevice'),
    {
      id: xmlId('device', strip.id, effect.id),
      name: label,
      deviceID: foreign?.deviceID ?? DEVICE_PREFIX + effect.type,
      deviceName: label,
      deviceRole: effect.id === INSTRUMENT_ID ? 'instrument' : 'audioFX',
      deviceVendor: effect.plugin ? knownPlugin(effect.plugin)?.vendor : APPLICATION,
      loaded: true,
    },
    element(
      'Parameters',
      {},
      Object.keys(specs)
        .filter((name) => !standard.includes(name))
        .map((name) => parameter(name)),
    ),
    element('Enabled', { value: !effect.bypass }),
    statePath !== undefined && element('State', { path: statePath }),
    Object.entries(dynamics?.params ?? {}).map(([elementName, name]) => parameter(name, elementName)),
    bands.map(({ type, names }) =>
      element(
        'Band',
        { type, order: 2 },
        (['Freq', 'Gain', 'Q', 'Enabled'] as const).map((part) => parameter(names[part], part)),
      ),
    ),
  );
}
