import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './shell.js';

/** Installs the npm packages unless the locked version of each required one is already there. */
export function installPackages() {
  // `npm ci` would empty a linked folder, which belongs to another checkout.
  if (lstatSync(join(root, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) return;
  const read = (file) => JSON.parse(readFileSync(join(root, file), 'utf8'));
  const isCurrent = ([folder, { version, optional }]) => {
    const manifest = join(folder, 'package.json');
    return optional || (existsSync(join(root, manifest)) && read(manifest).version === version);
  };
  const locked = Object.entries(read('package-lock.json').packages).filter(([folder]) => folder !== '');
  if (!locked.every(isCurrent)) run('npm', ['ci', '--loglevel=error'], { WAVEDESK_SKIP_BUILD: '1' });
}
