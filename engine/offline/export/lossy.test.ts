import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ffmpegLoudness, ffprobe, listing, makeProject, trackOf } from '../../../test/rig/projects.ts';
import { maxDifference, sine } from '../../../test/rig/signals.ts';
import { ffmpegRead, scratchFolder } from '../../../test/rig/tools.ts';
import { exportSession } from './export-session.ts';

const tone = sine(440, 48_000, { amplitude: 0.25 });
/** It fades, since meters differ on what lies beyond a file's ends. */
const square = sine(220, 48_000, { amplitude: 50 }).map(
  (sample, frame) =>
    Math.max(-0.99, Math.min(0.99, sample)) * Math.min(1, frame / 2000, (48_000 - frame) / 2000),
);
const projectOf = (samples, json = {}) =>
  makeProject({ tracks: [trackOf('A', 'a.wav')], ...json }, { 'a.wav': [samples, samples] });
const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', ...args], { encoding: 'utf8' });

function makeVideo() {
  const path = join(scratchFolder(), 'in.mp4');
  ffmpeg('-f', 'lavfi', '-i', 'testsrc=d=1:s=64x48', '-f', 'lavfi', '-i', 'sine=d=1', '-c:v', 'mpeg4', path);
  return path;
}

test('one pass writes each codec under the ceiling, with the markers as chapters', async () => {
  const markers = [
    { name: 'Intro', at: 0 },
    { name: 'Dropout', at: 100 },
    { name: 'Talk', at: 24_000 },
  ];
  const formats = ['aac', 'opus', 'mp3', 'vorbis', 'flac'].map((container) => ({ container }));
  const path = join(scratchFolder(), 'mix');
  const { files } = await exportSession(projectOf(square, { markers }), { path, formats, truePeakDb: -2 });
  expect(files.map((file) => ffprobe(file).streams[0].codec_name)).toEqual(
    formats.map(({ container }) => container),
  );
  for (const file of files) {
    const chapters = ffprobe(file).chapters.map(({ start_time, tags }) => [Number(start_time), tags.title]);
    expect(chapters, file).toEqual([
      [0, 'Intro'],
      [0.5, 'Talk'],
    ]);
    expect(ffmpegLoudness(file).truePeakDb, file).toBeLessThanOrEqual(-1.9);
  }
});

test('a format that cannot be written is refused before the session is rendered for its level', async () => {
  const options = { path: join(scratchFolder(), 'mix.opus'), sampleRate: 44_100, loudnessLufs: -20 };
  let progress = 0;
  const exporting = exportSession(projectOf(tone), options, {
    onProgress: (fraction) => (progress = fraction),
  });
  await expect(exporting).rejects.toThrow('Opus takes 48000 Hz');
  expect(progress).toBeLessThanOrEqual(0.1);
});

test('a video keeps its picture and gets the mix', async () => {
  const [video, folder] = [makeVideo(), scratchFolder()];
  const path = join(folder, 'out.mkv');
  const pictureOf = (file) => ffmpeg('-i', file, '-map', '0:v', '-c', 'copy', '-f', 'md5', '-');
  expect(await exportSession(projectOf(tone), { path, video })).toMatchObject({
    files: [path],
    warnings: [],
  });
  expect([pictureOf(path), listing(folder)]).toEqual([pictureOf(video), ['out.mkv']]);
  expect(maxDifference(ffmpegRead(path, 2)[0], tone)).toBeLessThan(2 ** -23);
  await expect(exportSession(projectOf(tone), { path: video, video, overwrite: true })).rejects.toThrow(
    'the video itself',
  );
});

test('a video whose sound will clip says so', async () => {
  const path = join(scratchFolder(), 'out.mp4');
  const { warnings, clippedFiles } = await exportSession(projectOf(square), { path, video: makeVideo() });
  expect([warnings, clippedFiles]).toEqual([[expect.stringContaining('will clip')], [path]]);
});
