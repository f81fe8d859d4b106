import { basename, resolve } from 'node:path';
import { describeArchiveFaults } from '../../engine/archive/unpack.ts';
import { WavedeskError } from '../../engine/errors.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import { SESSION_FILE } from '../../engine/store/folders.ts';
import type { Desk } from './desk.ts';
import type { Handlers } from './handler.ts';

/** The requests that move a whole session into and out of an archive. */
export function archiveHandlers(desk: Desk): Handlers<'packSession' | 'unpackSession'> {
  const { publisher, jobs } = desk;
  const warn = (text: string): void => publisher.notify({ level: 'warning', text });

  return {
    async packSession({ path, overwrite }) {
      desk.refuseWhileRecording('pack the session');
      const document = desk.requireDocument();
      document.save();
      const archive = resolve(path);
      const result = await jobs.run('archive', `Packing ${basename(archive)}`, (control) =>
        runJob('pack', { sessionPath: document.store.file, archive, overwrite }, control),
      );
      if (result === null) return;
      result.warnings.forEach(warn);
      publisher.notify({ level: 'info', text: `The session is packed into ${archive}.` });
    },

    async unpackSession({ archive, folder }) {
      desk.refuseWhileRecording('unpack a session');
      const result = await jobs.run('archive', `Unpacking ${basename(archive)}`, (control) =>
        runJob('unpack', { archive: resolve(archive), folder: resolve(folder) }, control),
      );
      if (result === null) return;
      result.warnings.forEach(warn);
      const faults = describeArchiveFaults(result);
      if (!result.files.includes(SESSION_FILE))
        throw new WavedeskError(faults ?? `${archive} holds no session.`);
      if (faults) warn(faults);
      await desk.open(folder);
    },
  };
}
