// What `render` can be asked to deliver, through the built command line.
import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { runCommand } from '../rig/live.ts';
import { ffprobe, listing, makeProject, trackOf } from '../rig/projects.ts';
import { sine } from '../rig/signals.ts';
import { ffmpegRead, scratchFolder } from '../rig/tools.ts';

function song(json = {}) {
  const tracks = [trackOf('Kick', 'a.wav', { output: 'Drums' }), trackOf('Voice', 'a.wav')];
  return makeProject({ tracks, buses: [{ name: 'Drums' }], ...json }, { 'a.wav': [sine(440, 24_000)] });
}

const render = ({ folder }, ...args) => runCommand(['render', folder, ...args]);

test('stems of chosen strips, and the clips of a track, are named by a pattern', async () => {
  const [project, out] = [song(), scratchFolder()];
  await render(
    project,
    '--stems',
    out,
    '--stem',
    'kick',
    '--stem',
    'Drums',
    '--names',
    '{n}_{track}',
    '--mono',
  );
  await render(project, '-o', join(out, 'take.flac'), '--clips', '--track', 'Voice');
  expect(listing(out)).toEqual(['01_Kick.wav', '02_Drums.wav', 'take - Voice - a.flac']);
  expect(ffprobe(join(out, '01_Kick.wav')).streams[0].channels).toBe(1);
});

test('jobs run by name, and write outside the session only when told to', async () => {
  const elsewhere = scratchFolder();
  const project = song({
    exports: [
      { name: 'Preview', span: { start: 0, end: 4800 }, formats: [{ container: 'flac' }] },
      { name: 'Away', folder: elsewhere, file: '../Parts', mix: false, stems: 'tracks' },
    ],
  });
  const preview = join(project.folder, 'exports', 'Preview.flac');
  expect(await render(project, '--all-jobs')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--into'),
  });
  expect([listing(elsewhere), existsSync(preview)]).toEqual([[], false]);
  expect(await render(project, '--job', 'preview')).toMatchObject({ status: 0, stdout: `${preview}\n` });
  expect(ffmpegRead(preview, 2)[0]).toHaveLength(4800);
  await render(project, '--job', 'Away', '--into', elsewhere);
  expect(listing(join(elsewhere, '_Parts stems'))).toEqual(['Kick.wav', 'Voice.wav']);
  expect(await render(project, '--job', 'Away', '--mono')).toMatchObject({ status: 2 });
  expect((await render(project, '--job', 'Final')).stderr).toContain('has "Preview", "Away"');
});

test("a job's range follows the rate, and its stems the tracks", () => {
  const { session } = song({
    exports: [{ name: 'A', span: { start: 100, end: 200 }, stems: ['Kick', 'Voice'] }],
  });
  const edits = [
    { type: 'setSampleRate', sampleRate: 96_000 },
    { type: 'removeStrips', strips: ['Kick'] },
  ];
  expect(edits.reduce(applyEdit, session).exports).toEqual([
    { name: 'A', span: { start: 200, end: 400 }, stems: ['Voice'] },
  ]);
});

test('a position takes units, and a bare number that looks like seconds gets a warning', async () => {
  const path = join(scratchFolder(), 'mix.wav');
  const { stderr } = await render(song(), '-o', path, '--start', '3', '--end', '250ms');
  expect([ffmpegRead(path, 2)[0].length, stderr]).toEqual([11_997, expect.stringContaining('write 3s')]);
});

test.skipIf(process.platform === 'win32')(
  '300 files play in a row, and at once, with 256 descriptors',
  async () => {
    const files = Array.from({ length: 300 }, (_, index) => `audio/${index}.wav`);
    const clips = [0, 1].flatMap((round) =>
      files.map((file, index) => ({ file, start: round ? 60_000 : 200 * index })),
    );
    const { folder } = makeProject(
      { tracks: [{ name: 'A', clips }] },
      { 'a.wav': Array(2).fill(new Float32Array(200).fill(2 ** -10)) },
    );
    for (const file of files) copyFileSync(join(folder, 'audio/a.wav'), join(folder, file));
    const path = join(scratchFolder(), 'mix.wav');
    const limited = ['sh', '-c', 'ulimit -n 256 && exec "$@"', 'sh'];
    expect(await runCommand(['render', folder, '-o', path], {}, limited)).toMatchObject({ status: 0 });
    const [left] = ffmpegRead(path, 2);
    expect([new Set(left.subarray(0, 60_000)), left[60_100]]).toEqual([new Set([2 ** -10]), 300 * 2 ** -10]);
  },
);
