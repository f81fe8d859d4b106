// The one path from audio to finished files.
import { isLossy } from '../../formats/catalogue.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import type { FileBatch } from '../file-batch.ts';
import type { ExportResult, JobControl } from '../types.ts';
import type { OutputFile, Material } from './material.ts';
import { changesLevel, clippingWarnings, writePass, type DeliveryOptions } from './write-pass.ts';

/** The share of the progress that goes to writing, when lossy files are checked afterwards. */
const WRITTEN_AT = 0.8;

/** Writes the material's files. Lossy ones are decoded again, for their ceiling and their report. */
export async function deliver(
  batch: FileBatch,
  material: Material,
  options: DeliveryOptions,
  control: JobControl,
): Promise<ExportResult> {
  const mixFiles = material.signals[0].files;
  const isChecked = ({ path, format }: OutputFile): boolean =>
    isLossy(format.container) &&
    mixFiles.some((file) => file.path === path) &&
    (changesLevel(options) || (options.report === true && path === mixFiles[0].path));
  const writtenAt = mixFiles.some(isChecked) ? WRITTEN_AT : 1;
  const pass = await writePass(batch, material, options, partOf(control, 0, writtenAt));
  const warnings = [...pass.warnings, ...(pass.finding?.warnings ?? []), ...clippingWarnings(pass.files)];
  let { report } = pass;

  const checked = pass.files.filter((file) => isChecked(file) && file.writer.draftPath !== undefined);
  for (const [index, file] of checked.entries()) {
    const { checkLossyFile } = await import('./lossy.ts');
    const step = stepOf(partOf(control, writtenAt, 1), index, checked.length);
    const outcome = await checkLossyFile({ batch, material, options }, file, pass.finding, step);
    warnings.push(...outcome.warnings);
    if (report && file === pass.files[0]) report = outcome.report;
  }
  return { files: pass.files.map(({ path }) => path), warnings, reports: report ? [report] : [] };
}
