import type { UnpackOptions } from '../../../engine/archive/job.ts';
import { describeArchiveFaults, testArchive, unpackArchive } from '../../../engine/archive/unpack.ts';
import { WavedeskError } from '../../../engine/errors.ts';
import { projectKindOf } from '../../../engine/exchange/kind.ts';
import { UsageError, type DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { print, warn } from '../terminal.ts';

/** Gives the names of the files. With no folder, nothing is written. */
type Read = (path: string, folder: string | null, options: UnpackOptions) => Promise<readonly string[]>;

const readArchive: Read = async (path, folder, options) => {
  const result = await (folder === null ? testArchive(path, options) : unpackArchive(path, folder, options));
  result.warnings.forEach(warn);
  const faults = describeArchiveFaults(result);
  const advice =
    result.isDamaged && !options.recover ? '\nunpack --recover keeps what is left of damaged files.' : '';
  if (faults) throw new WavedeskError(faults + advice);
  return result.files;
};

const readProject: Read = async (path, folder, options) => {
  const { importProject } = await import('../../../engine/exchange/import.ts');
  const { files, report } = await importProject(path, folder, options);
  report.forEach(warn);
  return files;
};

async function unpack(
  archive: string,
  folder: string | undefined,
  { force, test, recover }: { force?: boolean; test?: boolean; recover?: boolean },
): Promise<void> {
  if (folder === undefined && !test) throw new UsageError('Name a folder to unpack into, or use --test.');
  if (test && (folder !== undefined || force || recover))
    warn('--test writes nothing, so a folder, --force and --recover do nothing.');
  const read = projectKindOf(archive) === null ? readArchive : readProject;
  const files = await withProgress(test ? 'Testing' : 'Unpacking', (control) =>
    read(archive, test ? null : (folder ?? null), { ...control, overwrite: force, recover }),
  );
  const count = `${files.length} ${files.length === 1 ? 'file' : 'files'}`;
  print(test ? `${archive}: intact, ${count}` : `${folder}: ${count}`);
}

export const define: DefineCommand = (command) => {
  command
    .argument('<archive>', "a .tar.bz2, a .dawproject or REAPER's .rpp")
    .argument('[folder]', 'where the session goes')
    .option('--test', 'check the archive, and write nothing')
    .option('--recover', 'keep what is left of damaged files, with zeros for what is lost')
    .option('--force', 'replace existing files')
    .action(unpack);
};
