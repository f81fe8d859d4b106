import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../test/rig/tools.ts';
import { partialPathIn } from './partial.ts';
import { Sink } from './sink.ts';

test('writing into a folder removes what killed writers left there, and nothing else', () => {
  const folder = scratchFolder();
  const { pid } = spawnSync(process.execPath, ['--version']);
  const running = basename(partialPathIn(scratchFolder()));
  const left = [running.replace(/\d+/, pid), `.wavedesk-${pid}-k3x.partial`, `.session.json.${pid}.tmp`];
  const kept = [running, `.wavedesk-${pid}-00000000-ab.partial`, '.download.partial', `.notes.${pid}.tmp`];
  for (const name of [...left, ...kept]) writeFileSync(join(folder, name), '');
  new Sink(join(folder, 'mix.wav')).commit();
  expect(readdirSync(folder).sort()).toEqual([...kept, 'mix.wav'].sort());
});
