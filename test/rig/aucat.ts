// `wavedesk aucat`, or any other program, as a running process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { cliPath, homeEnvironment } from './tools.ts';
import { waitUntil } from './virtual-card.ts';

/** Nothing reads its standard output until the test does. */
export function startProgram(folder, command, args, env = {}) {
  const child = spawn(command, args, {
    cwd: folder,
    env: { ...process.env, ...homeEnvironment(folder), ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  child.stdin.on('error', () => undefined);
  const run = {
    child,
    stderr: '',
    status: Promise.all([once(child, 'exit'), once(child.stderr, 'end')]).then(
      ([[code, signal]]) => code ?? signal,
    ),
    says: (text) =>
      waitUntil(() => run.stderr.includes(text), `"${text}"`).catch((error) =>
        Promise.reject(new Error(`${error.message} It said: ${run.stderr}`)),
      ),
    end(signal = 'SIGINT') {
      child.kill(signal);
      return run.status;
    },
  };
  child.stderr.on('data', (text) => (run.stderr += text));
  return run;
}

export const startAucat = (folder, line, env) =>
  startProgram(folder, process.execPath, [cliPath, 'aucat', ...line.split(' ')], env);
