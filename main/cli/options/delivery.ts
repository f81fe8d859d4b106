// The options that `render` and `convert` share.
import { InvalidArgumentError, type Command } from 'commander';
import { RESAMPLE_QUALITIES } from '../../../engine/dsp/resample/resampler.ts';
import {
  DITHERS,
  ENCODINGS,
  WRITABLE_CONTAINERS,
  containerForPath,
  containerOf,
} from '../../../engine/formats/catalogue.ts';
import type { Encoding, WritableContainer } from '../../../engine/formats/catalogue.ts';
import { EXPORT_PRESETS, type ExportPreset } from '../../../engine/offline/export/presets.ts';
import type { ExportFormat, ExportOptions, ExportSettings } from '../../../engine/offline/types.ts';
import { EXPORT_RANGES } from '../../../engine/session/export-settings.ts';
import { UsageError } from '../command.ts';
import { warnOfIdleFlags } from './idle-flags.ts';
import { choiceOption, numberIn, rateIn, valueOf } from './values.ts';

export interface DeliveryFlags
  extends
    Pick<ExportFormat, 'encoding' | 'dither' | 'vorbisQuality'>,
    Pick<ExportSettings, 'quality' | 'limit'> {
  readonly format?: readonly ExportFormat[];
  readonly rate?: number;
  readonly loudness?: number;
  readonly truePeak?: number;
  readonly bitrate?: number;
  readonly preset?: string;
  readonly tag?: Readonly<Record<string, string>>;
  readonly force?: boolean;
}

const levelIn = (unit: 'LUFS' | 'dBTP', [min, max]: readonly [number, number]): ((text: string) => number) =>
  valueOf({ unit, min, max });

/** FFmpeg counts bits, and no format of ours takes thousands of kilobits. */
function parseBitrate(text: string): number {
  return valueOf({ unit: 'kbit/s', min: 6, max: 2048, integer: true })(text.replace(/^(\d{2,3})000$/, '$1'));
}

function addFormat(text: string, earlier: readonly ExportFormat[] = []): ExportFormat[] {
  const [name, encoding, ...rest] = text.toLowerCase().split(':');
  const container = Object.hasOwn(WRITABLE_CONTAINERS, name) ? name : containerForPath(`.${name}`);
  if (container === undefined || rest.length > 0)
    throw new InvalidArgumentError(
      `It must be one of ${Object.keys(WRITABLE_CONTAINERS).join(', ')}, or one with an encoding, as in wav:s16.`,
    );
  if (encoding !== undefined && !ENCODINGS.includes(encoding as Encoding))
    throw new InvalidArgumentError(`The encoding must be one of ${ENCODINGS.join(', ')}.`);
  return [...earlier, { container, encoding }];
}

function addTag(text: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined)
    throw new InvalidArgumentError('It must be a name and a value, as in title=Overture.');
  return { ...earlier, [name.toLowerCase()]: value };
}

export function addDeliveryFlags(command: Command, defaultEncoding: string): Command {
  const presets = EXPORT_PRESETS.map(({ name }) => name).join(', ');
  return command
    .addOption(
      choiceOption('--encoding <name>', `how samples are stored; by default ${defaultEncoding}`, ENCODINGS),
    )
    .option('--rate <hz>', 'convert to this sample rate', rateIn(...EXPORT_RANGES.sampleRate))
    .addOption(choiceOption('--quality <name>', 'the rate converter; by default best', RESAMPLE_QUALITIES))
    .addOption(choiceOption('--dither <name>', 'by default auto, which dithers to 16 bits or fewer', DITHERS))
    .option(
      '--loudness <lufs>',
      'bring the integrated loudness to this',
      levelIn('LUFS', EXPORT_RANGES.loudnessLufs),
    )
    .option(
      '--true-peak <db>',
      'keep the true peak under this; 0 with --loudness',
      levelIn('dBTP', EXPORT_RANGES.truePeakDb),
    )
    .option('--limit', 'use a limiter where gain alone cannot reach --loudness')
    .option('--format <name>', 'a container, such as flac or wav:s16, whatever the extension', addFormat)
    .option('--bitrate <kbps>', 'for a lossy format, such as 192k', parseBitrate)
    .option('--vorbis-quality <number>', 'from -1 to 10; by default 6', numberIn(-1, 10))
    .option('--tag <name=value>', 'set a tag, or remove it with an empty value; may be repeated', addTag)
    .option('--preset <name>', `start from ${presets} or a preset saved in the app`)
    .option('-f, --force', 'replace existing files');
}

export async function presetNamed(wanted: string): Promise<ExportPreset> {
  const { loadSettings } = await import('../../host/settings.ts');
  const presets = [...loadSettings().exportPresets, ...EXPORT_PRESETS];
  const preset = presets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (preset) return preset;
  throw new UsageError(
    `--preset must be one of ${presets.map(({ name }) => name).join(', ')}, not "${wanted}".`,
  );
}

/** The output's extension outranks a preset's container. */
function formatsFor(path: string | undefined, preset: readonly ExportFormat[]): readonly ExportFormat[] {
  const named = path === undefined ? undefined : containerForPath(path);
  const matching = preset.filter(({ container }) => container === named);
  if (preset.length > 0 && (named === undefined || matching.length > 0))
    return [...new Set([...matching, ...preset])];
  const container: WritableContainer = containerOf(path ?? '-');
  const fits = WRITABLE_CONTAINERS[container].encodings.includes(preset[0]?.encoding as Encoding);
  return [{ ...(fits && preset[0]), container }];
}

/** Flags outrank the preset. */
export async function deliveryOptionsOf(
  flags: DeliveryFlags,
  path: string | undefined,
): Promise<ExportOptions & { formats: readonly ExportFormat[] }> {
  const preset = flags.preset === undefined ? {} : (await presetNamed(flags.preset)).settings;
  const loudnessLufs = flags.loudness ?? preset.loudnessLufs;
  if (flags.limit && loudnessLufs === undefined) throw new UsageError('--limit needs --loudness.');
  const formats = (flags.format ?? formatsFor(path, preset.formats ?? [])).map((format) => ({
    container: format.container,
    encoding: flags.format ? (format.encoding ?? flags.encoding) : (flags.encoding ?? format.encoding),
    dither: flags.dither ?? format.dither,
    bitrateKbps: flags.bitrate ?? format.bitrateKbps,
    vorbisQuality: flags.vorbisQuality ?? format.vorbisQuality,
  }));
  const sampleRate = flags.rate ?? preset.sampleRate;
  warnOfIdleFlags(flags, formats, { sampleRate });
  return {
    formats,
    loudnessLufs,
    sampleRate,
    quality: flags.quality ?? preset.quality,
    truePeakDb: flags.truePeak ?? preset.truePeakDb,
    limit: flags.limit ?? preset.limit,
    tails: preset.tails,
    channels: preset.channels,
    tags: flags.tag,
    overwrite: flags.force,
  };
}
