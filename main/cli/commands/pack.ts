import { packSession, type PackResult } from '../../../engine/archive/pack.ts';
import { isDawprojectName } from '../../../engine/exchange/kind.ts';
import { UsageError, type DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { print, warn } from '../terminal.ts';

async function pack(session: string, archive: string, { force }: { force?: boolean }): Promise<void> {
  if (/\.rpp$/i.test(archive))
    throw new UsageError(
      'A REAPER project can be unpacked, but not written. Pack a .dawproject, or render stems.',
    );
  const write = isDawprojectName(archive)
    ? (await import('../../../engine/exchange/dawproject/export.ts')).exportDawproject
    : packSession;
  const {
    files,
    bytes,
    warnings,
    report = [],
  } = await withProgress<PackResult & { report?: readonly string[] }>('Packing', (control) =>
    write(session, archive, { ...control, overwrite: force }),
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
    .option('--force', 'replace an existing archive')
    .action(pack);
};
