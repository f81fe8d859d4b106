import type { EffectDefinition } from '../../../engine/effects/definition.ts';
import { isLive } from '../../../engine/effects/parameters.ts';
import { INSERTS, effectDefinition } from '../../../engine/effects/registry.ts';
import type { DefineCommand } from '../command.ts';
import { detailsOf, listOf } from '../describe-kinds.ts';
import { print, printJson } from '../terminal.ts';

function toJson({
  type,
  label,
  family,
  description,
  params,
  whenAdded = {},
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
    whenAdded,
    presets,
  };
}

export const define: DefineCommand = (command) => {
  command
    .argument('[type]', 'one effect, to see its parameters')
    .option('--json', 'print JSON, with every parameter and preset')
    .action((type: string | undefined, { json }: { json?: boolean }) => {
      const one = type === undefined ? undefined : effectDefinition(type);
      if (json) printJson(one ? toJson(one) : INSERTS.map(toJson));
      else print(one ? detailsOf(one) : listOf(INSERTS));
    });
};
