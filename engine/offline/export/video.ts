// The mix as the sound of a video. It is exported as any other, to a hidden file, and then joined to the picture.
import { rmSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { isLossy, rateFor } from '../../formats/catalogue.ts';
import { checkVideo, replaceVideoSound } from '../../formats/ffmpeg/video.ts';
import { partialPathIn } from '../../formats/io/partial.ts';
import { partOf } from '../../sources/job-control.ts';
import { analyzeFile } from '../analyze.ts';
import { writeTogether } from '../file-batch.ts';
import type { ExportOptions, ExportResult, JobControl, SessionInFolder } from '../types.ts';
import { checkReplaceable, isSameFile } from './names.ts';
import { changesLevel } from './outputs.ts';
import { soundContainerOf } from './settings.ts';

const MIXED_AT = 0.8;

type ExportMix = (options: ExportOptions, control: JobControl) => Promise<ExportResult>;

/** FFmpeg encodes the sound, so its peaks can be told of but not corrected. */
async function checkPeaks(
  path: string,
  options: ExportOptions,
  control: JobControl,
): Promise<{ warnings: string[]; clips: boolean }> {
  const { samplePeakDb, truePeakDb } = await analyzeFile(path, {}, control);
  const clips = (samplePeakDb ?? -Infinity) > 0;
  const isOver = changesLevel(options) && (truePeakDb ?? -Infinity) > (options.truePeakDb ?? 0);
  const outcome = clips ? 'so it will clip when it is played' : 'which is above the ceiling';
  const warning = `${path}: its true peak is ${truePeakDb?.toFixed(2)} dBTP after encoding, ${outcome}. Set a lower true-peak ceiling.`;
  return { clips, warnings: clips || isOver ? [warning] : [] };
}

export async function exportVideo(
  opened: SessionInFolder,
  { video, path: output, ...options }: ExportOptions & { readonly video: string; readonly path: string },
  exportMix: ExportMix,
  control: JobControl,
): Promise<ExportResult> {
  const { signal } = control;
  const { overwrite } = options;
  await checkVideo({ video, output, signal });
  if (isSameFile(video, output))
    throw new WavedeskError(`${output} is the video itself, which is never replaced. Choose another name.`);
  checkReplaceable([output], opened, overwrite);
  const container = soundContainerOf(extname(output));
  const { sampleRate = rateFor(container, opened.session.sampleRate) } = options;
  const formats = [{ container: 'wav', encoding: isLossy(container) ? 'f32' : 's24' }];

  const made = await writeTogether({}, async (batch) => {
    if (options.makeFolder) batch.makeFolder(dirname(output));
    const workshop = partialPathIn(dirname(output));
    try {
      const path = join(workshop, 'sound.wav');
      const mix = await exportMix(
        { ...options, path, formats, sampleRate, makeFolder: true },
        partOf(control, 0, MIXED_AT),
      );
      const { bitrateKbps } = options.formats?.[0] ?? {};
      const remarks = await replaceVideoSound({ video, sound: path, output, overwrite, bitrateKbps, signal });
      return {
        ...mix,
        warnings: [...mix.warnings.map((text) => text.replace(path, () => output)), ...remarks],
      };
    } finally {
      rmSync(workshop, { recursive: true, force: true });
    }
  });
  // The video is in its place, so it is too late to cancel.
  const checking = partOf({ onProgress: control.onProgress }, MIXED_AT, 1);
  const { warnings, clips } = isLossy(container)
    ? await checkPeaks(output, options, checking)
    : { warnings: [], clips: false };
  const clippedFiles = clips || made.clippedFiles?.length ? [output] : [];
  return { ...made, files: [output], warnings: [...made.warnings, ...warnings], clippedFiles };
}
