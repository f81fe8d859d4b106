// One playing of the material into its files: rate conversion, level, dither and encoding.
import { resampledFrames } from '../../dsp/resample/resampler.ts';
import { gainToDb } from '../../dsp/units.ts';
import type { AudioWriter } from '../../formats/types.ts';
import { resampling, toAll, withMemoryScope, type BlockSink } from '../../sources/blocks.ts';
import { partOf } from '../../sources/job-control.ts';
import type { FileBatch } from '../file-batch.ts';
import type { ExportOptions, ExportReport, ExportSettings, JobControl } from '../types.ts';
import type { Finding } from './level.ts';
import { rescaleMetadata, type OutputFile, type Material } from './material.ts';
import type { ReportMaker } from './report.ts';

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
  { overwrite }: DeliveryOptions,
): Promise<OpenFile[]> {
  const { channelCount, files } = material.signals[signalIndex];
  const opened: OpenFile[] = [];
  for (const { path, format } of files) {
    const writer = await batch.create(path, {
      ...format,
      channelCount,
      overwrite,
      // Stems with the same dither would add it up in phase.
      seed: signalIndex + 1,
      metadata: rescaleMetadata(material.metadata, format.sampleRate / material.sampleRate),
      expectedFrames:
        frames === null ? undefined : resampledFrames(frames, material.sampleRate, format.sampleRate),
    });
    opened.push({ path, format, writer });
  }
  return opened;
}

export function clippingWarnings(files: readonly OpenFile[]): string[] {
  return files.flatMap(({ path, writer: { clippedSamples, peaks } }) => {
    if (clippedSamples === 0) return [];
    const overDb = gainToDb(Math.max(...peaks)).toFixed(2);
    const count = clippedSamples === 1 ? '1 sample' : `${clippedSamples} samples`;
    return [
      `${path}: ${count} clipped, by up to ${overDb} dB. Lower the level, set a true-peak ceiling, or write float samples.`,
    ];
  });
}

export interface Pass {
  /** Sealed, but not yet under their names. */
  readonly files: readonly OpenFile[];
  /** Of the audio that went in. */
  readonly warnings: readonly string[];
  /** Absent unless a level was asked for. */
  readonly finding?: Finding;
  readonly report?: ExportReport;
}

/** Writes all of the material's files at once, after measuring it if a level is asked for. */
export async function writePass(
  batch: FileBatch,
  material: Material,
  options: DeliveryOptions,
  control: JobControl,
): Promise<Pass> {
  const levels = changesLevel(options) ? await import('./level.ts') : null;
  const reports = options.report ? await import('./report.ts') : null;
  const measuredAt = levels ? 0.5 : 0;
  const finding = await levels?.findLevel(material, options, partOf(control, 0, measuredAt));
  const firstRate = material.signals.flatMap(({ files }) => files)[0].format.sampleRate;
  const written: OpenFile[] = [];
  let reporter: ReportMaker | undefined;

  function chainFor(signalIndex: number, files: readonly OpenFile[], frames: number | null): BlockSink {
    const { channelCount } = material.signals[signalIndex];
    const sinksByRate = new Map<number, BlockSink[]>();
    const add = (rate: number, sink: BlockSink): unknown =>
      sinksByRate.set(rate, [...(sinksByRate.get(rate) ?? []), sink]);
    for (const { format, writer } of files) add(format.sampleRate, writer);
    if (reports && signalIndex === 0 && frames !== null) {
      reporter = new reports.ReportMaker(
        firstRate,
        channelCount,
        resampledFrames(frames, material.sampleRate, firstRate),
      );
      add(firstRate, reporter);
    }
    const level = finding && (signalIndex === 0 ? finding.level : { gainDb: finding.level.gainDb });
    const chains = [...sinksByRate].map(([sampleRate, sinks]) =>
      resampling(
        { channelCount, fromRate: material.sampleRate, toRate: sampleRate, quality: options.quality },
        levels && level ? levels.levelling(level, { sampleRate, channelCount }, toAll(sinks)) : toAll(sinks),
      ),
    );
    return toAll(chains);
  }

  return withMemoryScope(async (scope) => {
    const warnings = await material.play(partOf(control, measuredAt, 1), async (frames) => {
      const chains: BlockSink[] = [];
      for (const index of material.signals.keys()) {
        const files = await openFiles(batch, material, index, frames, options);
        written.push(...files);
        chains.push(scope.run(() => chainFor(index, files, frames)));
      }
      return chains;
    });
    // Sealing closes them, so that many regions do not hold many files open.
    for (const { writer } of written) writer.seal();
    return { files: written, warnings, finding, report: reporter?.report(material.name) };
  });
}
