import { spawn, spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** The environment, with the project's tools on the path. */
export function toolEnvironment() {
  return { ...process.env, PATH: `${join(root, 'node_modules/.bin')}${delimiter}${process.env.PATH}` };
}

/** Runs a command from the project's root, and exits if it fails. */
export function run(command, args = [], env = {}) {
  const { status, error } = spawnSync(command, args, {
    cwd: root,
    stdio: 'inherit',
    env: { ...toolEnvironment(), ...env },
    // npm's launchers are batch files on Windows.
    shell: process.platform === 'win32' && command !== process.execPath,
  });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs shell commands side by side. Once all have ended, it names those that failed, and exits if any did. */
export async function runTogether(commands) {
  const options = { cwd: root, shell: true, stdio: 'inherit', env: toolEnvironment() };
  const statuses = await Promise.all(
    commands.map((command) => new Promise((done) => spawn(command, options).on('exit', done))),
  );
  const failed = commands.filter((_, index) => statuses[index] !== 0);
  for (const command of failed) console.error(`Failed: ${command}`);
  if (failed.length > 0) process.exit(1);
}
