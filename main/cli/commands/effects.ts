import type { EffectDefinition } from '../../../engine/effects/definition.ts';
import { isLive } from '../../../engine/effects/parameters.ts';
import { INSERTS, effectDefinition, findEffect } from '../../../engine/effects/registry.ts';
import { INSTRUMENTS, findInstrument, instrumentDefinition } from '../../../engine/instruments/registry.ts';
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
    .argument('[type]', 'one effect or instrument, to see its parameters')
    .option('--instruments', 'list the instruments')
    .option('--json', 'print JSON, with every parameter and preset')
    .action((type: string | undefined, { json, instruments }: { json?: boolean; instruments?: boolean }) => {
      const [all, named] = instruments ? [INSTRUMENTS, instrumentDefinition] : [INSERTS, effectDefinition];
      const one = type === undefined ? undefined : (findEffect(type) ?? findInstrument(type) ?? named(type));
      if (json) printJson(one ? toJson(one) : all.map(toJson));
      else print(one ? detailsOf(one) : listOf(all));
    });
};
