import { FORMAT_NAMES } from '../../../engine/effects/plugin/types.ts';
import type { PluginDescription, PluginFormat, ScannedPlugin } from '../../../engine/effects/plugin/types.ts';
import { WavedeskError } from '../../../engine/errors.ts';
import { forgetScans } from '../../../engine/plugins/cache.ts';
import { DEFAULT_LIMIT_SECONDS } from '../../../engine/plugins/inspect.ts';
import { locatePlugin } from '../../../engine/plugins/locate.ts';
import { scanPlugins } from '../../../engine/plugins/scanner.ts';
import type { DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { valueOf } from '../options/values.ts';
import { print, printJson, table } from '../terminal.ts';

interface Options {
  readonly json?: boolean;
  readonly rescan?: boolean;
  readonly timeLimit: number;
}

function listOf(plugins: readonly ScannedPlugin[]): string {
  if (plugins.length === 0)
    return 'No plug-ins were found. CLAP_PATH, VST3_PATH and LV2_PATH can name more folders.';
  const working = plugins.flatMap((plugin) =>
    'error' in plugin ? [] : [[plugin.name, FORMAT_NAMES[plugin.format], plugin.vendor, plugin.id]],
  );
  const failed = plugins.flatMap((plugin) =>
    'error' in plugin ? `${plugin.name} (${FORMAT_NAMES[plugin.format]}) failed. ${plugin.error}` : [],
  );
  return [
    table([['name', 'format', 'vendor', 'id'], ...working]),
    ...(failed.length > 0 ? ['', ...failed] : []),
  ].join('\n');
}

function detailsOf({ name, format, id, inputs, keyInputs, outputs, params }: PluginDescription): string {
  const rows = params.map((param) => {
    const range =
      param.scale === 'list'
        ? [...param.choices]
            .sort((first, second) => first.value - second.value)
            .map(({ value, label }) => `${value} ${label}`)
            .join(', ')
        : `${param.min} to ${param.max} ${param.unit}`;
    return [param.id, param.name, String(param.default), param.scale === 'toggle' ? 'true or false' : range];
  });
  const channels = `${inputs} in, ${keyInputs > 0 ? `${keyInputs} for a sidechain, ` : ''}${outputs} out`;
  return `${name} (${FORMAT_NAMES[format]} ${id}): ${channels}\n${table([['id', 'name', 'default', 'values'], ...rows])}`;
}

async function describe(format: PluginFormat, id: string): Promise<PluginDescription> {
  const found = await locatePlugin({ format, id });
  if (found.state === 'installed') return found.description;
  throw new WavedeskError(
    `${id} cannot be described, because ${found.state === 'failed' ? found.reason : 'it has gone'}.`,
  );
}

async function run(wanted: string | undefined, { json, rescan, timeLimit }: Options): Promise<void> {
  if (rescan) forgetScans();
  const plugins = await withProgress('Scanning', (control) =>
    scanPlugins({ ...control, limitSeconds: timeLimit }),
  );
  if (wanted === undefined) return json ? printJson(plugins) : print(listOf(plugins));
  const matches = plugins.filter(
    ({ id, name }) => id === wanted || name.toLowerCase() === wanted.toLowerCase(),
  );
  if (matches.length === 0) throw new WavedeskError(`No plug-in has the name or id "${wanted}".`);
  const working = matches.flatMap((plugin) => ('error' in plugin ? [] : plugin));
  if (working.length === 0) throw new WavedeskError(listOf(matches).split('\n').at(-1));
  const descriptions = await Promise.all(working.map(({ format, id }) => describe(format, id)));
  if (json) printJson(descriptions);
  else print(descriptions.map(detailsOf).join('\n\n'));
}

export const define: DefineCommand = (command) => {
  command
    .argument('[NAME]', "show one plug-in's parameters, by its name or id")
    .option('--json', 'print JSON')
    .option('--rescan', 'try every plug-in again, and not only those that have changed')
    .option(
      '--time-limit <SECONDS>',
      'how long a plug-in may take to load',
      valueOf({ unit: 's', min: 0.1, max: 3600 }),
      DEFAULT_LIMIT_SECONDS,
    )
    .action(run);
};
