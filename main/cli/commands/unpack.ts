import { describeArchiveFaults, testArchive, unpackArchive } from '../../../engine/archive/unpack.ts';
import { WavedeskError } from '../../../engine/errors.ts';
import { UsageError, type DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { print, warn } from '../terminal.ts';

async function unpack(
  archive: string,
  folder: string | undefined,
  { force, test }: { force?: boolean; test?: boolean },
): Promise<void> {
  if (folder === undefined && !test) throw new UsageError('Name a folder to unpack into, or use --test.');
  const result = await withProgress(test ? 'Testing' : 'Unpacking', (control) =>
    test || folder === undefined
      ? testArchive(archive, control)
      : unpackArchive(archive, folder, { ...control, overwrite: force }),
  );
  result.warnings.forEach(warn);
  const faults = describeArchiveFaults(result);
  if (faults) throw new WavedeskError(faults);
  const count = `${result.files.length} ${result.files.length === 1 ? 'file' : 'files'}`;
  print(test ? `${archive}: intact, ${count}` : `${folder}: ${count}`);
}

export const define: DefineCommand = (command) => {
  command
    .argument('<archive>', 'a .tar.bz2')
    .argument('[folder]', 'where the session goes')
    .option('--test', 'check the archive, and write nothing')
    .option('--force', 'replace existing files')
    .action(unpack);
};
