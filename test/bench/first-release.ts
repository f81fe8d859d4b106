// The command line of release 0.1.0, built from the repository's history with today's tools.
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { folder } from './inputs.ts';

const COMMIT = 'c56299e';
const BUILD = `
  await (await import('./build/kernels.js')).buildKernels();
  await (await import('rolldown')).build((await import('./build/bundles.js')).nodeBundle());`;

export function buildFirstRelease() {
  const [root, tree] = [fileURLToPath(new URL('../..', import.meta.url)), join(folder, COMMIT)];
  mkdirSync(tree);
  const archive = execFileSync('git', ['archive', COMMIT], { cwd: root, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: tree, input: archive });
  symlinkSync(join(root, 'node_modules'), join(tree, 'node_modules'));
  execFileSync(process.execPath, ['--input-type=module', '-e', BUILD], { cwd: tree, stdio: 'ignore' });
  return join(tree, 'dist/node/wavedesk.cjs');
}
