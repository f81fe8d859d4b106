import { packSession, type PackResult } from '../../../engine/archive/pack.ts';
import { isDawprojectName } from '../../../engine/exchange/kind.ts';
import { UsageError, type DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { numberIn } from '../options/values.ts';
import { print, warn } from '../terminal.ts';

async function pack(
  session: string,
  archive: string,
  { force, level }: { force?: boolean; level?: number },
): Promise<void> {
  if (/\.rpp$/i.test(archive))
    throw new UsageError(
      'A REAPER project can be unpacked, but not written. Pack a .dawproject, or render stems.',
    );
  if (level !== undefined && isDawprojectName(archive))
    warn('--level is for .tar.bz2 archives, and does nothing here.');
  const write = isDawprojectName(archive)
    ? (await import('../../../engine/exchange/dawproject/export.ts')).exportDawproject
    : packSession;
  const {
    files,
    bytes,
    warnings,
    report = [],
  } = await withProgress<PackResult & { report?: readonly string[] }>('Packing', (control) =>
    write(session, archive, { ...control, overwrite: force, level }),
  );
  [...warnings, ...report].forEach(warn);
  if (archive !== '-')
    print(
      `${archive}: ${files.length} ${files.length === 1 ? 'file' : 'files'}, ${(bytes / 1e6).toFixed(1)} MB`,
    );
}

export const define: DefineCommand = (command) => {
  command
    .argument('<session>', "the session's folder or JSON file")
    .argument('<archive>', 'the .tar.bz2 to write, or a .dawproject for other workstations')
    .option('--level <n>', "bzip2's block size, from 1 to 9 (default: 9)", numberIn(1, 9, 'whole'))
    .option('--force', 'replace an existing archive')
    .action(pack);
};
