// The built command line: bundled libraries, pipes, a full disk, and the commands for files and archives.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  convertWith,
  fileOf,
  newPath,
  readAll,
  run,
  tones,
  worstDifference,
  writeAll,
} from '../rig/audio-files.ts';
import { cliPath, scratchFolder, wavedesk } from '../rig/tools.ts';

const channels = tones(2, 60_000);
const source = await writeAll('wav', channels, {
  encoding: 's16',
  metadata: { tags: { title: 'Ω \x1b[31m\nred' } },
});

function infoOf(path, flags = [], options = {}) {
  const { stdout, stderr } = wavedesk(['info', path, '--json', ...flags], options);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('info describes a file, and a tag cannot drive the terminal', () => {
  const info = infoOf(source, ['--log', '--peaks']);
  expect(info).toMatchObject({
    container: 'wav',
    encoding: 's16',
    sampleRate: 48000,
    channels: 2,
    frames: 60_000,
  });
  expect(info.peaks[1]).toBeCloseTo(0.6, 3);
  expect(info.log.join()).toContain('240000 bytes');
  expect(wavedesk(['info', source]).stdout).toMatch(/^title +Ω \\u001b\[31m\\nred$/m);
  expect(wavedesk(['info', fileOf('text')])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^[^\n]*not an audio file[^\n]*\n$/),
  });
});

test('formats lists what is read and written', () => {
  const { read, write } = JSON.parse(wavedesk(['formats', '--json']).stdout);
  expect(read.map(({ container }) => container)).toEqual(expect.arrayContaining(['wav', 'ogg', 'voc']));
  expect(write.find(({ container }) => container === 'flac').encodings).toEqual(['s8', 's16', 's24']);
});

test.each(['flac', 'mp3', 'ogg'])('the bundle writes .%s, and reads it from a pipe', (extension) => {
  const path = newPath(extension);
  expect(wavedesk(['convert', source, path])).toMatchObject({ status: 0, stderr: '' });
  expect(infoOf('-', [], { input: readFileSync(path) })).toMatchObject({
    frames: 60_000,
    tags: { title: expect.stringContaining('Ω') },
  });
});

test.each([
  ['Opus', () => readFileSync(convertWith('ffmpeg -i IN OUT', source, 'opus'))],
  ['bzip2', () => run('bzip2', '-c', source).stdout],
  ['8SVX', () => readFileSync(convertWith('sox IN OUT', source, '8svx'))],
  ['MAUD', () => readFileSync(convertWith('sox IN OUT', source, 'maud'))],
  ['MATLAB', () => readFileSync(convertWith('sndfile-convert IN OUT', source, 'mat4'))],
  ['AIFF of no stated length', () => run('sox', '--ignore-length', source, '-t', 'aiff', '-').stdout],
])('the bundle reads %s from a pipe', (_name, make) => {
  expect(infoOf('-', [], { input: make() })).toMatchObject({ frames: 60_000, channels: 2 });
});

test.each(['wav', 'au', 'flac'])('SoX reads %s from our pipe', async (format) => {
  const { stdout: input } = wavedesk(['convert', source, '-', '--format', format], { encoding: 'buffer' });
  const path = newPath('wav');
  expect(spawnSync('sox', ['-t', format, '-', path], { input }).status).toBe(0);
  expect(worstDifference((await readAll(path)).channels, (await readAll(source)).channels)).toBe(0);
});

test('a disk that fills up leaves the older file untouched', () => {
  const folder = scratchFolder();
  const path = join(folder, 'mix.wav');
  writeFileSync(path, 'older');
  const args = [
    '-c',
    'ulimit -f 100; exec "$@"',
    'sh',
    process.execPath,
    cliPath,
    'convert',
    source,
    path,
    '--force',
  ];
  expect(spawnSync('sh', args, { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('too large'),
  });
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['mix.wav'], 'older']);
});

test('pack, unpack and unpack --test', () => {
  const [session, archive, restored] = [scratchFolder(), newPath('tar.bz2'), join(scratchFolder(), 'song')];
  writeFileSync(
    join(session, 'session.json'),
    JSON.stringify({ version: 1, tracks: [{ name: 'A', clips: [{ file: source }] }] }),
  );
  expect(wavedesk(['pack', session, archive])).toMatchObject({ status: 0, stderr: '' });
  expect(wavedesk(['unpack', archive, restored])).toMatchObject({ status: 0, stderr: '' });
  const { file } = JSON.parse(readFileSync(join(restored, 'session.json'), 'utf8')).tracks[0].clips[0];
  expect(file).toMatch(/^audio\//);
  expect(existsSync(join(restored, file))).toBe(true);
  const cutOff = fileOf(readFileSync(archive).subarray(0, 2000));
  expect(wavedesk(['unpack', '--test', cutOff])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`lost: ${file}`),
  });
  expect(wavedesk(['unpack', archive]).status).toBe(2);
});
