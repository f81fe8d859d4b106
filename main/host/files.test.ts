import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startHost } from '../../test/rig/host.ts';
import { maxDifference, sine } from '../../test/rig/signals.ts';
import { scratchFolder, soxWrite } from '../../test/rig/tools.ts';
import { searchFolder } from './files.ts';

test('a search finds all its words anywhere in a path, whatever their case and accents', async () => {
  const folder = scratchFolder();
  for (const name of ['Flöte/soft', 'song/cache', '.hidden'])
    mkdirSync(join(folder, name), { recursive: true });
  const names = [
    'flote C4.wav',
    'Flöte/soft/C4.FLAC',
    'Flöte/D4.wav',
    'Flöte/c4.txt',
    '.hidden/flote c4.wav',
    'song/cache/flote c4.wav',
    'song/session.json',
  ];
  for (const name of names) writeFileSync(join(folder, name), '');
  const { entries, isComplete } = await searchFolder(folder, 'c4 FLÖTE');
  expect([entries.map(({ name }) => name), isComplete]).toEqual([names.slice(0, 2), true]);
});

test('a file is described, and auditioned in stereo from its first sound to its end', async () => {
  const [view, folder] = [await startHost(), scratchFolder()];
  const tone = sine(440, 44_100);
  const late = new Float32Array(2 ** 17 + tone.length);
  late.set(tone, 2 ** 17);
  const path = soxWrite(join(folder, 'late.flac'), [late], { sampleRate: 44_100, format: ['-b', '24'] });
  expect(await view.ask('describeFiles', { paths: [path, folder] })).toEqual([
    { seconds: late.length / 44_100, sampleRate: 44_100, channelCount: 1 },
    null,
  ]);
  await view.ask('audition', { path });
  const right = [];
  for (let piece; (piece = await view.ask('auditionMore'));) right.push(...piece.channels[1]);
  expect([right.length, maxDifference(right, tone) < 2 ** -22]).toEqual([tone.length, true]);
  await expect(view.ask('audition', { path: folder })).rejects.toThrow('There is no file');
});
