// The store and the command line as Windows programs, under Wine. It refuses a rename over an open file as Windows does.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { libraryBundle } from '../../build/bundles.js';
import { listing } from '../rig/projects.ts';
import { noise } from '../rig/signals.ts';
import { projectRoot, scratchFolder, soxWrite, wavedesk } from '../rig/tools.ts';
import { runWindowsCommand, runWindowsNode, windowsPath } from '../rig/wine.ts';

test("the store's tests pass on Windows", async () => {
  // The rig finds the project two folders above its own.
  const bundle = join(projectRoot, '.cache/windows/store.mjs');
  const { resolve, ...options } = libraryBundle();
  await build({
    ...options,
    input: 'test/integration/windows-store.cases.ts',
    resolve: { alias: { ...resolve.alias, vitest: join(projectRoot, 'test/rig/vitest-stand-in.ts') } },
    output: { file: bundle, format: 'esm', codeSplitting: false },
    logLevel: 'silent',
  });
  const folder = scratchFolder();
  const report = join(folder, 'outcomes.json');
  const temp = `data:text/javascript,process.env.TEMP=${encodeURIComponent(JSON.stringify(windowsPath(folder)))}`;
  expect(await runWindowsNode(['--import', temp, bundle, report])).toMatchObject({ status: 0, stderr: '' });
  const outcomes = Object.entries(JSON.parse(readFileSync(report, 'utf8')));
  expect(outcomes.filter(([, outcome]) => outcome !== 'passed')).toEqual([]);
  expect(outcomes.length).toBeGreaterThan(25);
}, 300_000);

test('a session is made, packed, unpacked and rendered on Windows, to the bytes that Linux gives', async () => {
  const folder = scratchFolder();
  const [song, archive, restored, mix, expected] = [
    'Песня 1',
    'a.tar.bz2',
    'restored',
    'out/mix.wav',
    'linux.wav',
  ].map((name) => join(folder, name));
  mkdirSync(join(folder, 'out'));
  const file = soxWrite(join(folder, 'noise.flac'), [noise(20_000)], {
    sampleRate: 44_100,
    format: ['-b', '16'],
  });
  const succeed = async (...args) =>
    expect(await runWindowsCommand(args), args[0]).toMatchObject({ status: 0 });
  await succeed('new', song, file);
  await succeed('pack', song, archive);
  await succeed('unpack', archive, restored);
  writeFileSync(mix, 'older');
  await succeed('render', restored, '-o', mix, '--rate', 48_000, '--force');
  expect(wavedesk(['render', song, '-o', expected, '--rate', 48_000]).status).toBe(0);
  expect([listing(join(folder, 'out')), readFileSync(mix).equals(readFileSync(expected))]).toEqual([
    ['mix.wav'],
    true,
  ]);
}, 300_000);
