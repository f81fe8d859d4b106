import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { packageRoot } from '../../engine/threads/package-root.ts';
import { READY_LINE } from '../host/launch-protocol.ts';
import { explainFailure, explainMissingBinary } from './electron-failure.ts';

const MAX_COMPLAINT_CHARACTERS = 10_000;
const DOWNLOAD_TIMEOUT_MS = 600_000;

/** Electron's package downloads its binary when it is first loaded, noisily, so that happens in another process. */
function findBinary(): string | null {
  const { status, stdout } = spawnSync(process.execPath, ['--print', 'require("electron")'], {
    cwd: packageRoot(),
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  const path = stdout.trim().split('\n').at(-1) ?? '';
  return status === 0 && existsSync(path) ? path : null;
}

/** Runs the app until it quits. Resolves to its exit status, or to the reason why it could not start. */
export async function runElectron(paths: readonly string[]): Promise<number | string> {
  const { ELECTRON_RUN_AS_NODE: _runAsNode, ...env } = process.env;
  if (process.platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY) return 'there is no display';
  const binary = findBinary();
  if (binary === null) return explainMissingBinary(process.versions.node);

  // Chromium will not start as root with its process sandbox on.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const child = spawn(binary, [...flags, packageRoot(), ...paths.map((path) => resolve(path))], {
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const forward = (): boolean => child.kill('SIGTERM');
  let hasOpened = false;
  let complaints = '';
  child.stdout.on('data', (text: Buffer) => (hasOpened ||= text.includes(READY_LINE)));
  child.stderr.on(
    'data',
    (text: Buffer) => (complaints = (complaints + text.toString()).slice(-MAX_COMPLAINT_CHARACTERS)),
  );
  process.on('SIGINT', forward).on('SIGTERM', forward);
  const status = await new Promise<number>((done) => {
    child.on('error', (error) => (complaints = error.message));
    child.on('close', (code) => done(code ?? 1));
  });
  process.off('SIGINT', forward).off('SIGTERM', forward);
  return hasOpened || status === 0 || child.killed ? status : explainFailure(binary, status, complaints);
}
