import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeBusySession } from '../rig/busy-session.ts';
import { rms } from '../rig/signals.ts';
import { deinterleave, wavedesk } from '../rig/tools.ts';

test('an export has the same bytes at every block size and thread count', () => {
  const folder = writeBusySession({ hasTempoMap: true });
  const render = (threads, block) => {
    const path = join(folder, `${threads}-${block}.raw`);
    const run = wavedesk([
      'render',
      folder,
      '-o',
      path,
      '--encoding',
      'f32',
      '--threads',
      threads,
      '--block',
      block,
    ]);
    expect(run.stderr).toBe('');
    return readFileSync(path);
  };
  const reference = render(1, 1024);
  expect(rms(deinterleave(reference, 2)[0])).toBeGreaterThan(0.01);
  for (const [threads, block] of [
    [1, 1],
    [1, 37],
    [2, 1024],
    [2, 100],
    [3, 64],
    [8, 8192],
  ]) {
    expect(render(threads, block).equals(reference), `${threads} threads, ${block} frames`).toBe(true);
  }
});
