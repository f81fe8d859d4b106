// The one path from audio to finished files.
import { dbToGain } from '../../dsp/units.ts';
import { isLossy } from '../../formats/catalogue.ts';
import { withMemoryScope } from '../../sources/blocks.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import type { FileBatch } from '../file-batch.ts';
import type { ExportResult, JobControl } from '../types.ts';
import type { Material } from './material.ts';
import { changesLevel, clippingWarnings, type DeliveryOptions, type OpenFile } from './outputs.ts';
import { writeDirectly, writeLevelled, type Pass } from './passes.ts';

/** The share of the progress that goes to writing, when lossy files may be checked afterwards. */
const WRITTEN_AT = 0.8;
/** Audio that stays under this is not decoded just to look for clipping. */
const SAFE_PEAK = dbToGain(-6);

export interface Delivered extends Required<ExportResult> {
  readonly silentFiles: readonly string[];
}

const peakOf = ({ writer }: OpenFile): number => Math.max(...writer.peaks);

/** Lossy files are decoded again: for the mix's ceiling and report, and to see whether any will clip. */
async function checkFiles(pass: Pass, name: string, control: JobControl): Promise<Delivered> {
  const [mixFiles] = pass.files;
  const files = pass.files.flat();
  const warnings = [...pass.warnings];
  const clippedFiles: string[] = [];
  let { report } = pass;
  for (const [index, written] of files.entries()) {
    const ceiling = mixFiles.includes(written) ? pass.ceilingOf?.(written) : undefined;
    const isReported = report !== undefined && written === mixFiles[0];
    const canDecode = isLossy(written.format.container) && written.writer.draftPath !== undefined;
    const outcome =
      canDecode && (ceiling || isReported || peakOf(written) > SAFE_PEAK)
        ? await (
            await import('./lossy.ts')
          ).checkLossyFile(written, name, ceiling, stepOf(control, index, files.length))
        : { file: written, warnings: [] };
    const { file, report: decoded } = { report: undefined, ...outcome };
    warnings.push(...clippingWarnings([file]), ...outcome.warnings);
    if (file.writer.clippedSamples > 0 || decoded?.clipped.length) clippedFiles.push(file.path);
    if (isReported) report = decoded ?? report;
  }
  return {
    files: files.map(({ path }) => path),
    warnings,
    reports: report ? [report] : [],
    clippedFiles,
    silentFiles: files.flatMap((file) => (peakOf(file) === 0 ? file.path : [])),
    isShortOfLoudness: pass.isShort,
  };
}

/** Writes the material's files, and checks them. */
export function deliver(
  batch: FileBatch,
  material: Material,
  options: DeliveryOptions,
  control: JobControl,
): Promise<Delivered> {
  const hasLossy = material.signals.some(({ files }) =>
    files.some(({ format }) => isLossy(format.container)),
  );
  const writtenAt = hasLossy ? WRITTEN_AT : 1;
  const write = changesLevel(options) ? writeLevelled : writeDirectly;
  return withMemoryScope(async (scope) => {
    const releases: (() => void)[] = [];
    try {
      const onEnd = (release: () => void): void => void releases.push(release);
      const pass = await write({ batch, material, options, scope, onEnd }, partOf(control, 0, writtenAt));
      return await checkFiles(pass, material.name, partOf(control, writtenAt, 1));
    } finally {
      for (const release of releases) release();
    }
  });
}
