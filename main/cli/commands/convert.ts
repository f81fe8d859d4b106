import { existsSync, mkdirSync, readdirSync, rmdirSync, statSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { CancelledError, WavedeskError, describeError } from '../../../engine/errors.ts';
import { WRITABLE_CONTAINERS, containerForPath, containerNamed } from '../../../engine/formats/catalogue.ts';
import { alreadyExists } from '../../../engine/formats/io/sink.ts';
import { convertFile, type ConvertOptions } from '../../../engine/offline/convert.ts';
import type { JobControl } from '../../../engine/offline/types.ts';
import { stepOf } from '../../../engine/sources/job-control.ts';
import { UsageError, type DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { addDeliveryFlags, deliveryOptionsOf, type DeliveryFlags } from '../options/delivery.ts';
import { addRawFlags, rawOptionsOf, type RawFlags } from '../options/raw.ts';
import { note, print, warn } from '../terminal.ts';

interface ConvertFlags extends DeliveryFlags, RawFlags {
  readonly channels?: 1 | 2;
  readonly effect?: readonly string[];
  readonly tails: boolean;
}

interface Conversion {
  readonly input: string;
  readonly output: string;
  readonly options: ConvertOptions;
}

function parseChannels(text: string): 1 | 2 {
  if (/^(1|mono)$/i.test(text)) return 1;
  if (/^(2|stereo)$/i.test(text)) return 2;
  throw new InvalidArgumentError(
    'It must be 1 or mono, or 2 or stereo. To pick or route channels, use aucat.',
  );
}

async function effectsOf({ effect = [], tails }: ConvertFlags): Promise<ConvertOptions['effects']> {
  if (effect.length === 0)
    return tails ? undefined : void warn('--no-tails does nothing here: there is no --effect.');
  const { EFFECTS } = await import('../../../engine/effects/registry.ts');
  const { kindNamed, readSettings, splitSettings } = await import('../options/settings.ts');
  return effect.map(splitSettings).map(([type, ...settings]) => {
    const definition = kindNamed(type, EFFECTS, 'effect');
    return { type: definition.type, params: readSettings(definition, settings) };
  });
}

/** `namesake` is a name whose extension picks the container, unless a flag does. */
async function optionsFor(
  namesake: string | undefined,
  flags: ConvertFlags,
  effects: ConvertOptions['effects'],
): Promise<ConvertOptions> {
  const { formats, ...settings } = await deliveryOptionsOf(flags, namesake);
  const channels = flags.channels ?? settings.channels;
  return { ...settings, ...formats[0], channels, effects, tails: flags.tails, raw: rawOptionsOf(flags) };
}

/** Each file keeps its name, and its container too unless a flag names one or it cannot be written. */
async function planFolder(
  inputs: readonly string[],
  folder: string,
  flags: ConvertFlags,
): Promise<Conversion[]> {
  if (inputs.includes('-')) throw new UsageError('Standard input has no name, so it needs a file to go to.');
  const effects = await effectsOf(flags);
  const conversions = new Map<string, Conversion>();
  const inputPaths = new Set(inputs.map((input) => resolve(input)));
  for (const input of new Set(inputs)) {
    const name = basename(input).replace(/\.bz2$/i, '');
    const own = containerForPath(name);
    const options = await optionsFor(own && flags.preset === undefined ? name : undefined, flags, effects);
    const container = containerNamed(options.container ?? 'wav');
    const extension = container === own ? extname(name) : `.${WRITABLE_CONTAINERS[container].extensions[0]}`;
    const output = join(folder, basename(name, extname(name)) + extension);
    const rival = conversions.get(output.toLowerCase());
    if (rival) throw new UsageError(`${rival.input} and ${input} would both become ${output}.`);
    if (resolve(output) !== resolve(input) && inputPaths.has(resolve(output)))
      throw new UsageError(`${input} would replace ${output}, which is to be converted too.`);
    if (!flags.force && existsSync(output)) throw alreadyExists(output);
    conversions.set(output.toLowerCase(), { input, output, options });
  }
  return [...conversions.values()];
}

/** A file that fails does not stop the others. Returns how many failed. */
async function convertEach(conversions: readonly Conversion[], control: JobControl): Promise<number> {
  let failures = 0;
  for (const [index, { input, output, options }] of conversions.entries()) {
    const about = (text: string): string =>
      text.includes(input) || text.includes(output) ? text : `${input}: ${text}`;
    try {
      const { warnings } = await convertFile(
        input,
        output,
        options,
        stepOf(control, index, conversions.length),
      );
      warnings.map(about).forEach(warn);
      print(output);
    } catch (error) {
      if (error instanceof CancelledError) throw error;
      note(`wavedesk: ${about(describeError(error))}`);
      failures++;
    }
  }
  return failures;
}

async function convertIntoFolder(
  inputs: readonly string[],
  folder: string,
  flags: ConvertFlags,
): Promise<void> {
  const conversions = await planFolder(inputs, folder, flags);
  const isNew = mkdirSync(folder, { recursive: true }) !== undefined;
  const failures = await withProgress('Converting', (control) => convertEach(conversions, control)).finally(
    () => {
      if (isNew && readdirSync(folder).length === 0) rmdirSync(folder);
    },
  );
  if (failures > 0)
    throw new WavedeskError(`${failures} of ${conversions.length} files could not be converted.`);
}

async function convert(paths: string[], flags: ConvertFlags): Promise<void> {
  const [inputs, output] = [paths.slice(0, -1), paths[paths.length - 1]];
  if (inputs.length === 0)
    throw new UsageError('convert needs a file to read, and a file or a folder to write.');
  if ((flags.format?.length ?? 0) > 1)
    throw new UsageError('convert writes one file for each input, so it takes one --format.');
  const isFolder = /[\\/]$/.test(output) || statSync(output, { throwIfNoEntry: false })?.isDirectory();
  if (isFolder || (inputs.length > 1 && output !== '-' && !existsSync(output) && !containerForPath(output)))
    return convertIntoFolder(inputs, output, flags);
  if (inputs.length > 1)
    throw new UsageError(
      `Several files need a folder to go to, and ${output} is none. To mix them, use aucat.`,
    );
  const options = await optionsFor(output, flags, await effectsOf(flags));
  const { warnings } = await withProgress('Converting', (control) =>
    convertFile(inputs[0], output, options, control),
  );
  warnings.forEach(warn);
}

export const define: DefineCommand = (command) => {
  command
    .usage('[options] <in...> <out>')
    .argument(
      '<paths...>',
      'audio files, then the new file, whose extension picks the container, or a folder; - is a standard stream',
    )
    .option('--channels <count>', '1 or 2: fold down to mono or stereo, or spread mono', parseChannels)
    .option(
      '--effect <settings>',
      'apply an effect, as in "filter mode=highpass frequency=80"; may be repeated',
      (text, earlier: readonly string[] = []) => [...earlier, text],
    )
    .option('--no-tails', 'do not let effects ring out after the end');
  addRawFlags(addDeliveryFlags(command, "the input's, or the nearest that fits")).action(convert);
};
