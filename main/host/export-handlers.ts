import { homedir } from 'node:os';
import { basename, relative, resolve } from 'node:path';
import { optionsOfJob } from '../../engine/offline/export/saved-jobs.ts';
import { VIDEO_EXTENSIONS } from '../../engine/formats/catalogue.ts';
import { outlineExport } from '../../engine/offline/export/outline.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import type { ExportOptions } from '../../engine/offline/types.ts';
import { describeError } from '../../engine/errors.ts';
import { saveSnapshot } from '../../engine/store/snapshots.ts';
import type { Desk } from './desk.ts';
import type { Handlers } from './handler.ts';
import { typedPath } from './new-folder.ts';

/** The copy has the video's own container, or else Matroska, which can hold any picture. */
function intoVideo(
  { path = '', formats: _formats, ...options }: ExportOptions,
  video: string,
): ExportOptions {
  const extensionOf = (file: string): string | undefined =>
    VIDEO_EXTENSIONS.find((extension) => file.toLowerCase().endsWith(`.${extension}`));
  return { ...options, video, path: extensionOf(path) ? path : `${path}.${extensionOf(video) ?? 'mkv'}` };
}

/** A typed path, which may start from the session's folder or with a tilde. */
export const placeFrom = (folder: string, typed: string): string =>
  resolve(folder, typed.trim().replace(/^~(?=$|[\\/])/, homedir));

export function exportHandlers(
  desk: Desk,
): Handlers<'planExport' | 'checkAlso' | 'exportAudio' | 'exportMidi'> {
  return {
    planExport({ job, clips, video }) {
      const { committed: session, store } = desk.requireDocument();
      const place = (typed: string): string => placeFrom(store.folder, typed);
      const folder = place(job.folder ?? '');
      const audio = { ...optionsOfJob(job, folder), clips };
      const options = video === undefined ? audio : intoVideo(audio, place(video));
      return { options, names: outlineExport(session, options).paths.map((path) => relative(folder, path)) };
    },

    checkAlso: ({ checks }) => desk.checker.checkAlso(checks),

    async exportMidi({ path: typed, ...options }) {
      const { committed: session, store } = desk.requireDocument();
      const path = typedPath(typed);
      const result = await desk.jobs.run('archive', `Exporting ${basename(path)}`, (control) =>
        runJob('exportMidi', { target: { session, folder: store.folder }, path, ...options }, control),
      );
      if (result === null) return null;
      desk.publisher.notify({ level: 'info', text: `Exported ${path}` });
      return result.report.length > 0 ? result.report : null;
    },

    async exportAudio({ options, snapshot }) {
      const { committed: session, store } = desk.requireDocument();
      const label = `Exporting ${options.path === undefined ? 'stems' : basename(options.path)}`;
      const result = await desk.jobs.run('export', label, (control) =>
        runJob('export', { target: { session, folder: store.folder }, options }, control),
      );
      if (!result || snapshot === undefined) return result;
      try {
        saveSnapshot(store.folder, snapshot, session, { replace: true });
        desk.refreshSnapshots();
        return result;
      } catch (error) {
        return {
          ...result,
          warnings: [...result.warnings, `No snapshot of this export was kept: ${describeError(error)}`],
        };
      }
    },
  };
}
