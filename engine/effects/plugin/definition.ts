// The effect that each plug-in is. Its table of parameters is the plug-in's own.
import type { EffectDefinition, Processor } from '../definition.ts';
import type { ParamValues } from '../parameters.ts';
import { knownPlugin, pluginName } from './known.ts';
import { openSpec, specOf } from './params.ts';
import { PluginRunner } from './runner.ts';
import { FORMAT_NAMES, PLUGIN_TYPE } from './types.ts';
import type { PluginBinding, PluginDescription, PluginRef } from './types.ts';

export interface PluginIdentity {
  readonly plugin?: PluginRef;
  readonly params?: ParamValues;
  /** In a plan, once the plug-in runs. Until then the audio passes through. */
  readonly binding?: PluginBinding;
}

const WIRE: Processor = { update: () => undefined, reset: () => undefined, process: () => undefined };
const SHARED = { type: PLUGIN_TYPE, presets: {}, create: () => WIRE };

function describedDefinition(description: PluginDescription, isInstrument: boolean): EffectDefinition {
  const { name, vendor, format, params, outputs, keyInputs } = description;
  return {
    ...SHARED,
    label: name,
    family: isInstrument ? 'Instrument' : 'Plug-in',
    description: `A ${FORMAT_NAMES[format]} plug-in${vendor && ` by ${vendor}`}.`,
    params: Object.fromEntries(params.map((param) => [param.id, specOf(param, description)])),
    takesSidechain: keyInputs > 0 && !isInstrument,
    widens: outputs > 1 || isInstrument,
  };
}

function boundDefinition(binding: PluginBinding, isInstrument: boolean): EffectDefinition {
  return {
    ...definitionFor(binding.description, isInstrument),
    create: (_, context) => new PluginRunner(binding, context, isInstrument),
    tailSeconds: (_, { sampleRate }) => binding.tailFrames / sampleRate,
    // There is no telling what a plug-in does in a silence.
    memorySeconds: () => Infinity,
  };
}

const made = [new WeakMap<object, EffectDefinition>(), new WeakMap<object, EffectDefinition>()];

function definitionFor(source: PluginDescription | PluginBinding, isInstrument: boolean): EffectDefinition {
  const known = made[Number(isInstrument)];
  const definition =
    known.get(source) ??
    ('link' in source ? boundDefinition(source, isInstrument) : describedDefinition(source, isInstrument));
  known.set(source, definition);
  return definition;
}

export function pluginDefinition(
  { plugin, params = {}, binding }: PluginIdentity,
  isInstrument: boolean,
): EffectDefinition {
  const source = binding ?? (plugin && knownPlugin(plugin));
  if (source) return definitionFor(source, isInstrument);
  return {
    ...SHARED,
    label: plugin ? pluginName(plugin) : 'Plug-in',
    family: isInstrument ? 'Instrument' : 'Plug-in',
    description: 'A plug-in that is not loaded.',
    params: Object.fromEntries(Object.entries(params).map(([name, value]) => [name, openSpec(name, value)])),
    takesSidechain: !isInstrument,
    widens: isInstrument,
  };
}
