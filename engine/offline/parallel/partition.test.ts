import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { listing, makeProject, trackOf } from '../../../test/rig/projects.ts';
import { noise } from '../../../test/rig/signals.ts';
import { compilePlan } from '../../graph/plan.ts';
import { suppliersOf } from '../../graph/variants.ts';
import { parseSession } from '../../session/parse.ts';
import { exportSession } from '../export/export-session.ts';
import { partition } from './partition.ts';

const heavy = [{ type: 'reverb' }, { type: 'distortion' }];
const names = ['A', 'B', 'C', 'D'];

test.each([2, 3, 8])(
  'buses and keyed tracks spread over %i threads, and no group waits for a later one',
  (threads) => {
    const tracks = names.map((name, index) => ({
      name,
      output: `Bus ${name}`,
      effects: [{ type: 'compressor', sidechain: index > 0 ? `Bus ${names[index - 1]}` : null }],
    }));
    const buses = names.map((name) => ({ name: `Bus ${name}`, effects: heavy }));
    const groups = partition(
      compilePlan(parseSession({ version: 1, tracks, buses }), () => undefined),
      threads,
    );
    const busThreads = groups.flatMap(({ thread, strips }) =>
      strips.flatMap(({ id }) => (id.startsWith('Bus') ? thread : [])),
    );
    expect(new Set(busThreads).size).toBe(Math.min(threads, 4));
    const rendered = new Set();
    for (const strip of groups.flatMap(({ strips }) => strips)) {
      expect(suppliersOf(strip).filter((id) => !rendered.has(id))).toEqual([]);
      rendered.add(strip.id);
    }
    expect([rendered.size, groups.at(-1)]).toMatchObject([9, { thread: 0, outputs: [{ id: 'master' }] }]);
  },
);

test('a thread that dies fails the export, which leaves no file and does not wait for it', async () => {
  const tracks = names.map((name) =>
    trackOf(name, 'hiss.wav', { effects: heavy }, { length: 48e6, loop: { start: 0, end: 9000 } }),
  );
  const { folder } = makeProject({ tracks }, { 'hiss.wav': [noise(9000)] });
  const before = listing(folder).filter((name) => !name.startsWith('cache'));
  const workers = [];
  const note = (worker) => workers.push(worker);
  process.on('worker', note);
  onTestFinished(() => process.off('worker', note));
  // More threads than any other test leaves idle, so that one at least is new.
  const options = { path: join(folder, 'mix.wav'), threads: 5 };
  const onProgress = (fraction) => fraction > 0 && void workers.pop()?.terminate();
  await expect(exportSession(folder, options, { onProgress })).rejects.toThrow(/rendering thread stopped/);
  expect(listing(folder).filter((name) => !name.startsWith('cache'))).toEqual(before);
});
