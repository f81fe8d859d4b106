import type { EffectDefinition } from '../../../engine/effects/definition.ts';
import { describeRange, isLive } from '../../../engine/effects/parameters.ts';
import { EFFECTS, effectDefinition } from '../../../engine/effects/registry.ts';
import type { DefineCommand } from '../command.ts';
import { print, printJson, table } from '../terminal.ts';

function toJson({
  type,
  label,
  family,
  description,
  params,
  presets,
  takesSidechain = false,
}: EffectDefinition): object {
  const described = Object.entries(params).map(([name, param]) => [
    name,
    { ...param, automatable: isLive(param) },
  ]);
  return {
    type,
    label,
    family,
    description,
    sidechain: takesSidechain,
    params: Object.fromEntries(described),
    presets,
  };
}

function details({ type, description, params, presets }: EffectDefinition): string {
  const rows = Object.entries(params).map(([name, param]) => [
    `  ${name}`,
    `${describeRange(param)}; default ${JSON.stringify(param.default)}`,
  ]);
  return `${type}: ${description}\n\n${table(rows)}\n\nPresets: ${Object.keys(presets).join(', ')}`;
}

export const define: DefineCommand = (command) => {
  command
    .argument('[type]', 'one effect, to see its parameters')
    .option('--json', 'print JSON, with every parameter and preset')
    .action((type: string | undefined, { json }: { json?: boolean }) => {
      const one = type === undefined ? undefined : effectDefinition(type);
      if (json) printJson(one ? toJson(one) : EFFECTS.map(toJson));
      else print(one ? details(one) : table(EFFECTS.map((effect) => [effect.type, effect.description])));
    });
};
