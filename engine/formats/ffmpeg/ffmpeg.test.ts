import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import {
  convertWith,
  fileOf,
  newPath,
  readAll,
  run,
  tones,
  worstDifference,
  writeAll,
} from '../../../test/rig/audio-files.ts';
import { noise } from '../../../test/rig/signals.ts';
import { scratchFolder } from '../../../test/rig/tools.ts';
import { openAudio, openPcm } from '../open.ts';
import { replaceVideoSound } from './video.ts';

afterEach(() => vi.unstubAllEnvs());

const FRAMES = 48_000;
/** A rising tone, which matches itself at one shift only. */
const sweep = Float32Array.from(
  { length: FRAMES },
  (_, frame) => 0.5 * Math.sin(0.03 * frame + 1e-6 * frame ** 2),
);
const source = await writeAll('wav', [sweep], { encoding: 's16' });
const [stored] = (await readAll(source)).channels;

/** By how many frames the sweep comes late. */
function lateness(channel, expected = 0, at = 40_000) {
  const error = (shift) =>
    sweep
      .subarray(at, at + 2000)
      .reduce((sum, sample, index) => sum + (sample - channel[at + index + shift]) ** 2, 0);
  const shifts = Array.from({ length: 2401 }, (_, index) => expected + index - 1200);
  return shifts.map((shift) => [error(shift), shift]).sort(([first], [second]) => first - second)[0][1];
}

const film = '-map 1:v -map 0:a -c:v';
const KINDS = {
  'memo.m4a': '-map 0:a -c:a aac',
  'lossless.m4a': '-map 0:a -c:a alac',
  'old.mka': '-map 0:a -c:a aac',
  'browser.webm': '-map 0:a -c:a libopus',
  'packed.wv': '-map 0:a',
  'stream.aac': '-map 0:a',
  'low.aac': '-map 0:a -ar 24000 -ac 2',
  'windows.wma': '-map 0:a',
  'adpcm.wav': '-map 0:a -c:a adpcm_yamaha',
  'clip.mp4': `${film} mpeg4`,
  'clip.mov': `${film} mpeg4 -c:a pcm_s16le`,
  'clip.mkv': `${film} mpeg4 -c:a aac`,
  'clip.webm': `${film} libvpx -c:a libopus`,
  'clip.avi': `${film} mpeg4 -c:a pcm_s16le`,
  'late.mp4': '-map 1:v -map 2:a -c:v mpeg4 -c:a aac',
  'late.mkv': '-map 1:v -map 2:a -c:v mpeg4 -c:a flac',
  'two.mkv': '-map 0:a -map 0:a -c:a flac',
  'mute.mp4': '-map 1:v -c:v mpeg4',
};
const folder = scratchFolder();
const made = (name) => join(folder, name);
// One run for all the files, since FFmpeg is slow to start.
const inputs = [
  '-i',
  source,
  '-f',
  'lavfi',
  '-i',
  'testsrc=s=32x32:r=10:d=1',
  '-itsoffset',
  '0.25',
  '-i',
  source,
];
run(
  'ffmpeg',
  ...inputs,
  ...Object.entries(KINDS).flatMap(([name, flags]) => [...flags.split(' '), made(name)]),
);

test.each(['lossless.m4a', 'packed.wv', 'clip.mov', 'clip.avi'])('%s comes bit for bit', async (name) => {
  const { channels, info, warnings } = await readAll(made(name));
  expect([worstDifference(channels, [stored]), info.encoding, warnings]).toEqual([0, 's16', []]);
  expect(openPcm(made(name))).toBeNull();
});

test.each([
  ['memo.m4a', 0, 0],
  ['browser.webm', 0, 0],
  ['clip.mp4', 0, 0],
  ['clip.webm', 0, 0],
  ['late.mkv', 12_000, 0],
  // Its edit list counts in milliseconds.
  ['late.mp4', 12_000, 48],
  // These state no length, so the encoder's last block counts in full.
  ['old.mka', 0, 1024],
  ['clip.mkv', 0, 1024],
  ['adpcm.wav', 0, 2048],
])('%s starts at frame %i, and has its length', async (name, start, slack) => {
  const { channels, frames, warnings } = await readAll(made(name));
  expect(warnings).toEqual([]);
  expect(Math.abs(lateness(channels[0], start) - start)).toBeLessThanOrEqual(name === 'late.mp4' ? slack : 0);
  expect(Math.abs(frames - start - FRAMES)).toBeLessThanOrEqual(slack);
});

test.each(['stream.aac', 'windows.wma'])('%s, which states no delay, opens', async (name) => {
  expect(Math.abs((await readAll(made(name))).frames - FRAMES)).toBeLessThan(2100);
});

