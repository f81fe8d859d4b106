// The two ways from material to files. Either way the material plays once, for all of its formats and stems.
import { resampledFrames } from '../../dsp/resample/resampler.ts';
import type { MemoryScope } from '../../kernels/memory.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import type { FileBatch } from '../file-batch.ts';
import type { ExportReport, JobControl } from '../types.ts';
import type { Ceiling } from './lossy.ts';
import { atRates, isStream, ratesOf, type Material } from './material.ts';
import { openFiles, writersAt, type DeliveryOptions, type OpenFile } from './outputs.ts';
import type { ReportMaker } from './report.ts';
import { checkRoom } from './room.ts';
import { openSpool } from './spool.ts';

/** The shares of the progress at which the spool is full, and the level is found. */
const SPOOLED_AT = 0.6;
const LEVELLED_AT = 0.8;

export interface Delivery {
  readonly batch: FileBatch;
  readonly material: Material;
  readonly options: DeliveryOptions;
  /** Both last until the files have been checked. */
  readonly scope: MemoryScope;
  readonly onEnd: (release: () => void) => void;
}

export interface Pass {
  /** For each signal. They are sealed, but not yet under their names. */
  readonly files: readonly (readonly OpenFile[])[];
  readonly warnings: readonly string[];
  readonly report?: ExportReport;
  readonly isShort: boolean;
  /** Present if a level was asked for. */
  readonly ceilingOf?: (file: OpenFile) => Ceiling;
}

/** The maker of the mix's report, if one is wanted. */
async function reportersFor(
  { material, options, scope }: Delivery,
  frames: number | null,
): Promise<ReportMaker[]> {
  if (!options.report || frames === null) return [];
  const { ReportMaker } = await import('./report.ts');
  const [rate] = ratesOf(material, 0);
  const { channelCount } = material.signals[0];
  return [
    scope.run(() => new ReportMaker(rate, channelCount, resampledFrames(frames, material.sampleRate, rate))),
  ];
}

/** Writes the files as the material plays. */
export async function writeDirectly(delivery: Delivery, control: JobControl): Promise<Pass> {
  const { batch, material, options, scope } = delivery;
  const [reportedRate] = ratesOf(material, 0);
  const files: OpenFile[][] = [];
  let reporters: ReportMaker[] = [];
  const warnings = await material.play(control, async (frames) => {
    if (frames !== null) checkRoom([{ material, frames }], false);
    reporters = await reportersFor(delivery, frames);
    for (const signal of material.signals.keys())
      files.push(await openFiles(batch, material, signal, frames, options));
    return scope.run(() =>
      files.map((own, signal) =>
        atRates(material, signal, options, (rate) =>
          writersAt(own, rate, signal === 0 && rate === reportedRate ? reporters : []),
        ),
      ),
    );
  });
  // Sealing closes them, so that many regions do not hold many files open.
  for (const { writer } of files.flat()) writer.seal();
  return { files, warnings, report: reporters.at(0)?.report(material.name), isShort: false };
}

function stemWarnings(isLimited: boolean, lowerDb: number): string[] {
  const lowered = `were all turned down by ${lowerDb.toFixed(1)} dB more, to keep the ceiling`;
  if (isLimited)
    return [
      `The stems are not limited, so they do not sum to the mix.${lowerDb > 0 ? ` They ${lowered}.` : ''}`,
    ];
  return lowerDb > 0 ? [`A stem would have clipped at the mix's gain, so the stems ${lowered}.`] : [];
}

/** Plays the material into a spool, finds its level, and writes the files from there. */
export async function writeLevelled(delivery: Delivery, control: JobControl): Promise<Pass> {
  const { batch, material, options, scope } = delivery;
  const [{ Rendering }, { findLevel }] = await Promise.all([import('./rendering.ts'), import('./level.ts')]);
  const spool = openSpool(
    material.signals.flatMap(({ files }) => files).find(({ path }) => !isStream(path))?.path,
  );
  delivery.onEnd(() => spool.discard());
  const rendering = scope.run(() => new Rendering(material, spool));
  let frames: number | null = null;
  const files: OpenFile[][] = [];
  const played = await material.play(partOf(control, 0, SPOOLED_AT), async (length) => {
    if ((frames = length) !== null) checkRoom([{ material, frames }], true);
    // A file that cannot be written is known before the long wait.
    for (const signal of material.signals.keys())
      files.push(await openFiles(batch, material, signal, frames, options));
    return rendering.sinks(scope, options);
  });

  const searching = partOf(control, SPOOLED_AT, LEVELLED_AT);
  const finding = await findLevel(rendering, options, partOf(searching, 0, 0.8));
  const { level } = finding;
  const stemLevel = { gainDb: await rendering.stemGainDb(level, options, partOf(searching, 0.8, 1)) };
  const reporters = await reportersFor(delivery, frames);
  for (const [signal, own] of files.entries()) {
    const rates = ratesOf(material, signal);
    const step = stepOf(partOf(control, LEVELLED_AT, 1), signal, material.signals.length);
    for (const [index, rate] of rates.entries()) {
      const sink = writersAt(own, rate, signal === 0 && index === 0 ? reporters : []);
      await rendering.play(
        signal,
        rate,
        signal === 0 ? level : stemLevel,
        sink,
        stepOf(step, index, rates.length),
      );
    }
    for (const { writer } of own) writer.seal();
  }

  const ceilingOf = ({ path, format }: OpenFile): Ceiling => ({
    ceilingDb: options.truePeakDb ?? 0,
    truePeakDb: finding.truePeakDb,
    async rewrite(truePeakDb, step) {
      const lower = await findLevel(rendering, { ...options, truePeakDb }, partOf(step, 0, 0.3));
      const alone = { ...material, signals: [{ ...material.signals[0], files: [{ path, format }] }] };
      const [file] = await openFiles(batch, alone, 0, frames, options);
      await rendering.play(0, format.sampleRate, lower.level, file.writer, partOf(step, 0.3, 1));
      file.writer.seal();
      return { file, truePeakDb: lower.truePeakDb };
    },
  });
  const ofStems =
    files.length > 1 ? stemWarnings(level.ceilingDb !== undefined, level.gainDb - stemLevel.gainDb) : [];
  const warnings = [...played, ...finding.warnings, ...ofStems];
  return {
    files,
    warnings,
    report: reporters.at(0)?.report(material.name),
    isShort: finding.isShort,
    ceilingOf,
  };
}
