// A lossy codec moves the peaks, so only decoding a file can tell whether it clips, or keeps its ceiling.
import { CancelledError, WavedeskError } from '../../errors.ts';
import { openAudio } from '../../formats/open.ts';
import { allocateBlock, pour, withMemoryScope } from '../../sources/blocks.ts';
import { partOf } from '../../sources/job-control.ts';
import type { ExportReport, JobControl } from '../types.ts';
import type { OpenFile } from './outputs.ts';
import { ReportMaker } from './report.ts';

const MAX_REWRITES = 4;
/** Each encoding has new peaks, so each try leaves this much more room than the one before showed to be needed. */
const MARGIN_DB = 0.1;

/** A file that has been written under a true-peak ceiling. */
export interface Attempt {
  readonly file: OpenFile;
  /** Of the audio that went in. */
  readonly truePeakDb: number;
}

export interface Ceiling {
  readonly ceilingDb: number;
  readonly truePeakDb: number;
  rewrite(ceilingDb: number, control: JobControl): Promise<Attempt>;
}

export interface LossyOutcome {
  readonly file: OpenFile;
  /** Of the file as it decodes. Absent if it could not be decoded here. */
  readonly report?: ExportReport;
  readonly warnings: readonly string[];
}

/** Gives the reason, if there is no decoder for it. */
async function reportOn(
  { path, writer }: OpenFile,
  name: string,
  control: JobControl,
): Promise<ExportReport | string> {
  const draft = writer.draftPath ?? path;
  const reader = await openAudio(draft, { metadata: false }).catch((error: unknown) => {
    if (error instanceof CancelledError || !(error instanceof WavedeskError)) throw error;
    return error.message.replaceAll(`${draft}: `, '').replaceAll(draft, path);
  });
  if (typeof reader === 'string') return reader;
  const { sampleRate, channelCount, frames } = reader.info;
  try {
    return await withMemoryScope(async (scope) => {
      const maker = scope.run(
        () => new ReportMaker(sampleRate, channelCount, frames ?? writer.framesWritten),
      );
      const block = scope.run(() => allocateBlock(channelCount));
      await pour(reader, block, maker, control);
      return maker.report(name);
    });
  } finally {
    reader.close();
  }
}

function decodingWarnings({ path, writer }: OpenFile, { samplePeakDb, clipped }: ExportReport): string[] {
  // What was too loud going in has its own warning.
  if (clipped.length === 0 || writer.clippedSamples > 0) return [];
  return [
    `${path} will clip when it is played: encoding raised its peaks to ${samplePeakDb?.toFixed(2)} dB over full scale. Lower the level, or set a true-peak ceiling.`,
  ];
}

/** Measures a file as it decodes. While that is over the ceiling, if there is one, it is written again under a lower one. */
export async function checkLossyFile(
  first: OpenFile,
  name: string,
  ceiling: Ceiling | undefined,
  control: JobControl,
): Promise<LossyOutcome> {
  const { ceilingDb = Infinity, truePeakDb = 0 } = ceiling ?? {};
  const overDbOf = (report: ExportReport): number => (report.truePeakDb ?? -Infinity) - ceilingDb;
  // Nobody can tell how many tries it will take, so each gets half of the progress that is left.
  const tryControl = (index: number): JobControl => partOf(control, 1 - 2 ** -index, 1 - 2 ** -(index + 1));

  let attempt: Attempt = { file: first, truePeakDb };
  let rewrites = 0;
  let report = await reportOn(first, name, tryControl(0));
  while (ceiling && typeof report !== 'string' && overDbOf(report) > 0 && rewrites++ < MAX_REWRITES) {
    attempt.file.writer.abort();
    const step = tryControl(rewrites);
    attempt = await ceiling.rewrite(
      attempt.truePeakDb - overDbOf(report) - rewrites * MARGIN_DB,
      partOf(step, 0, 0.8),
    );
    report = await reportOn(attempt.file, name, partOf(step, 0.8, 1));
  }
  const { file } = attempt;
  if (typeof report === 'string')
    return {
      file,
      warnings: [`${file.path} could not be decoded to check its peaks, which encoding raises: ${report}`],
    };
  if (rewrites === 0) return { file, report, warnings: decodingWarnings(file, report) };
  const loudness =
    report.integratedLufs === null ? '' : ` It is at ${report.integratedLufs.toFixed(1)} LUFS.`;
  const outcome =
    overDbOf(report) > 0
      ? `and they are still ${overDbOf(report).toFixed(2)} dB over. Try a higher bit rate.`
      : 'so it was written again with more room.';
  return {
    file,
    report,
    warnings: [`${file.path}: encoding raised its peaks above ${ceilingDb} dBTP, ${outcome}${loudness}`],
  };
}
