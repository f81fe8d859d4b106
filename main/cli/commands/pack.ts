import { packSession } from '../../../engine/archive/pack.ts';
import type { DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { print, warn } from '../terminal.ts';

async function pack(session: string, archive: string, { force }: { force?: boolean }): Promise<void> {
  const { files, bytes, warnings } = await withProgress('Packing', (control) =>
    packSession(session, archive, { ...control, overwrite: force }),
  );
  warnings.forEach(warn);
  if (archive !== '-')
    print(
      `${archive}: ${files.length} ${files.length === 1 ? 'file' : 'files'}, ${(bytes / 1e6).toFixed(1)} MB`,
    );
}

export const define: DefineCommand = (command) => {
  command
    .argument('<session>', "the session's folder or JSON file")
    .argument('<archive>', 'the .tar.bz2 to write')
    .option('--force', 'replace an existing archive')
    .action(pack);
};
