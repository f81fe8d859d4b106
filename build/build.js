// Builds everything, or only the parts named: kernels, node (with the sound driver and the plug-in host), library, types, app.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { buildNativeIfPossible } from './native.js';
import { buildKernels } from './kernels.js';
import { installPackages } from './packages.js';
import { addSoundFont } from './soundfont.js';
import { root, run } from './shell.js';

installPackages();
const { build } = await import('rolldown');
const { libraryBundle, nodeBundles } = await import('./bundles.js');

const parts = {
  async node() {
    buildNativeIfPossible();
    for (const bundle of nodeBundles()) await build(bundle);
    chmodSync(join(root, 'dist/node/wavedesk.cjs'), 0o755);
  },
  library: () => build(libraryBundle()),
  types: () => run('tsc', ['--project', 'build/tsconfig.types.json']),
  app: () => run('electron-vite', ['build', '--logLevel', 'warn']),
};

const wanted = process.argv.slice(2);
await buildKernels();
if (wanted.join() !== 'kernels') addSoundFont();
for (const [name, buildPart] of Object.entries(parts)) {
  if (wanted.length === 0 || wanted.includes(name)) await buildPart();
}
