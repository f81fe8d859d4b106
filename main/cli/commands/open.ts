import { existsSync } from 'node:fs';
import { WavedeskError } from '../../../engine/errors.ts';
import { UsageError, type DefineCommand } from '../command.ts';
import { runElectron } from '../electron-launcher.ts';
import { note } from '../terminal.ts';

async function open(paths: string[]): Promise<void> {
  const missing = paths.find((path) => !existsSync(path));
  if (missing !== undefined && /^[a-z]+$/.test(missing)) {
    throw new UsageError(`"${missing}" is neither a command nor a session. See wavedesk --help.`);
  }
  if (missing !== undefined) throw new WavedeskError(`There is no session or audio file at ${missing}.`);

  const outcome = await runElectron(paths);
  if (typeof outcome === 'number') return void (process.exitCode = outcome === 0 ? 0 : 1);
  const [reason, ...remedy] = outcome.split('\n');
  if (remedy.length > 0) note(`${remedy.join('\n')}\n`);
  note(`Electron cannot start (${reason}), so Wavedesk is served to your browser at this address:`);
  const [{ serveUntilStopped }, { openInBrowser }] = await Promise.all([
    import('../serving.ts'),
    import('../browser.ts'),
  ]);
  await serveUntilStopped(paths, 0, openInBrowser);
}

export const define: DefineCommand = (command) => {
  command.argument('[paths...]', "a session's folder or JSON file, and audio files to import").action(open);
};
