import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listing } from '../../test/rig/projects.ts';
import { scratchFolder } from '../../test/rig/tools.ts';
import { leadsOutside } from './folders.ts';
import { noteRecording, settleTakes } from './pending-takes.ts';

test('only a link that leaves the session leads outside it', () => {
  const parent = scratchFolder();
  const [song, neighbour, alias] = ['song', 'song 2', 'alias'].map((name) => join(parent, name));
  for (const folder of [song, neighbour, join(song, 'audio')]) mkdirSync(folder);
  symlinkSync(song, alias);
  symlinkSync('audio', join(song, 'inward'));
  symlinkSync(neighbour, join(song, 'outward'));
  const names = ['.', 'new/file', 'inward/file', '../song 2/file', 'outward', 'outward/new/file'];
  for (const folder of [song, alias])
    expect(names.filter((name) => leadsOutside(folder, join(folder, name)))).toEqual(names.slice(-2));
});

test("recovering a stranger's take touches no file behind a link", () => {
  const [song, elsewhere] = [scratchFolder(), scratchFolder()];
  writeFileSync(join(elsewhere, 'short.wav'), 'precious');
  symlinkSync(elsewhere, join(song, 'audio'));
  const takes = [{ id: 'A', name: 'A', inputs: [0], file: 'audio/short.wav' }];
  noteRecording(song, { takes, punch: null, passes: [{ start: 0, offset: 0 }] });
  settleTakes(song);
  expect([listing(elsewhere), listing(join(song, 'history'))]).toEqual([['short.wav'], []]);
});
