// `npm start`: installs and builds whatever is missing or out of date, then opens the app.
import { spawn } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buildNativeIfPossible } from './native.js';
import { installPackages } from './packages.js';
import { root, run } from './shell.js';
import { APP_PACKAGES, installSystemPackages } from './system-packages.js';

const modifiedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isBuildCurrent() {
  const sources = ['engine', 'main', 'renderer'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)),
  );
  const builtAt = Math.min(modifiedAt('dist/node/wavedesk.cjs'), modifiedAt('dist/renderer/index.html'));
  return [...sources, 'package-lock.json'].every((source) => modifiedAt(source) < builtAt);
}

installSystemPackages(APP_PACKAGES, { isOptional: true });
installPackages();
if (isBuildCurrent()) buildNativeIfPossible();
else run(process.execPath, ['build/build.js', 'node', 'app']);

const app = spawn(process.execPath, [join(root, 'dist/node/wavedesk.cjs'), ...process.argv.slice(2)], {
  cwd: process.env.INIT_CWD,
  stdio: 'inherit',
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => app.kill(signal));
app.on('exit', (status) => process.exit(status ?? 1));
