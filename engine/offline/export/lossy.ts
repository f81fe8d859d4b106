// A lossy codec moves the peaks, so only decoding a file can tell whether it keeps its ceiling.
import { openAudio } from '../../formats/open.ts';
import { allocateBlock, pour, withMemoryScope } from '../../sources/blocks.ts';
import { partOf } from '../../sources/job-control.ts';
import type { FileBatch } from '../file-batch.ts';
import type { ExportReport, JobControl } from '../types.ts';
import type { Finding } from './level.ts';
import type { Material } from './material.ts';
import { ReportMaker } from './report.ts';
import { writePass, type DeliveryOptions, type OpenFile } from './write-pass.ts';

const MAX_REWRITES = 4;
/** Each encoding has new peaks, so each try leaves this much more room than the one before showed to be needed. */
const MARGIN_DB = 0.1;

interface Delivery {
  readonly batch: FileBatch;
  readonly material: Material;
  readonly options: DeliveryOptions;
}

async function reportOn(
  { path, writer }: OpenFile,
  name: string,
  control: JobControl,
): Promise<ExportReport> {
  const reader = await openAudio(writer.draftPath ?? path, { metadata: false });
  const { sampleRate, channelCount } = reader.info;
  try {
    return await withMemoryScope(async (scope) => {
      const maker = scope.run(() => new ReportMaker(sampleRate, channelCount, writer.framesWritten));
      const block = scope.run(() => allocateBlock(channelCount));
      await pour(reader, block, maker, control);
      return maker.report(name);
    });
  } finally {
    reader.close();
  }
}

/** Measures a file of the mix as it decodes. While that is over the ceiling, it is written again under a lower one. */
export async function checkLossyFile(
  { batch, material, options }: Delivery,
  first: OpenFile,
  firstFinding: Finding | undefined,
  control: JobControl,
): Promise<{ report: ExportReport; warnings: string[] }> {
  const ceilingDb = options.truePeakDb ?? 0;
  const overDbOf = ({ truePeakDb }: ExportReport): number => (truePeakDb ?? -Infinity) - ceilingDb;
  const alone = { ...material, signals: [{ ...material.signals[0], files: [first] }] };
  // Nobody can tell how many tries it will take, so each gets half of the progress that is left.
  const tryControl = (index: number): JobControl => partOf(control, 1 - 2 ** -index, 1 - 2 ** -(index + 1));

  let [file, finding, rewrites] = [first, firstFinding, 0];
  let report = await reportOn(file, material.name, tryControl(0));
  while (finding && overDbOf(report) > 0 && rewrites++ < MAX_REWRITES) {
    file.writer.abort();
    const truePeakDb = finding.truePeakDb - overDbOf(report) - rewrites * MARGIN_DB;
    const step = tryControl(rewrites);
    const pass = await writePass(
      batch,
      alone,
      { ...options, truePeakDb, report: false },
      partOf(step, 0, 0.9),
    );
    [file, finding] = [pass.files[0], pass.finding];
    report = await reportOn(file, material.name, partOf(step, 0.9, 1));
  }
  if (rewrites === 0) return { report, warnings: [] };
  const loudness =
    report.integratedLufs === null ? '' : ` It is at ${report.integratedLufs.toFixed(1)} LUFS.`;
  const outcome =
    overDbOf(report) > 0
      ? `and they are still ${overDbOf(report).toFixed(2)} dB over. Try a higher bit rate.`
      : 'so it was written again with more room.';
  const warning = `${first.path}: encoding raised its peaks above ${ceilingDb} dBTP, ${outcome}${loudness}`;
  return { report, warnings: [warning] };
}
