// A channel's devices as our effects: our own, plug-ins, and the format's equaliser and dynamics.
import { INSTRUMENT_ID, type EffectDefinition } from '../../effects/definition.ts';
import { EQ_BAND_COUNT } from '../../effects/eq.ts';
import { allows, isLive, type ParamValue } from '../../effects/parameters.ts';
import { knownPlugin } from '../../effects/plugin/known.ts';
import { openSpec } from '../../effects/plugin/params.ts';
import { PLUGIN_TYPE, type PluginId } from '../../effects/plugin/types.ts';
import { definitionOf, findEffect } from '../../effects/registry.ts';
import type { NewEffect } from '../../session/edits/types.ts';
import { STRIP_PARAMS, effectParam } from '../../session/params.ts';
import { numberedBranches } from '../../session/effect-slots.ts';
import { unusedName } from '../../session/queries.ts';
import type { ForeignChannel } from '../project.ts';
import type { Report } from '../report.ts';
import { child, childrenOf, flagAt, numberAt, type XmlElement } from '../xml.ts';
import { BAND_TYPES, DEVICE_PREFIX, DYNAMICS, bandParams, ownId } from './names.ts';
import { valueOf, type Spec } from './parameters.ts';
import { pluginOfDevice } from './plugins.ts';

export interface DeviceContext {
  readonly channel: ForeignChannel;
  readonly report: Report;
  /** The effect that one of our own devices has kept as its state. */
  stateOf(device: XmlElement): NewEffect | undefined;
  /** Lets automation aim at a parameter. */
  offer(parameter: XmlElement | undefined, param: string, spec: Spec): void;
}

/** One effect at the end of a channel's chain, while its parameters are read. */
class Slot {
  readonly params: Record<string, ParamValue>;
  readonly #id: string;
  readonly #definition: EffectDefinition;
  readonly #context: DeviceContext;

  constructor(effect: NewEffect, device: XmlElement, context: DeviceContext) {
    const { effects } = context.channel;
    this.#context = context;
    this.#definition = definitionOf({ ...effect, branches: numberedBranches(effect) });
    this.#id = unusedName(effect.id ?? effect.type, (id) => effects.some((other) => other.id === id), '-');
    const { params: specs } = this.#definition;
    const known = Object.entries(effect.params ?? {}).filter(
      ([name, value]) => Object.hasOwn(specs, name) && allows(specs[name], value),
    );
    this.params = Object.fromEntries(known);
    effects.push({
      ...effect,
      id: this.#id,
      params: this.params,
      bypass: flagAt(child(device, 'Enabled'), 'value') === false,
    });
  }

