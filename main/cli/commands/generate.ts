import { GENERATORS } from '../../../engine/effects/generators/registry.ts';
import { generateFile } from '../../../engine/offline/generate.ts';
import { UsageError, type DefineCommand } from '../command.ts';
import { detailsOf, listOf } from '../describe-kinds.ts';
import { withProgress } from '../job.ts';
import { addDeliveryFlags, deliveryOptionsOf, type DeliveryFlags } from '../options/delivery.ts';
import { kindNamed, readSettings, splitSettings } from '../options/settings.ts';
import { print, printJson, warn } from '../terminal.ts';

interface GenerateFlags extends DeliveryFlags {
  readonly output?: string;
  readonly json?: boolean;
}

async function generate(words: string[], flags: GenerateFlags): Promise<void> {
  const [type, ...settings] = words.flatMap(splitSettings);
  const { output, json, ...others } = flags;
  const generator = type === undefined ? undefined : kindNamed(type, GENERATORS, 'generator');
  if (output === undefined) {
    if (settings.length > 0 || Object.keys(others).length > 0) throw new UsageError('generate needs -o OUT.');
    return json
      ? printJson(generator ?? GENERATORS)
      : print(generator ? detailsOf(generator) : listOf(GENERATORS));
  }
  if (!generator)
    throw new UsageError(`Name a generator: ${GENERATORS.map((known) => known.type).join(', ')}.`);
  if ((flags.format?.length ?? 0) > 1)
    throw new UsageError('generate writes one file, so it takes one --format.');
  if (json) warn('--json does nothing here: it is for the list of generators.');
  const params = readSettings(generator, settings);
  const { formats, ...delivery } = await deliveryOptionsOf(flags, output);
  const { warnings } = await withProgress('Generating', (control) =>
    generateFile(generator.type, output, { ...delivery, ...formats[0], params }, control),
  );
  warnings.forEach(warn);
}

export const define: DefineCommand = (command) => {
  command
    .usage('[options] [type] [name=value...]')
    .argument('[words...]', 'a generator and its settings, as in: tone frequency=1k duration=10s')
    .option(
      '-o, --output <file>',
      'the new file, or - for standard output; without it, generators are described',
    )
    .option('--json', 'describe them as JSON');
  addDeliveryFlags(command, 's24').action(generate);
};
