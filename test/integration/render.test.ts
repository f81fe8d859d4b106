import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { ffprobe, listing, makeProject, trackOf } from '../rig/projects.ts';
import { maxDifference, noise } from '../rig/signals.ts';
import { cliPath, scratchFolder, soxRead, wavedesk } from '../rig/tools.ts';

const audio = { 'a.wav': { channels: [noise(60_000), noise(60_000, { seed: 2 })], format: ['-b', '16'] } };
const session = (clip) => makeProject({ tracks: [trackOf('A', 'a.wav', {}, clip)] }, audio).folder;

it('renders 24 bits by default, quietly, and untouched audio bit for bit', () => {
  const folder = session();
  const path = join(scratchFolder(), 'mix.aif');
  expect(wavedesk(['render', folder, '-o', path])).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(ffprobe(path).streams[0].codec_name).toBe('pcm_s24be');
  expect(wavedesk(['render', folder, '-o', path])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--force'),
  });
  expect(
    wavedesk(['render', join(folder, 'session.json'), '-o', path, '--force', '--encoding', 's16']).status,
  ).toBe(0);
  expect(maxDifference(soxRead(path).channels[1], soxRead(join(folder, 'audio/a.wav')).channels[1])).toBe(0);
});

it('lets flags and the extension outrank a preset', () => {
  const folder = scratchFolder();
  const flags = [
    '--preset',
    'cd',
    '--rate',
    32_000,
    '--start',
    '0.25s',
    '--end',
    '0:01',
    '--tag',
    'title=A=B',
    '--report',
    '--json',
  ];
  const { stdout } = wavedesk([
    'render',
    session(),
    '-o',
    join(folder, 'mix.flac'),
    '--stems',
    join(folder, 'stems'),
    ...flags,
  ]);
  const { files, reports } = JSON.parse(stdout);
  expect(files).toEqual([join(folder, 'mix.flac'), join(folder, 'stems/A.flac')]);
  expect(reports).toMatchObject([{ frames: 24_000, clipped: [] }]);
  const { streams, format } = ffprobe(files[0]);
  expect(streams).toMatchObject([{ sample_fmt: 's16', sample_rate: '32000', duration_ts: 24_000 }]);
  expect(Object.values(format.tags)).toContain('A=B');
});

it.each([
  [[]],
  [['-o', 'x.wav', '--encoding', 's17']],
  [['-o', 'x.wav', '--preset', 'none']],
  [['-o', 'x.wav', '--start', '9', '--end', '3']],
])('takes %j as wrong usage', (args) => {
  const cwd = scratchFolder();
  expect(wavedesk(['render', session(), ...args], { cwd }).status).toBe(2);
  expect(listing(cwd)).toEqual([]);
});

it('leaves the previous export untouched when there is no room for one of its files', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'mix.au'), 'old');
  const args = [
    cliPath,
    'render',
    session(),
    '-o',
    join(folder, 'mix'),
    '--format',
    'au:s8',
    '--format',
    'wav:f64',
    '--force',
  ];
  const { status, stderr } = spawnSync(
    'sh',
    ['-c', 'ulimit -f 400; exec "$@"', 'sh', process.execPath, ...args],
    { encoding: 'utf8' },
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^wavedesk: Cannot write .*mix\.wav: .*\n$/)]);
  expect([listing(folder), readFileSync(join(folder, 'mix.au'), 'utf8')]).toEqual([['mix.au'], 'old']);
});

it('removes its partial file on SIGINT', async () => {
  const folder = scratchFolder();
  const child = spawn(process.execPath, [
    cliPath,
    'render',
    session({ start: 48_000 * 36_000 }),
    '-o',
    join(folder, 'mix.wav'),
  ]);
  const exit = once(child, 'exit');
  await vi
    .waitFor(() => expect(listing(folder)).toHaveLength(1), { timeout: 60_000, interval: 10 })
    .finally(() => child.kill('SIGINT'));
  expect([await exit, listing(folder)]).toEqual([[1, null], []]);
});
