// The settings of an effect or a generator, typed as `name=value`.
import {
  listedPresets,
  resolveParams,
  type EffectDefinition,
  type HasParams,
} from '../../../engine/effects/definition.ts';
import { appliesTo, type ParamValue, type ParamValues } from '../../../engine/effects/parameters.ts';
import { describeError } from '../../../engine/errors.ts';
import { readChoice, readParam } from '../../../engine/values/params.ts';
import { UsageError } from '../command.ts';
import { warn } from '../terminal.ts';

type Kind = HasParams & Pick<EffectDefinition, 'whenAdded' | 'presets'>;

function choose(text: string, choices: readonly string[], subject: string): string {
  const choice = readChoice(text, choices);
  if (choice === undefined)
    throw new UsageError(`${subject} must be one of ${choices.join(', ')}, not "${text}".`);
  return choice;
}

export function kindNamed<Chosen extends Kind>(text: string, kinds: readonly Chosen[], noun: string): Chosen {
  const types = kinds.map(({ type }) => type);
  return kinds[types.indexOf(choose(text, types, `The ${noun}`))];
}

/** Cuts `TYPE name=value name=value` apart. A value may hold spaces, as in `preset=Bus glue`. */
export function splitSettings(text: string): string[] {
  return text
    .trim()
    .replace(/\s*=\s*/g, '=')
    .split(/[\s,;:]+(?=[a-z][\w-]*=)/i);
}

/** Every parameter's value. `preset=NAME` gives those that are not named. */
export function readSettings(kind: Kind, settings: readonly string[]): ParamValues {
  const { type, params } = kind;
  const presets = listedPresets(kind);
  const given: Record<string, ParamValue> = {};
  let preset = {};
  try {
    for (const setting of settings) {
      const [, typedName, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
      if (typedName === undefined)
        throw new UsageError(`A setting of ${type} must be name=value, not "${setting}".`);
      const name = choose(typedName, [...Object.keys(params), 'preset'], `A setting of ${type}`);
      if (name === 'preset') preset = presets[choose(text, Object.keys(presets), `A preset of ${type}`)];
      else given[name] = readParam(text, params[name], `${type}: ${name}`);
    }
    const values = resolveParams(kind, { ...preset, ...given });
    for (const name of Object.keys(given))
      if (!appliesTo(params[name], values)) warn(`${type}: ${name} does nothing with these settings.`);
    return values;
  } catch (cause) {
    throw new UsageError(describeError(cause), { cause });
  }
}
