import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { WavedeskError } from '../../errors.ts';
import { containerForPath } from '../../formats/catalogue.ts';
import { DEFAULT_JOB_FOLDER } from '../../session/export-settings.ts';
import type { ExportJob, Session } from '../../session/types.ts';
import { safeFileName } from '../../store/folders.ts';
import { resolveTarget, type SessionTarget } from '../../store/load.ts';
import type { ExportOptions } from '../types.ts';

/** What `exportSession` needs to write a job's files into a folder. */
export function optionsOfJob(job: ExportJob, into: string): ExportOptions {
  const { name, folder: _folder, file = name, mix = true, stems, formats, ...rest } = job;
  // A typed extension is dropped, since the formats decide it.
  const typed = file.trim();
  const base = join(into, safeFileName(containerForPath(typed) ? typed.replace(/\.[^.]+$/, '') : typed));
  return {
    ...rest,
    formats: formats?.length ? formats : [{ container: 'wav' }],
    path: mix ? base : undefined,
    stemsFolder: stems === undefined ? undefined : `${base} stems`,
    stems: stems === 'master' ? undefined : stems,
    makeFolder: true,
  };
}

function jobNamed({ exports }: Session, wanted: string): ExportJob {
  const job =
    exports.find(({ name }) => name === wanted) ??
    exports.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (job) return job;
  const names = exports.map(({ name }) => `"${name}"`).join(', ');
  throw new WavedeskError(`There is no export job "${wanted}". The session has ${names || 'none'}.`);
}

/**
 * The options for `exportSession` that run one of a session's export jobs. `into` replaces the job's folder.
 * It is needed if that lies outside the session's, since a stranger's session must not choose where files go.
 */
export function exportJobOptions(target: SessionTarget, name: string, into?: string): ExportOptions {
  const { session, folder } = resolveTarget(target);
  const job = jobNamed(session, name);
  const own = resolve(folder, job.folder ?? DEFAULT_JOB_FOLDER);
  const way = relative(folder, own);
  if (into === undefined && (isAbsolute(way) || way.split(sep)[0] === '..')) {
    throw new WavedeskError(
      `The export job "${job.name}" writes to ${own}, which is outside the session's folder. Name the place yourself (--into).`,
    );
  }
  return optionsOfJob(job, into ?? own);
}
