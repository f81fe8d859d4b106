import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './shell.js';

export const CACHE_FOLDER = join(root, 'node_modules/.cache/wavedesk');

/** The files of an npm package, without installing it or running its scripts. They are fetched once. */
export function fetchPackage(name, version) {
  const folder = join(CACHE_FOLDER, `${name.replace('/', '-')}-${version}`);
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE_FOLDER, { recursive: true });
  const cwd = mkdtempSync(`${folder}-`);
  const step = (command, ...args) => {
    const { status, stderr, error } = spawnSync(command, args, { cwd, shell: process.platform === 'win32' });
    if (status !== 0) throw new Error(`Cannot fetch ${name}@${version}: ${error?.message ?? stderr}`);
  };
  try {
    step('npm', 'pack', '--loglevel=error', `${name}@${version}`);
    step('tar', '-xzf', readdirSync(cwd)[0]);
    if (!existsSync(folder)) renameSync(join(cwd, 'package'), folder);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
  return folder;
}
