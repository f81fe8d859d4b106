// PortAudio runs in a process of its own. It prints from C, lists devices only once, and hangs or aborts when
// a sound server dies; none of that may reach the process that holds a take.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { workerScript } from '../threads/package-root.ts';
import type { DriverJob } from './link.ts';
import { addonEnvironment, findAddon } from './naudiodon.ts';
import type { StreamRequest } from './types.ts';

export interface LaunchedProcess {
  readonly pid?: number;
  kill(): unknown;
  once(event: 'exit', listener: () => void): unknown;
}

/** Starts a Node script with its output discarded. */
export type ProcessLauncher = (script: string, args: string[], env: NodeJS.ProcessEnv) => LaunchedProcess;

export interface DriverProcess {
  /** Where it listens. Any thread may connect, once. */
  readonly address: string;
  readonly exited: Promise<void>;
  kill(): void;
}

let launcher: ProcessLauncher = (script, args, env) => {
  const child = spawn(process.execPath, [script, ...args], {
    env: { ...env, ELECTRON_RUN_AS_NODE: '1' },
    stdio: 'ignore',
    windowsHide: true,
  });
  child.on('error', () => child.emit('exit'));
  return child;
};

/** For Electron, whose packaged binary will not run as Node: pass a launcher built on `utilityProcess.fork`. */
export function setProcessLauncher(replacement: ProcessLauncher): void {
  launcher = replacement;
}

export function launchDriver(request: StreamRequest | null): DriverProcess {
  const addon = findAddon();
  // Only this user can enter the folder. A socket's path is limited to about 100 bytes.
  const folder = mkdtempSync(join(tmpdir().length < 70 ? tmpdir() : '/tmp', 'wavedesk-'));
  const address = process.platform === 'win32' ? `\\\\.\\pipe\\${basename(folder)}` : join(folder, 'driver');
  const job: DriverJob = { address, addon, request };
  const env = { ...process.env, ...addonEnvironment(addon), JACK_NO_START_SERVER: '1' };
  const child = launcher(workerScript('driver'), [JSON.stringify(job)], env);
  let isRunning = true;
  const exited = new Promise<void>((resolve) =>
    child.once('exit', () => {
      isRunning = false;
      rmSync(folder, { recursive: true, force: true });
      resolve();
    }),
  );
  const kill = (): void => {
    if (!isRunning) return;
    if (child.pid === undefined) child.kill();
    else killOutright(child.pid);
  };
  return { address, exited, kill };
}

function killOutright(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It ended by itself a moment ago.
  }
}
