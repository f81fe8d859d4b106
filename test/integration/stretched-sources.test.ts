import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { stretchTime } from '../../engine/dsp/granular/index.ts';
import { stretchStudio } from '../../engine/dsp/stretch/index.ts';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { sourceKey } from '../../engine/session/sources.ts';
import { SourceLibrary } from '../../engine/sources/library.ts';
import { prepareSources } from '../../engine/sources/prepare.ts';
import { ReaderPool } from '../../engine/sources/reader-pool.ts';
import { SLICE_FRAMES } from '../../engine/sources/slices.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { maxDifference, noise, peak, sine } from '../rig/signals.ts';
import { ffmpegRead } from '../rig/tools.ts';

const sampleRate = 48000;
const hiss = noise(400_000, { amplitude: 0.3 });
const sound = sine(330, hiss.length, { amplitude: 0.2 }).map(
  (tone, frame) => tone + hiss[frame] * 0.999 ** (frame % 9001),
);
const projectOf = (clip) =>
  makeProject({ tracks: [trackOf('A', 'a.wav', {}, clip)] }, { 'a.wav': { channels: [sound] } });
const firstClip = (session) => session.tracks[0].clips[0];
const slicesIn = ({ folder }) =>
  readdirSync(join(folder, 'cache'))
    .flatMap((name) => /\.(\d+)\.wav$/.exec(name)?.[1] ?? [])
    .map(Number)
    .sort();

function read(source, start, frames) {
  const pool = new ReaderPool();
  const samples = new Float32Array(frames);
  pool.open(source).readAt(start, [samples], 0, frames);
  pool.close();
  return samples;
}

test.each([
  [{}, (input) => stretchTime(input, 4, { sampleRate })],
  [{ reverse: true }, (input) => [stretchTime(input, 4, { sampleRate })[0].reverse()]],
  [{ stretchMode: 'studio' }, (input) => stretchStudio(input, 4, { sampleRate })],
  [
    { semitones: -2, keepFormants: true, reverse: true },
    (input) => [stretchStudio(input, 4, { sampleRate, semitones: -2, keepFormants: true })[0].reverse()],
  ],
])(
  'a short clip makes only its own slices, which hold the samples of the whole: %o',
  async (fields, wholeOf) => {
    const offset = 3 * SLICE_FRAMES - 10_000;
    const project = projectOf({ stretch: 4, offset, length: 20_000, ...fields });
    const { lookup, session } = await prepareSources(project);
    const [whole] = wholeOf(ffmpegRead(join(project.folder, 'audio/a.wav'), 1));
    const source = lookup(firstClip(session));
    expect(source.frames).toBe(1_600_000);
    expect(slicesIn(project)).toEqual([2, 3]);
    expect(maxDifference(read(source, offset, 20_000), whole.subarray(offset, offset + 20_000))).toBe(0);
  },
);

test('a loop makes the slices that it comes back to', async () => {
  const loop = { start: SLICE_FRAMES - 5, end: SLICE_FRAMES + 50 };
  const project = projectOf({ stretch: 4, offset: SLICE_FRAMES + 10, length: 3 * SLICE_FRAMES, loop });
  await prepareSources(project);
  expect(slicesIn(project)).toEqual([0, 1]);
});

test('in the window, a split changes no source, and a trim makes the rest while the clip plays on', async () => {
  const project = projectOf({ stretch: 3, stretchMode: 'studio', length: 48_000 });
  const library = new SourceLibrary(project.folder, sampleRate, () => undefined);
  onTestFinished(() => library.close());
  const clip = firstClip(project.session);
  const key = sourceKey(clip);
  const use = (edit) => library.request(applyEdit(project.session, { clips: [clip.id], ...edit }));
  library.request(project.session);
  await library.whenPlayable();
  const first = library.lookup(clip);
  use({ type: 'splitClips', at: 20_000 });
  await library.whenPlayable();
  expect(library.lookup(clip)).toBe(first);

  use({ type: 'trimClips', edge: 'end', byFrames: SLICE_FRAMES });
  expect(library.lookup(clip)).toBe(first);
  await library.whenPlayable();
  expect(slicesIn(project)).toEqual([0, 1]);
  const start = SLICE_FRAMES - 4096;
  const samples = read(library.lookup(clip), start, 8192);
  expect(peak(samples.subarray(4096))).toBeGreaterThan(0.1);
  const waitLong = { timeout: 20_000 };
  await vi.waitFor(() => expect(library.statuses[key].peakFrames).toBe(1_200_000), waitLong);
  const extremes = [samples.subarray(0, 4096), samples.subarray(4096)].flatMap((half) => [
    Math.min(...half),
    Math.max(...half),
  ]);
  expect([...(await library.peaks({ key, startFrame: start, framesPerBin: 4096, bins: 2 }))]).toEqual(
    extremes,
  );

  rmSync(join(project.folder, 'cache'), { recursive: true });
  await vi.waitFor(() => expect(slicesIn(project)).toEqual([0, 1]), waitLong);
});

test('a new stretch is studio, and a stored one stays as it is until it is switched', () => {
  const { session } = projectOf({ stretch: 2, length: 1000 });
  const retimed = (changes) =>
    firstClip(applyEdit(session, { type: 'retimeClips', clips: [firstClip(session).id], ...changes }));
  expect(retimed({ speed: 2 }).stretchMode).toBe('grains');
  expect(retimed({ stretch: 3 })).toMatchObject({ stretchMode: 'studio', length: 1500 });
  expect(retimed({ stretchMode: 'studio' })).toEqual({ ...firstClip(session), stretchMode: 'studio' });
  expect(retimed({ semitones: -3 })).toEqual({ ...firstClip(session), semitones: -3 });
});
