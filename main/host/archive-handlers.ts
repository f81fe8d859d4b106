import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { describeArchiveFaults } from '../../engine/archive/unpack.ts';
import { WavedeskError } from '../../engine/errors.ts';
import { partialPathIn } from '../../engine/formats/io/partial.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import { SESSION_FILE } from '../../engine/store/folders.ts';
import type { Desk } from './desk.ts';
import type { Handlers } from './handler.ts';
import {
  fillFolder,
  isReplaceable,
  refuseUntitledHome,
  replacedNotice,
  requireNewFolder,
  typedPath,
  workplaceFor,
} from './new-folder.ts';

/** The requests that move a whole session into and out of an archive. */
export function archiveHandlers(desk: Desk): Handlers<'packSession' | 'unpackSession'> {
  const { publisher, jobs } = desk;
  const warn = (text: string): void => publisher.notify({ level: 'warning', text });

  /** False if it was cancelled. */
  async function unpack(archive: string, folder: string): Promise<boolean> {
    const result = await jobs.run('archive', `Unpacking ${basename(archive)}`, (control) =>
      runJob('unpack', { archive: typedPath(archive), folder }, control),
    );
    if (result === null) return false;
    result.warnings.forEach(warn);
    const faults = describeArchiveFaults(result);
    if (!result.files.includes(SESSION_FILE))
      throw new WavedeskError(faults ?? `${archive} holds no session.`);
    if (faults) warn(faults);
    return true;
  }

  /** What is there stays as it is until the new session is whole. */
  async function unpackOver(archive: string, folder: string, replace: boolean): Promise<boolean> {
    const check = (): void => requireNewFolder(folder, replace, desk.document?.store.folder);
    check();
    const workplace = partialPathIn(workplaceFor(folder));
    try {
      if (!(await unpack(archive, workplace))) return false;
      check();
      const keptAt = fillFolder(folder, workplace);
      if (keptAt !== null) publisher.notify({ level: 'info', text: replacedNotice(keptAt) });
      return true;
    } finally {
      rmSync(workplace, { recursive: true, force: true });
    }
  }

  return {
    async packSession({ path, overwrite }) {
      desk.refuseWhileRecording('pack the session');
      const document = desk.requireDocument();
      document.save();
      const archive = typedPath(path);
      const result = await jobs.run('archive', `Packing ${basename(archive)}`, (control) =>
        runJob('pack', { sessionPath: document.store.file, archive, overwrite }, control),
      );
      if (result === null) return;
      result.warnings.forEach(warn);
      publisher.notify({ level: 'info', text: `Packed into ${archive}` });
    },

    async unpackSession({ archive, folder: typed, replace = false }) {
      desk.refuseWhileRecording('unpack a session');
      const folder = typedPath(typed);
      refuseUntitledHome(folder);
      const isDone = await (isReplaceable(folder)
        ? unpackOver(archive, folder, replace)
        : unpack(archive, folder));
      if (isDone) await desk.open(folder);
    },
  };
}