test('our own M4A comes back at its length, with all that it was given', async () => {
  const tags = {
    title: 'Ω',
    albumartist: 'Band',
    track: 'A/3',
    discnumber: '2/3',
    'mixed by': 'https://example.org/x',
  };
  const metadata = {
    tags,
    markers: [{ name: 'Late', frame: 4321, lengthFrames: 0 }],
    loops: [{ startFrame: 1, endFrame: 9 }],
  };
  const pictures = [
    {
      type: 3,
      mimeType: 'image/png',
      description: '',
      bytes: readFileSync(convertWith('ffmpeg -f lavfi -i color=s=8x8 -frames:v 1 OUT', source, 'png')),
    },
  ];
  const { info, frames } = await readAll(
    await writeAll('m4a', tones(6, 10_001), { metadata: { ...metadata, pictures } }),
  );
  expect([frames, info.tags]).toEqual([10_001, tags]);
  expect(info).toMatchObject({ ...metadata, pictures, speakerMask: 0x3f });
});

test('damage in an M4A moves nothing', async () => {
  const bytes = readFileSync(made('memo.m4a'));
  const { channels, frames, warnings } = await readAll(fileOf(bytes.fill(0, 2500, 3500)));
  expect([frames, lateness(channels[0]), warnings]).toEqual([
    FRAMES,
    0,
    [expect.stringContaining('damaged')],
  ]);
});

test('AAC joined from parts of different rates and channels reads whole', async () => {
  const { info, frames, channels } = await readAll(
    fileOf(...['stream.aac', 'low.aac'].map((name) => readFileSync(made(name)))),
  );
  expect(frames / info.sampleRate).toBeCloseTo(2.1, 1);
  const level = (seconds) => Math.max(...channels[0].subarray(seconds * info.sampleRate).subarray(0, 2000));
  expect(Math.min(level(0.5), level(1.5))).toBeGreaterThan(0.3);
});

test('a second sound track, or none, is named', async () => {
  expect((await readAll(made('two.mkv'))).warnings).toEqual([expect.stringContaining('2 sound tracks')]);
  await expect(openAudio(made('mute.mp4'))).rejects.toThrow('it has no sound');
});

test('a playlist is not followed, and a name is only a name', async () => {
  writeFileSync(made('list.txt'), 'ffconcat version 1.0\nfile packed.wv\n');
  await expect(openAudio(made('list.txt'))).rejects.toThrow('not an audio file');
  writeFileSync(made('-concat:a|b %d.wv'), readFileSync(made('packed.wv')));
  expect((await readAll(made('-concat:a|b %d.wv'))).frames).toBe(FRAMES);
});

test('a file inside bzip2 is copied for FFmpeg, and the copy is removed', async () => {
  const packed = fileOf(run('bzip2', '-c', made('packed.wv')).stdout);
  const temporary = scratchFolder();
  vi.stubEnv('TMPDIR', temporary);
  expect([(await readAll(packed)).frames, readdirSync(temporary)]).toEqual([FRAMES, []]);
});

test('without FFmpeg, the message says how to get it', async () => {
  vi.stubEnv('WAVEDESK_FFMPEG', made('none'));
  await expect(openAudio(made('memo.m4a'))).rejects.toThrow(/MPEG-4 file.*needs FFmpeg\. Install it/);
  await expect(openAudio(fileOf(Buffer.from(noise(99).buffer)))).rejects.toThrow('not an audio file');
});

test.each(['clip.mp4', 'clip.mov', 'clip.mkv', 'clip.webm', 'clip.avi'])(
  '%s gets a new sound, and keeps its picture',
  async (name) => {
    const sound = await writeAll('wav', [sweep.map((sample) => sample / 2)]);
    const output = newPath(name.split('.')[1]);
    expect(await replaceVideoSound({ video: made(name), sound, output })).toEqual([]);
    const sums = run(
      'ffmpeg',
      '-v',
      'error',
      '-i',
      made(name),
      '-i',
      output,
      ...'-map 0:v -map 1:v -c copy -f streamhash -'.split(' '),
    );
    const [before, after] = String(sums.stdout).match(/=\w+/g);
    const [channel] = (await readAll(output)).channels;
    expect([after, lateness(channel)]).toEqual([before, 0]);
    expect(Math.max(...channel.subarray(9000, 11_000))).toBeCloseTo(0.25, 1);
  },
);

test('a video that cannot be written leaves nothing behind', async () => {
  const target = scratchFolder();
  const options = { video: made('clip.mp4'), sound: source, output: join(target, 'new.webm') };
  await expect(replaceVideoSound(options)).rejects.toThrow('Cannot write');
  await expect(replaceVideoSound({ ...options, video: source })).rejects.toThrow('no picture');
  expect(readdirSync(target)).toEqual([]);
});
