import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { describeArchiveFaults } from '../../engine/archive/unpack.ts';
import { WavedeskError } from '../../engine/errors.ts';
import { isDawprojectName, projectKindOf } from '../../engine/exchange/kind.ts';
import { partialPathIn } from '../../engine/formats/io/partial.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import { SESSION_FILE } from '../../engine/store/folders.ts';
import type { Notice } from './api.ts';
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

interface Unpacked {
  /** What another workstation's project had that could not be carried. */
  readonly report: readonly string[];
  readonly notices: readonly Notice[];
}

/** The requests that move a whole session into and out of an archive, or another workstation's project. */
export function archiveHandlers(desk: Desk): Handlers<'packSession' | 'unpackSession'> {
  const { publisher, jobs } = desk;
  const warn = (text: string): void => publisher.notify({ level: 'warning', text });

  /** Null if it was cancelled. */
  async function unpack(archive: string, folder: string): Promise<Unpacked | null> {
    const paths = { archive: typedPath(archive), folder };
    const job = projectKindOf(paths.archive) === null ? 'unpack' : 'importProject';
    const result = await jobs.run('archive', `Unpacking ${basename(archive)}`, (control) =>
      runJob(job, paths, control),
    );
    if (result === null || 'report' in result) return result && { report: result.report, notices: [] };
    const faults = describeArchiveFaults(result);
    if (!result.files.includes(SESSION_FILE))
      throw new WavedeskError(faults ?? `${archive} holds no session.`);
    const warnings = [...result.warnings, ...(faults ? [faults] : [])];
    return { report: [], notices: warnings.map((text) => ({ level: 'warning', text })) };
  }

  /** What is there stays as it is until the new session is whole. */
  async function unpackOver(archive: string, folder: string, replace: boolean): Promise<Unpacked | null> {
    const check = (): void => requireNewFolder(folder, replace, desk.document?.store.folder);
    check();
    const workplace = partialPathIn(workplaceFor(folder));
    try {
      const unpacked = await unpack(archive, workplace);
      if (unpacked === null) return null;
      check();
      const keptAt = fillFolder(folder, workplace);
      if (keptAt === null) return unpacked;
      return { ...unpacked, notices: [...unpacked.notices, { level: 'info', text: replacedNotice(keptAt) }] };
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
        runJob(
          isDawprojectName(archive) ? 'exportProject' : 'pack',
          { sessionPath: document.store.file, archive, overwrite },
          control,
        ),
      );
      if (result === null) return null;
      result.warnings.forEach(warn);
      publisher.notify({ level: 'info', text: `Packed into ${archive}` });
      return 'report' in result && result.report.length > 0 ? result.report : null;
    },

    async unpackSession({ archive, folder: typed, replace = false }) {
      desk.refuseWhileRecording('unpack a session');
      const folder = typedPath(typed);
      refuseUntitledHome(folder);
      const unpacked = await (isReplaceable(folder)
        ? unpackOver(archive, folder, replace)
        : unpack(archive, folder));
      if (unpacked === null) return null;
      // Notices end with their session, so these wait for the new one.
      await desk.open(folder).finally(() => unpacked.notices.forEach((notice) => publisher.notify(notice)));
      return unpacked.report.length > 0 ? unpacked.report : null;
    },
  };
}
