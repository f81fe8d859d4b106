// npm run bench -- [PART...] [--dry-run]: prints each part's figures, and puts them in docs/performance.md.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { runMeasurement } from '../rig/measurement.ts';

// With this set, every Node process parses its certificates before it runs any code, which can take 0.2 s.
delete process.env.NODE_EXTRA_CA_CERTS;

/** Each part has a process of its own, so that none runs code that another has warmed up. */
function measure(name) {
  const script = fileURLToPath(new URL('run-part.ts', import.meta.url));
  const { status, stdout } = spawnSync(process.execPath, [...process.execArgv, script, name], {
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
  });
  return status === 0 ? JSON.parse(stdout.trimEnd().split('\n').at(-1)) : null;
}

await runMeasurement({
  tag: 'bench',
  page: 'docs/performance.md',
  parts: [
    'machine',
    'peers',
    'workstations',
    'exports',
    'checks',
    'live',
    'effects',
    'instruments',
    'plugins',
    'allocation',
    'scaling',
    'editing',
    'history',
    'notes',
    'start-up',
    'window',
  ],
  measure,
  isPartial: process.env.BENCH_EFFECTS !== undefined,
});
