// `wavedesk aucat` as a running process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { cliPath, homeEnvironment } from './tools.ts';
import { waitUntil } from './virtual-card.ts';

/** Nothing reads its standard output until the test does. */
export function startAucat(folder, line, env = {}) {
  const child = spawn(process.execPath, [cliPath, 'aucat', ...line.split(' ')], {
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
    says: (text) => waitUntil(() => run.stderr.includes(text), `aucat to say "${text}"`),
    end(signal = 'SIGINT') {
      child.kill(signal);
      return run.status;
    },
  };
  child.stderr.on('data', (text) => (run.stderr += text));
  return run;
}
