import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../main/cli/commands.ts';
import { maxDifference, sine } from '../rig/signals.ts';
import { cliPath, homeEnvironment, scratchFolder, soxRead, soxWrite, wavedesk } from '../rig/tools.ts';

test('every command has help', () => {
  const overview = wavedesk(['--help']).stdout;
  for (const name of Object.keys(COMMANDS)) {
    expect(overview).toContain(`  ${name} `);
    const { status, stdout } = wavedesk([name, '--help']);
    expect([name, status, stdout.includes(`wavedesk ${name}`)]).toEqual([name, 0, true]);
  }
});

test.each([[['rendre']], [['render']], [['serve', '--port', 'x']], [['effects', '--what']]])(
  'wrong usage exits with 2: %j',
  (args) => expect(wavedesk(args)).toMatchObject({ status: 2, stdout: '' }),
);

test('new makes a track of each file, and the session renders to their sum', () => {
  const folder = scratchFolder();
  const [low, high] = [220, 880].map((hz) => sine(hz, 4800, { amplitude: 0.25 }));
  const files = [
    soxWrite(join(folder, 'Bass.aiff'), [low, low], { format: ['-b', '24'] }),
    soxWrite(join(folder, 'Flöte 1.wav'), [high, high]),
  ];
  const song = join(folder, 'song');
  expect(wavedesk(['new', song, ...files]).status).toBe(0);
  const { tracks } = JSON.parse(readFileSync(join(song, 'session.json'), 'utf8'));
  expect(tracks.map(({ name }) => name)).toEqual(['Bass', 'Flöte 1']);
  wavedesk(['render', song, '-o', join(folder, 'mix.au')]);
  const sum = low.map((sample, frame) => sample + high[frame]);
  expect(maxDifference(soxRead(join(folder, 'mix.au')).channels[1], sum)).toBeLessThan(2 ** -22);
  expect(wavedesk(['new', song])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('already holds a session'),
  });
});

test('new leaves nothing behind when a file is not audio', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'notes.wav'), 'These are only words.');
  const { status, stderr } = wavedesk(['new', join(folder, 'song'), join(folder, 'notes.wav')]);
  expect([status, stderr.trim().split('\n').length]).toEqual([1, 1]);
  expect(stderr).toContain('notes.wav');
  expect(existsSync(join(folder, 'song'))).toBe(false);
});

test('effects lists each parameter with its range', () => {
  const compressor = JSON.parse(wavedesk(['effects', '--json']).stdout).find(
    ({ type }) => type === 'compressor',
  );
  expect(compressor).toMatchObject({ sidechain: true, params: { makeupDb: { default: 0, unit: 'dB' } } });
  expect(wavedesk(['effects', 'wah'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no effect "wah"'),
  });
});

test.runIf(process.platform === 'linux')('with no display, the app says so and serves itself', async () => {
  const env = { PATH: process.env.PATH, ...homeEnvironment(scratchFolder()) };
  const app = spawn(process.execPath, [cliPath], { env });
  const firstLine = async (stream) => (await once(createInterface(stream), 'line'))[0];
  try {
    const [reason, url] = await Promise.all([firstLine(app.stderr), firstLine(app.stdout)]);
    expect(reason).toContain('there is no display');
    expect(await (await fetch(url)).text()).toContain('<title>Wavedesk</title>');
  } finally {
    app.kill('SIGTERM');
  }
  expect(await once(app, 'exit')).toEqual([0, null]);
});
