import { WRITABLE_CONTAINERS, containerOf } from '../formats/catalogue.ts';
import { withLevelChanged } from '../formats/metadata.ts';
import type { AudioInfo, AudioReader, RawOptions } from '../formats/types.ts';
import { allocateBlock, blockFramesFor, pour, withMemoryScope, type BlockSink } from '../sources/blocks.ts';
import { deliver } from './export/deliver.ts';
import { foldedDown } from './export/fold-down.ts';
import type { Material } from './export/material.ts';
import { checkSettings, resolveFormat } from './export/settings.ts';
import { changesLevel, clippingWarnings, openFiles } from './export/outputs.ts';
import { writeTogether, type FileBatch } from './file-batch.ts';
import { openInput, warningsOf } from './input.ts';
import type { ExportFormat, ExportSettings, JobControl } from './types.ts';
import type { EffectSetting } from './with-effects.ts';

export interface ConvertOptions extends Partial<ExportFormat>, Omit<ExportSettings, 'formats'> {
  /** Applied in order, after any change of channels and before one of rate or level. */
  readonly effects?: readonly EffectSetting[];
  /** Reads the input as bare samples. */
  readonly raw?: RawOptions;
  /** Added to the input's tags. An empty value removes a tag. */
  readonly tags?: Readonly<Record<string, string>>;
  readonly overwrite?: boolean;
}

export interface ConvertResult {
  readonly warnings: readonly string[];
}

type Description = Omit<Material, 'play'>;

export function describeOutput(
  info: Omit<AudioInfo, 'container' | 'frames' | 'log'>,
  path: string,
  options: ConvertOptions,
): Description {
  const { container = containerOf(path), encoding, dither, bitrateKbps, vorbisQuality } = options;
  const format = resolveFormat(
    { container, encoding, dither, bitrateKbps, vorbisQuality },
    options.sampleRate,
    info,
  );
  const tags = Object.entries({ ...info.tags, ...options.tags }).filter(([, value]) => value !== '');
  return {
    name: '',
    sampleRate: info.sampleRate,
    metadata: { ...info, tags: Object.fromEntries(tags) },
    signals: [{ channelCount: info.channelCount, files: [{ path, format }] }],
  };
}

function pourFloats(reader: AudioReader, sink: BlockSink, control: JobControl): Promise<number> {
  return withMemoryScope((scope) =>
    pour(
      reader,
      scope.run(() => allocateBlock(reader.info.channelCount)),
      sink,
      control,
    ),
  );
}

/** For samples that 32-bit floats cannot carry. */
async function copyWide(
  batch: FileBatch,
  reader: AudioReader,
  description: Description,
  options: ConvertOptions,
  control: JobControl,
): Promise<readonly string[]> {
  const { channelCount, frames } = reader.info;
  const files = await openFiles(batch, description, 0, frames, options);
  const block = Array.from({ length: channelCount }, () => new Float64Array(blockFramesFor(channelCount)));
  await pour(reader, block, files[0].writer, control);
  return clippingWarnings(files);
}

function playing(reader: AudioReader): Material['play'] {
  return async (control, connect) => {
    const [sink] = await connect(reader.info.frames);
    await pourFloats(reader, sink, control);
    return [];
  };
}

/** Converts one file, in bounded memory. Whatever is not asked to change stays as it is. `-` is a standard stream. */
export async function convertFile(
  input: string,
  output: string,
  options: ConvertOptions = {},
  control: JobControl = {},
): Promise<ConvertResult> {
  checkSettings(options);
  const { raw, effects = [], tails = true } = options;
  const reader = await openInput(input, { raw }, control);
  try {
    const description = describeOutput(reader.info, output, options);
    const { encoding, sampleRate, channelCount } = reader.info;
    const { format } = description.signals[0].files[0];
    const { label, maxChannels } = WRITABLE_CONTAINERS[format.container];
    const mustFold = options.channels === undefined && maxChannels === 2 && channelCount > 2;
    const original = { ...description, play: playing(reader) };
    let material = foldedDown(original, mustFold ? 2 : options.channels);
    if (effects.length > 0)
      material = (await import('./with-effects.ts')).withEffects(material, effects, tails);
    if (material !== original) material = { ...material, metadata: withLevelChanged(material.metadata) };
    const isUntouched = material === original && !changesLevel(options) && format.sampleRate === sampleRate;
    const warnings = await writeTogether(control, async (batch) =>
      isUntouched && /^([su](2[5-9]|3\d)|f64)$/.test(encoding)
        ? copyWide(batch, reader, description, options, control)
        : (await deliver(batch, material, options, control)).warnings,
    );
    const folding = mustFold
      ? [`${label} holds two channels, so the ${channelCount} were folded down to stereo.`]
      : [];
    control.onProgress?.(1);
    return { warnings: [...warningsOf(input, reader), ...folding, ...warnings] };
  } finally {
    reader.close();
  }
}
