// The Windows build of the plug-in host, under Wine.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile, programPath } from '../../../build/compile.js';
import { buildPluginHost } from '../../../build/plugin-host.js';
import { testPlugin } from '../../rig/plugins.ts';
import { makeProject, trackOf } from '../../rig/projects.ts';
import { maxDifference, noise } from '../../rig/signals.ts';
import { ffmpegRead, projectRoot, scratchFolder } from '../../rig/tools.ts';
import { runWindowsCommand, windowsPath } from '../../rig/wine.ts';

test('it needs no library that Windows lacks, and exports through a plug-in in a folder with any letters', async () => {
  buildPluginHost('win32-x64');
  const headers = execFileSync('x86_64-w64-mingw32-objdump', [
    '-p',
    programPath('wavedesk-plugin-host', 'win32-x64'),
  ]);
  expect(
    [...String(headers).matchAll(/DLL Name: (\S+)\.dll/g)].map(([, name]) => name.toLowerCase()).sort(),
  ).toEqual(['kernel32', 'msvcrt', 'ole32', 'user32']);

  const installed = join(scratchFolder(), 'Wtyczki żółte');
  compile(
    'The test plug-in',
    'win32-x64',
    ['-shared', '-I.', join(projectRoot, 'test/native/test-clap.c')],
    join(installed, 'tests.clap'),
  );
  const sound = noise(20_000);
  const { folder } = makeProject(
    { tracks: [trackOf('A', 'a.wav', { effects: [testPlugin('latency', { 0: 300, 1: 0.5 })] })] },
    { 'a.wav': [sound, sound] },
  );
  const path = join(folder, 'mix.wav');
  const { status, stderr } = await runWindowsCommand(['render', folder, '-o', path], {
    env: { CLAP_PATH: windowsPath(installed), LC_ALL: 'C.UTF-8' },
  });
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('plug-in')]);
  expect(
    maxDifference(
      ffmpegRead(path, 2)[1],
      sound.map((sample) => sample / 2),
    ),
  ).toBeLessThan(1e-6);
});
