import type { EffectDefinition } from '../../../engine/effects/definition.ts';
import { isLive } from '../../../engine/effects/parameters.ts';
import { INSERTS, effectDefinition, findEffect } from '../../../engine/effects/registry.ts';
import { INSTRUMENTS, findInstrument, instrumentDefinition } from '../../../engine/instruments/registry.ts';
import { MODULATORS, modulatorDefinition } from '../../../engine/modulators/registry.ts';
import type { DefineCommand } from '../command.ts';
import { detailsOf, listOf } from '../describe-kinds.ts';
import { print, printJson } from '../terminal.ts';

type Kind = Pick<
  EffectDefinition,
  'type' | 'label' | 'description' | 'params' | 'whenAdded' | 'presets' | 'takesSidechain'
> & { readonly family: string };

const MODULATOR_KINDS = MODULATORS.map((modulator): Kind => ({
  ...modulator,
  family: 'Modulator',
  presets: {},
  takesSidechain: modulator.listen !== undefined,
}));

function toJson({
  type,
  label,
  family,
  description,
  params,
  whenAdded = {},
  presets,
  takesSidechain = false,
}: Kind): object {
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
    .argument('[type]', 'one effect, instrument or modulator, to see its parameters')
    .option('--instruments', 'list the instruments')
    .option('--modulators', 'list the modulators')
    .option('--json', 'print JSON, with every parameter and preset')
    .action(
      (
        type: string | undefined,
        { json, instruments, modulators }: Partial<Record<'json' | 'instruments' | 'modulators', boolean>>,
      ) => {
        const named = instruments
          ? instrumentDefinition
          : modulators
            ? modulatorDefinition
            : effectDefinition;
        const all: readonly Kind[] = instruments ? INSTRUMENTS : modulators ? MODULATOR_KINDS : INSERTS;
        const find = (name: string): Kind | undefined =>
          findEffect(name) ?? findInstrument(name) ?? MODULATOR_KINDS.find((kind) => kind.type === name);
        const one = type === undefined ? undefined : (find(type) ?? find(named(type).type));
        if (json) printJson(one ? toJson(one) : all.map(toJson));
        else print(one ? detailsOf(one) : listOf(all));
      },
    );
};
