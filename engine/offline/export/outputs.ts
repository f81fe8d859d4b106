// The files of one signal: dither, encoding and metadata.
import { resampledFrames } from '../../dsp/resample/resampler.ts';
import { gainToDb } from '../../dsp/units.ts';
import { rescaleMetadata, withLevelChanged } from '../../formats/metadata.ts';
import type { AudioWriter } from '../../formats/types.ts';
import { toAll, type BlockSink } from '../../sources/blocks.ts';
import type { FileBatch } from '../file-batch.ts';
import type { ExportOptions, ExportSettings } from '../types.ts';
import type { Material, OutputFile } from './material.ts';

export type DeliveryOptions = ExportSettings & Pick<ExportOptions, 'overwrite' | 'report'>;

export interface OpenFile extends OutputFile {
  readonly writer: AudioWriter;
}

export const changesLevel = ({ loudnessLufs, truePeakDb }: ExportSettings): boolean =>
  loudnessLufs !== undefined || truePeakDb !== undefined;

/** Starts the files of one of the material's signals. */
export async function openFiles(
  batch: FileBatch,
  material: Omit<Material, 'play'>,
  signalIndex: number,
  frames: number | null,
  options: DeliveryOptions,
): Promise<OpenFile[]> {
  const { overwrite } = options;
  const metadata = changesLevel(options) ? withLevelChanged(material.metadata) : material.metadata;
  const { channelCount, files, speakerMask = metadata.speakerMask } = material.signals[signalIndex];
  const opened: OpenFile[] = [];
  for (const { path, format } of files) {
    const writer = await batch.create(path, {
      ...format,
      channelCount,
      overwrite,
      // Stems with the same dither would add it up in phase.
      seed: signalIndex + 1,
      metadata: rescaleMetadata({ ...metadata, speakerMask }, format.sampleRate / material.sampleRate),
      expectedFrames:
        frames === null ? undefined : resampledFrames(frames, material.sampleRate, format.sampleRate),
    });
    opened.push({ path, format, writer });
  }
  return opened;
}

/** What the files could not hold: samples beyond full scale, and metadata. */
export function clippingWarnings(files: readonly OpenFile[]): string[] {
  return files.flatMap(({ path, writer: { clippedSamples, peaks, warnings } }) => {
    const losses = warnings.map((warning) => `${path}: ${warning}`);
    if (clippedSamples === 0) return losses;
    const overDb = gainToDb(Math.max(...peaks)).toFixed(2);
    const count = clippedSamples === 1 ? '1 sample' : `${clippedSamples} samples`;
    return [
      `${path}: ${count} clipped, by up to ${overDb} dB. Lower the level, set a true-peak ceiling, or write float samples.`,
      ...losses,
    ];
  });
}

/** The writers of those files that have this rate, and `others` with them. */
export function writersAt(
  files: readonly OpenFile[],
  sampleRate: number,
  others: readonly BlockSink[],
): BlockSink {
  return toAll([
    ...files.flatMap(({ format, writer }) => (format.sampleRate === sampleRate ? writer : [])),
    ...others,
  ]);
}
