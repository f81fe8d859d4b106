// The packed package, installed far from the checkout and without its optional packages.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { missingNotices } from '../rig/notices.ts';
import { expectSongIn, packagedSong } from '../rig/packaged-song.ts';
import { standInCard } from '../rig/stand-in.ts';
import { maxDifference, sine } from '../rig/signals.ts';
import {
  CERTIFICATES,
  homeEnvironment,
  projectRoot,
  scratchFolder,
  soxRead,
  soxWrite,
} from '../rig/tools.ts';

const folder = scratchFolder();
const installed = join(folder, 'node_modules/wavedesk');
const song = packagedSong();
const env = {
  ...process.env,
  ...CERTIFICATES,
  ...homeEnvironment(folder),
  ...standInCard().env,
  ...song.env,
  NODE_PATH: '',
  WAVEDESK_SKIP_BUILD: '1',
};
const run = (command, ...args) => spawnSync(command, args, { cwd: folder, env, encoding: 'utf8' });
const wavedesk = (...args) => run(join(folder, 'node_modules/.bin/wavedesk'), ...args);

beforeAll(() => {
  const npm = (cwd, ...args) => execFileSync('npm', [...args, '--silent'], { cwd, env, encoding: 'utf8' });
  const tarball = npm(projectRoot, 'pack', '--pack-destination', folder).trim().split('\n').at(-1);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  npm(
    folder,
    'install',
    `./${tarball}`,
    '--omit=optional',
    '--legacy-peer-deps',
    '--prefer-offline',
    '--no-audit',
  );
});

test('the command exports', () => {
  const tone = sine(440, 4800);
  soxWrite(join(folder, 'tone.flac'), [tone, tone], { format: ['-b', '24'] });
  expect(wavedesk('new', 'song', 'tone.flac').status).toBe(0);
  expect(wavedesk('render', 'song', '-o', 'mix.aiff').status).toBe(0);
  expect(maxDifference(soxRead(join(folder, 'mix.aiff')).channels[0], tone)).toBeLessThan(2 ** -22);
  expect(readFileSync(join(folder, 'node_modules/wavedesk/dist/renderer/index.html'), 'utf8')).toContain(
    '<script',
  );
});

test('it plays a font through a plug-in', () => {
  expect(wavedesk('render', song.folder, '-o', 'song.wav')).toMatchObject({ status: 0, stderr: '' });
  expectSongIn(join(folder, 'song.wav'));
});

test('it carries every licence notice', () => {
  expect(missingNotices(['dist', 'resources'].map((part) => join(installed, part, 'licenses')))).toEqual([]);
});

test('its driver runs; without one or a compiler it says why it is silent; and it can build one', () => {
  const build = (...settings) => run('env', ...settings, 'npm', 'run', '--prefix', installed, 'build:driver');
  expect(wavedesk('devices').stdout).toContain('Speakers');
  rmSync(join(installed, 'dist/native'), { recursive: true });
  expect(build('CC=nonesuch')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('needs a C compiler'),
  });
  expect(wavedesk('play', 'song')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/without sound.*Install a C compiler/),
  });
  expect(build().status).toBe(0);
  expect(wavedesk('devices').stdout).toContain('Speakers');
});

test('the library imports, and its types catch a mistake', () => {
  const program = `import { applyEdit, emptySession } from 'wavedesk';
    console.log(applyEdit(emptySession(48000), { type: 'addTrack', name: 'A' }).tracks[0].name);`;
  writeFileSync(join(folder, 'good.ts'), program);
  writeFileSync(join(folder, 'bad.ts'), program.replace('addTrack', 'addTruck'));
  const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--skipDefaultLibCheck'];
  const { stdout } = run(join(projectRoot, 'node_modules/.bin/tsc'), ...flags, 'good.ts', 'bad.ts');
  expect(stdout.split('\n').filter((line) => /^\S/.test(line))).toEqual([
    expect.stringMatching(/^bad\.ts.*addTruck/),
  ]);
  expect(run(process.execPath, 'good.js').stdout).toBe('A\n');
});
