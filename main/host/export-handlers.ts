import { homedir } from 'node:os';
import { basename, relative, resolve } from 'node:path';
import { optionsOfJob } from '../../engine/offline/export/saved-jobs.ts';
import { outlineExport } from '../../engine/offline/export/outline.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import type { Desk } from './desk.ts';
import type { Handlers } from './handler.ts';

export function exportHandlers(desk: Desk): Handlers<'planExport' | 'exportAudio'> {
  return {
    planExport({ job, clips }) {
      const { committed: session, store } = desk.requireDocument();
      const typed = (job.folder ?? '').trim();
      const folder = resolve(store.folder, typed.replace(/^~(?=$|[\\/])/, homedir));
      const options = { ...optionsOfJob(job, folder), clips };
      return { options, names: outlineExport(session, options).paths.map((path) => relative(folder, path)) };
    },

    exportAudio({ options }) {
      const { committed: session, store } = desk.requireDocument();
      const label = `Exporting ${options.path === undefined ? 'stems' : basename(options.path)}`;
      return desk.jobs.run('export', label, (control) =>
        runJob('export', { target: { session, folder: store.folder }, options }, control),
      );
    },
  };
}
