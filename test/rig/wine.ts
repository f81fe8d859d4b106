// Node and the built command line as Windows programs, under Wine.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { prepareWine } from '../../build/test-wine.js';
import { cliPath, scratchFolder } from './tools.ts';

/** Wine shows the whole file system as drive Z. */
export const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;

/**
 * Runs node.exe, and gives `{ status, stdout, stderr }`. Arguments that are absolute paths are translated.
 * Its settings go to `home`. Output passes through files, since Node under Wine cannot write to a Unix pipe.
 */
export async function runWindowsNode(args, { env = {}, cwd, home = scratchFolder() } = {}) {
  const wine = prepareWine();
  const folder = scratchFolder();
  const files = ['stdin', 'stdout', 'stderr'].map((name) => join(folder, name));
  const stdio = files.map((file) => openSync(file, 'w+'));
  const translated = args.map(String).map((arg) => (arg.startsWith('/') ? windowsPath(arg) : arg));
  // Wine sets these two from its registry, whatever the environment says.
  const folders = `data:text/javascript,process.env.APPDATA=process.env.LOCALAPPDATA=${encodeURIComponent(JSON.stringify(windowsPath(home)))}`;
  const child = spawn('wine', [wine.node, '--import', folders, ...translated], {
    cwd,
    stdio,
    env: { ...process.env, PULSE_SERVER: `unix:${join(folder, 'none')}`, ...env, ...wine.env },
  });
  stdio.forEach((descriptor) => closeSync(descriptor));
  const [status] = await once(child, 'exit');
  return { status, stdout: readFileSync(files[1], 'utf8'), stderr: readFileSync(files[2], 'utf8') };
}

export const runWindowsCommand = (args, options) => runWindowsNode([cliPath, ...args], options);
