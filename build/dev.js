// `npm run dev`: the page updates in place as you edit, and the app restarts when the main process changes.
import { spawn } from 'node:child_process';
import { watch as watchFolder } from 'node:fs';
import { join } from 'node:path';
import { buildKernels } from './kernels.js';
import { root, run, toolEnvironment } from './shell.js';

run(process.execPath, ['build/build.js', 'node']);
const { watch } = await import('rolldown');
const { nodeBundles } = await import('./bundles.js');
const [, bundle] = nodeBundles();
watch(bundle);
watchFolder(join(root, 'engine/kernels/assembly'), { recursive: true }, () =>
  buildKernels().catch((error) => console.error(error.message)),
);

const flags = process.getuid?.() === 0 ? ' --noSandbox' : '';
spawn(`electron-vite dev --watch${flags}`, {
  cwd: root,
  shell: true,
  stdio: 'inherit',
  env: toolEnvironment(),
}).on('exit', (status) => process.exit(status ?? 1));
