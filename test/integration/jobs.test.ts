import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { CancelledError, WavedeskError } from '../../engine/errors.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import { cancellingAt, listing, makeProject, trackOf } from '../rig/projects.ts';
import { noise } from '../rig/signals.ts';
import { scratchFolder, soxRead } from '../rig/tools.ts';

const project = (clip) =>
  makeProject({ tracks: [trackOf('A', 'a.wav', {}, clip)] }, { 'a.wav': [noise(5000)] });

it('exports in a worker, with progress and a report', async () => {
  const path = join(scratchFolder(), 'mix.wav');
  const progress = [];
  const { reports } = await runJob(
    'export',
    { target: project(), options: { path, report: true } },
    { onProgress: (fraction) => progress.push(fraction) },
  );
  expect(soxRead(path).channels[0].length).toBe(5000);
  expect(reports[0].waveform).toBeInstanceOf(Float32Array);
  expect(progress.at(-1)).toBe(1);
});

it('packs and unpacks in a worker', async () => {
  const sessionPath = project().folder;
  const [archive, folder] = ['song.tar.bz2', 'song'].map((name) => join(scratchFolder(), name));
  await runJob('pack', { sessionPath, archive });
  expect(await runJob('unpack', { archive, folder })).toMatchObject({ isIntact: true });
  expect(
    readFileSync(join(folder, 'audio/a.wav')).equals(readFileSync(join(sessionPath, 'audio/a.wav'))),
  ).toBe(true);
});

it('keeps the class of a refusal', async () => {
  const job = runJob('task', { target: project(), task: { type: 'freeze', track: 'B' } });
  await expect(job).rejects.toThrow(WavedeskError);
  await expect(job).rejects.toThrow('There is no track or bus "B".');
});

it('cancels a ten-hour export, and leaves no file', async () => {
  const folder = scratchFolder();
  const target = project({ start: 48_000 * 36_000 });
  await expect(
    runJob('export', { target, options: { path: join(folder, 'mix.wav') } }, cancellingAt(0.1)),
  ).rejects.toThrow(CancelledError);
  expect(listing(folder)).toEqual([]);
});
