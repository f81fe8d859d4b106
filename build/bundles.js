// What rolldown bundles for Node: the command line with the workers, and the library.
import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { aacModule } from './aac-module.js';
import { bytecode } from './bytecode.js';
import { notices } from './notices.js';
import { root } from './shell.js';

/** Native addons and Electron are found in node_modules at run time; all else is bundled. */
const external = ['@julusian/midi', 'electron', 'bufferutil', 'utf-8-validate'];

/** What was rendered by other code is not taken from the cache. */
function engineDigest() {
  const hash = createHash('sha256').update(readFileSync(join(root, 'package.json')));
  const sources = readdirSync(join(root, 'engine'), { recursive: true }).filter((file) =>
    /(?<!\.test)\.ts$/.test(file),
  );
  for (const file of sources.sort()) hash.update(readFileSync(join(root, 'engine', file)));
  return hash.digest('hex');
}

const shared = {
  cwd: root,
  platform: 'node',
  external,
  // Its other build loads its parts in a way that no bundler can follow.
  resolve: { alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' } },
  transform: { target: 'node18', define: { ENGINE_DIGEST: JSON.stringify(engineDigest()) } },
};

function workerEntries() {
  const files = ['engine', 'main'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)),
  );
  const workers = files.filter((file) => file.endsWith('.worker.ts'));
  return Object.fromEntries(workers.map((file) => [basename(file, '.ts'), file]));
}

/** To be built in this order. */
export function nodeBundles() {
  const output = { dir: join(root, 'dist/node'), format: 'cjs' };
  const loader = {
    ...shared,
    input: { loader: 'engine/threads/chunk-loader.ts' },
    output: { ...output, cleanDir: true, entryFileNames: '[name].cjs' },
  };
  const chunks = {
    ...shared,
    plugins: [aacModule(), notices('engine'), bytecode()],
    input: { wavedesk: 'main/cli/wavedesk.ts', ...workerEntries() },
    output: {
      ...output,
      entryFileNames: 'chunks/[name].entry.cjs',
      chunkFileNames: 'chunks/[name].cjs',
      dynamicImportInCjs: false,
      comments: { legal: true, annotation: false, jsdoc: false },
    },
  };
  return [loader, chunks];
}

export function libraryBundle() {
  return {
    ...shared,
    plugins: [aacModule()],
    input: { index: 'engine/index.ts' },
    // Two codec libraries read this CommonJS name as they load, though they have no use for it.
    transform: { ...shared.transform, define: { ...shared.transform.define, __dirname: "''" } },
    output: { dir: 'dist/library', cleanDir: true, format: 'esm', chunkFileNames: 'chunks/[name].js' },
  };
}
