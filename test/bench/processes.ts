// Whole processes, timed from outside.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { cliPath } from '../rig/tools.ts';
import { folder } from './inputs.ts';

export interface Contender {
  readonly name: string;
  readonly command: readonly string[];
  /** Removed before each run, so that nobody pays for replacing it. */
  readonly output?: string;
  /** A folder that is removed too, so that each run does all of the work. */
  readonly cache?: string;
}

export const wavedeskCommand = (line) => [process.execPath, cliPath, ...line.split(' ')];

export function run({ command: [program, ...args], output, cache }: Contender) {
  if (output) rmSync(join(folder, output), { force: true });
  if (cache) rmSync(join(folder, cache), { recursive: true, force: true });
  const started = performance.now();
  const { status, error, stdout, stderr } = spawnSync(program, args, {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, XDG_CONFIG_HOME: folder },
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${error?.message ?? stderr}`);
  return { seconds, stdout, stderr };
}

/** Each contender's fastest run. They take turns, until each has had its runs or has used up its time. */
export function race(contenders: readonly Contender[], { runs = 5, secondsEach = 5 } = {}) {
  const results = contenders.map((contender) => ({
    ...contender,
    seconds: Infinity,
    stdout: '',
    stderr: '',
  }));
  const spent = contenders.map(() => 0);
  for (let round = 0; round < runs; round++) {
    for (const [index, result] of results.entries()) {
      if (spent[index] >= secondsEach) continue;
      const latest = run(result);
      spent[index] += latest.seconds;
      if (latest.seconds < result.seconds) Object.assign(result, latest);
    }
  }
  return results;
}
