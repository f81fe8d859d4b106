import { homedir } from 'node:os';
import { basename, extname, join, relative, resolve } from 'node:path';
import { optionsOfJob } from '../../engine/offline/export/saved-jobs.ts';
import { outlineExport } from '../../engine/offline/export/outline.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import { safeFileName } from '../../engine/store/folders.ts';
import type { Desk } from './desk.ts';
import { AUDIO_EXTENSIONS } from './files.ts';
import type { Handlers } from './handler.ts';

/** A typed extension is dropped, since the formats decide it. */
function withoutExtension(name: string): string {
  const extension = extname(name);
  return AUDIO_EXTENSIONS.includes(extension.slice(1).toLowerCase())
    ? name.slice(0, -extension.length)
    : name;
}

export function exportHandlers(desk: Desk): Handlers<'planExport' | 'exportAudio'> {
  return {
    planExport({ job, clips }) {
      const { committed: session, store } = desk.requireDocument();
      const typed = (job.folder ?? '').trim();
      const folder = resolve(store.folder, typed.replace(/^~(?=$|[\\/])/, homedir));
      const file = withoutExtension((job.file ?? job.name).trim());
      const options = {
        ...optionsOfJob({ ...job, file }, (name) => join(folder, safeFileName(name))),
        clips,
      };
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
