// Speaker layouts, from a file through the mixer to a file.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { exportSession } from '../../engine/offline/export/export-session.ts';
import { runTask } from '../../engine/offline/tasks/run.ts';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { parseSession } from '../../engine/session/parse.ts';
import { convertWith, newPath, readAll, writeAll } from '../rig/audio-files.ts';
import { scratchFolder } from '../rig/tools.ts';

const H = 0.707;
const FRAMES = 800;
/** Channel n is 0.5 in the hundred frames from 100 n, so that a mix shows its whole matrix. */
const steps = (count) =>
  Array.from({ length: count }, (_, index) =>
    new Float32Array(FRAMES).fill(0.5, 100 * index, 100 * index + 100),
  );
const fileWith = (count, speakerMask) => writeAll('wav', steps(count), { metadata: { speakerMask } });
const [mono, stereo, film] = await Promise.all([fileWith(1), fileWith(2), fileWith(6, 0x60f)]);

async function mix(session, inputCount, folder = scratchFolder()) {
  const path = newPath('wav');
  await exportSession({ session, folder }, { path, threads: 1 });
  const { channels, info } = await readAll(path);
  const gains = channels.map((channel) =>
    Array.from({ length: inputCount }, (_, input) => Math.round(2000 * channel[100 * input + 50]) / 1000),
  );
  return { gains, mask: info.speakerMask };
}
const sessionOf = (track, master = {}, buses = []) =>
  parseSession({ version: 1, tracks: track ? [{ name: 'A', ...track }] : [], master, buses });
const after = async (session, folder, task) =>
  applyEdit(session, (await runTask({ session, folder }, task)).edit);
const STEREO_FOLD = [
  [1, 0, H, 0, H, 0],
  [0, 1, H, 0, 0, H],
];
const identity = (count) =>
  Array.from({ length: count }, (_, row) =>
    Array.from({ length: count }, (_, column) => Number(row === column)),
  );

test('an imported 5.1 file folds down by BS.775, also when it is frozen or consolidated', async () => {
  const folder = scratchFolder();
  const session = await after(sessionOf(), folder, { type: 'import', files: [film] });
  const [{ id, clips }] = session.tracks;
  for (const task of [null, { type: 'freeze', track: id }, { type: 'consolidate', clips: [clips[0].id] }])
    expect((await mix(task ? await after(session, folder, task) : session, 6, folder)).gains).toEqual(
      STEREO_FOLD,
    );
  const inMono = applyEdit(session, { type: 'setStrip', strip: 'master', changes: { channels: 1 } });
  expect((await mix(inMono, 6, folder)).gains).toEqual([[H, H, 1, 0, 0.5, 0.5]]);
});

test('any new track knows a surround clip, and so does a stereo one', async () => {
  for (const settings of [{}, { channels: 2 }]) {
    const session = applyEdit(sessionOf(), {
      type: 'addTrack',
      name: 'A',
      settings,
      clips: [{ file: film, start: 0, length: FRAMES }],
    });
    expect((await mix(session, 6)).gains).toEqual(STEREO_FOLD);
  }
});

test('5.1 passes through a 5.1 master under its label, and a send folds it down', async () => {
  const track = { layout: 'L R C LFE Ls Rs', clips: [{ file: film }] };
  expect(await mix(sessionOf(track, { layout: '5.1' }), 6)).toEqual({ gains: identity(6), mask: 0x3f });
  const sent = sessionOf({ ...track, output: 'Wide', sends: [{ to: 'Pair', gainDb: 0 }] }, {}, [
    { name: 'Wide', layout: '5.1', output: null },
    { name: 'Pair' },
  ]);
  expect((await mix(sent, 6)).gains).toEqual(STEREO_FOLD);
});

test.each([
  [0, [0, 0, 1, 0, 0, 0]],
  [15, [0, H, H, 0, 0, 0]],
  [70, [0, H, 0, 0, 0, H]],
  [-110, [0, 0, 0, 0, 1, 0]],
  [180, [0, 0, 0, 0, H, H]],
])('mono at %i degrees pans around the LFE', async (azimuth, gains) => {
  expect(
    (await mix(sessionOf({ azimuth, clips: [{ file: mono }] }, { layout: '5.1' }), 1)).gains.flat(),
  ).toEqual(gains);
});

test('stereo takes the front pair, and turning 5.1 leaves its LFE alone', async () => {
  expect((await mix(sessionOf({ clips: [{ file: stereo }] }, { layout: '7.1' }), 2)).gains).toEqual([
    [1, 0],
    [0, 1],
    ...Array(6).fill([0, 0]),
  ]);
  const { gains } = await mix(
    sessionOf({ layout: '5.1', azimuth: 30, clips: [{ file: film }] }, { layout: '5.1' }),
    6,
  );
  expect([gains[3], gains[2][0], gains[1][2]]).toEqual([[0, 0, 0, 1, 0, 0], 1, 1]);
});

test('a stored strip with no layout stays a ring, is written with no label, and comes back as one', async () => {
  const ring = sessionOf({ azimuth: 90, clips: [{ file: mono }] }, { channels: 6 });
  expect(await mix(ring, 1)).toEqual({ gains: [[0], [0], [1], [0], [0], [0]], mask: 0 });
  const folder = scratchFolder();
  const bounced = await after(ring, folder, { type: 'bounce', tracks: ['A'], start: 0, end: FRAMES });
  const imported = await after(ring, folder, { type: 'import', files: [await fileWith(6, 0)] });
  expect([bounced, imported].map(({ tracks }) => tracks[1].layout)).toEqual([null, null]);
});

test('a layout that does not exist is refused by name', () => {
  expect(() => sessionOf({ layout: '5,1' })).toThrow(/tracks\[0\]\.layout.*"5\.1"/);
});

test('what FFmpeg decodes is stored, with its speakers, and plays without it', async () => {
  const folder = scratchFolder();
  const session = await after(sessionOf(), folder, {
    type: 'import',
    files: [convertWith('ffmpeg -i IN -c:a flac OUT', film, 'mka')],
  });
  vi.stubEnv('WAVEDESK_FFMPEG', join(folder, 'none'));
  const { gains } = await mix(session, 6, folder).finally(() => vi.unstubAllEnvs());
  expect([readdirSync(join(folder, 'audio')), gains]).toEqual([
    [expect.stringMatching(/\.wav$/)],
    STEREO_FOLD,
  ]);
});