  read(name: string | undefined, parameter: XmlElement | undefined): void {
    if (!parameter || name === undefined) return;
    const { channel, report, offer } = this.#context;
    const { label, params } = this.#definition;
    const spec = Object.hasOwn(params, name) ? params[name] : undefined;
    if (!spec || spec.kind === 'file') return report.add(`${label} has no setting “${name}”`, channel.name);
    if (spec.kind === 'choice') {
      const index = numberAt(parameter, 'value') ?? -1;
      const chosen = parameter.attributes.labels?.split(' ')[index];
      const option = spec.options.find(({ value }) => String(value) === chosen) ?? spec.options[index];
      if (option) this.params[name] = option.value;
      return;
    }
    offer(parameter, effectParam(this.#id, name), spec);
    const value = valueOf(parameter, spec);
    if (value === undefined) return;
    this.params[name] =
      spec.kind === 'toggle'
        ? value === 1
        : report.within(
            spec.integer ? Math.round(value) : value,
            spec,
            `${label}: ${spec.label}`,
            channel.name,
          );
  }
}

/** A device's gain before or after it, where our effect has no such parameter. */
function addGain(name: string, device: XmlElement, context: DeviceContext): void {
  const parameter = child(device, name);
  if (Math.abs(valueOf(parameter, STRIP_PARAMS.gainDb) ?? 0) > 1e-4)
    new Slot({ type: 'gain' }, device, context).read('gainDb', parameter);
}

function readBands(
  slot: Slot,
  type: string,
  bands: readonly XmlElement[],
  { channel, report }: DeviceContext,
): void {
  for (let index = 0; index < (type === 'eq' ? EQ_BAND_COUNT : 1); index++) {
    const names = bandParams(type, index);
    const band = bands.at(index);
    const mode = Object.entries(BAND_TYPES).find(([, name]) => name === band?.attributes.type)?.[0];
    if (names.Enabled) slot.params[names.Enabled] = mode !== undefined;
    if (band && !mode) report.add('An equaliser band of an unknown kind was left out', channel.name);
    if (!mode) continue;
    slot.params[names.mode] = mode;
    for (const part of ['Freq', 'Gain', 'Q', 'Enabled'] as const) slot.read(names[part], child(band, part));
    const isOn = flagAt(child(band, 'Enabled'), 'value') ?? true;
    if (isOn && /^(low|high)pass$/.test(mode) && (numberAt(band, 'order') || 2) !== 2)
      report.add("An equaliser's cut now falls by 12 dB an octave", channel.name);
  }
}

/** Its state has its values, so only those that are stated in its own units are taken besides. */
function readPlugin(device: XmlElement, plugin: PluginId, context: DeviceContext): void {
  const { channel, report, offer } = context;
  const { id: deviceId, deviceName = '' } = device.attributes;
  const place = `${deviceName} on ${channel.name}`;
  const state = context.stateOf(device)?.plugin?.state;
  if (!state && child(device, 'State'))
    report.add("A plug-in's state is missing or too large, and was left out", place);
  const isInstrument = device.attributes.deviceRole === 'instrument';
  const id = isInstrument
    ? INSTRUMENT_ID
    : unusedName(
        ownId(deviceId) ?? PLUGIN_TYPE,
        (id) => channel.effects.some((other) => other.id === id),
        '-',
      );
  const params: Record<string, ParamValue> = {};
  const effect = {
    id,
    type: PLUGIN_TYPE,
    plugin: { ...plugin, name: deviceName.slice(0, 256) || undefined, state },
    params,
  };
  const isKnown = knownPlugin(plugin) !== undefined;
  const specs = definitionOf(effect).params;
  for (const parameter of child(device, 'Parameters')?.children ?? []) {
    const key = numberAt(parameter, 'parameterID');
    const name = key === undefined ? (parameter.attributes.name ?? '') : String(key >>> 0);
    const isExact = parameter.attributes.unit !== 'normalized';
    const spec =
      !isKnown && isExact
        ? openSpec(name, parameter.name === 'BoolParameter' ? false : 0)
        : Object.hasOwn(specs, name)
          ? specs[name]
          : undefined;
    if (!spec || !isLive(spec)) {
      report.add(
        "A plug-in's setting cannot be read without the plug-in, and any automation of it was left out",
        place,
      );
      continue;
    }
    offer(parameter, effectParam(id, name), spec);
    const value = valueOf(parameter, spec);
    if (value === undefined || (state && !isExact)) continue;
    params[name] =
      spec.kind === 'toggle'
        ? value === 1
        : report.within(
            spec.integer ? Math.round(value) : value,
            spec,
            `${deviceName}: ${spec.label}`,
            channel.name,
          );
  }
  const bypass = flagAt(child(device, 'Enabled'), 'value') === false;
  if (isInstrument) channel.instrument = { type: PLUGIN_TYPE, plugin: effect.plugin, params, bypass };
  else channel.effects.push({ ...effect, bypass });
}

function readDevice(device: XmlElement, context: DeviceContext): void {
  const { channel, report } = context;
  const { id, deviceID = '', deviceName = 'A device', deviceRole } = device.attributes;
  const plugin = pluginOfDevice(device);
  const hasPlace =
    deviceRole === 'instrument' ? channel.role === 'track' && !channel.instrument : deviceRole !== 'noteFX';
  if (plugin && hasPlace) return readPlugin(device, plugin, context);
  const ownType = deviceID.startsWith(DEVICE_PREFIX)
    ? (findEffect(deviceID.slice(DEVICE_PREFIX.length))?.type ??
      (context.stateOf(device)?.plugin && PLUGIN_TYPE))
    : undefined;
  const dynamics = DYNAMICS.find(({ element }) => element === device.name);
  const bands = childrenOf(device, 'Band');
  const isEqualiser = device.name === 'Equalizer';
  const type =
    dynamics?.type ?? (isEqualiser && (ownType !== 'filter' || bands.length !== 1) ? 'eq' : ownType);
  if (type === undefined) {
    const kind = deviceRole === 'instrument' ? 'An instrument' : "A plug-in or another program's own effect";
    return report.add(`${kind} was left out`, `${deviceName} on ${channel.name}`);
  }
  const isOurs = type === ownType;
  if (!isOurs)
    report.add(
      'An effect is now ours with the same settings, and may sound a little different',
      `${deviceName} on ${channel.name}`,
    );
  if (!dynamics?.params.InputGain) addGain('InputGain', device, context);
  const slot = new Slot({ id: ownId(id), ...(isOurs && context.stateOf(device)), type }, device, context);
  for (const parameter of (isOurs && child(device, 'Parameters')?.children) || [])
    slot.read(parameter.attributes.name, parameter);
  for (const [element, name] of Object.entries(dynamics?.params ?? {}))
    slot.read(name, child(device, element));
  if (isEqualiser) readBands(slot, type, bands, context);
  for (let first = EQ_BAND_COUNT; first < bands.length; first += EQ_BAND_COUNT)
    readBands(new Slot({ type: 'eq' }, device, context), 'eq', bands.slice(first), context);
  if (!dynamics?.params.OutputGain) addGain('OutputGain', device, context);
  if (flagAt(child(device, 'AutoMakeup'), 'value'))
    report.add("A compressor's automatic make-up gain was left out", channel.name);
}

export function readDevices(devices: XmlElement | undefined, context: DeviceContext): void {
  for (const device of devices?.children ?? []) readDevice(device, context);
}
