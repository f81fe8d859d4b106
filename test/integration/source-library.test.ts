import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { plainSource } from '../../engine/session/files.ts';
import { sourceKey } from '../../engine/session/sources.ts';
import { SourceLibrary } from '../../engine/sources/library.ts';
import { listing, makeProject, trackOf } from '../rig/projects.ts';
import { maxDifference, noise, sine } from '../rig/signals.ts';
import { soxRead, soxWrite } from '../rig/tools.ts';

const PATIENCE = { timeout: 60_000, interval: 20 };
const keyOf = (name) => sourceKey(plainSource(`audio/${name}`));
let library;

afterEach(() => library.close());

async function open({ folder, session }) {
  library = new SourceLibrary(folder, session.sampleRate, () => undefined);
  library.request(session);
  await library.whenPlayable();
}

const untilDrawn = (key) =>
  vi.waitFor(() => expect(library.statuses[key].peakFrames).toBe(library.statuses[key].frames), PATIENCE);

function extremes(channels, { startFrame, framesPerBin, bins }) {
  return channels.flatMap((channel) =>
    Array.from({ length: bins }, (_, bin) => {
      const [start, end] = [bin, bin + 1].map((edge) => Math.max(0, startFrame + edge * framesPerBin));
      const part = channel.subarray(start, end);
      return part.length === 0
        ? [0, 0]
        : [Math.min, Math.max].map((pick) => part.reduce((best, sample) => pick(best, sample)));
    }).flat(),
  );
}

it('gives exact peaks at every zoom, and again after cache/ is deleted', async () => {
  const swelling = (seed) =>
    noise(200_003, { seed }).map((sample, frame) => 0.3 + sample * Math.sin(frame / 9000));
  const audio = {
    'long.flac': { channels: [swelling(1), swelling(2)], format: ['-b', '24'] },
    'short.wav': { channels: [noise(5001)], format: ['-b', '16'] },
  };
  const project = makeProject({ tracks: Object.keys(audio).map((name) => trackOf(name, name)) }, audio);
  await open(project);
  const check = async (name, windows) => {
    const key = keyOf(name);
    const { channels } = soxRead(join(project.folder, 'audio', name));
    await untilDrawn(key);
    for (const [startFrame, framesPerBin, bins] of windows) {
      const window = { key, startFrame, framesPerBin, bins };
      expect(
        maxDifference(await library.peaks(window), extremes(channels, window)),
        JSON.stringify(window),
      ).toBe(0);
    }
  };
  const windows = [
    [4990, 1, 30],
    [-5, 4, 9],
    [777, 128, 300],
    [512, 256, 1000],
    [-2048, 1024, 250],
    [256, 8192, 30],
    [0, 2 ** 17, 3],
    [0, 2 ** 24, 2],
  ];
  await check('long.flac', windows);
  await check('short.wav', windows);

  const source = library.lookup(plainSource('audio/long.flac'));
  rmSync(join(project.folder, 'cache'), { recursive: true });
  await check('long.flac', [[0, 4096, 50]]);
  rmSync(join(project.folder, 'cache'), { recursive: true });
  await vi.waitFor(() => expect(existsSync(source.path)).toBe(true), PATIENCE);
  expect(library.lookup(plainSource('audio/long.flac'))).toBe(source);
  await expect(
    library.peaks({ key: keyOf('long.flac'), startFrame: 0, framesPerBin: 3, bins: 1 }),
  ).rejects.toThrow('power of two');
});

it('draws a tone in the row of its pitch, at its level', async () => {
  await open(
    makeProject({ tracks: [trackOf('A', 'a.wav')] }, { 'a.wav': [sine(1000, 24_000, { amplitude: 0.1 })] }),
  );
  const image = await library.spectrogram({
    key: keyOf('a.wav'),
    startFrame: 0,
    framesPerBin: 4096,
    bins: 8,
  });
  const column = image.subarray(2 * 128, 3 * 128);
  const row = Math.floor((128 * Math.log(1000 / 20)) / Math.log(1000));
  expect(column.indexOf(Math.max(...column))).toBe(row);
  expect(Math.abs(column[row] - (255 * 100) / 120)).toBeLessThan(4);
  expect(column[120]).toBe(0);
  expect(Math.max(...image.subarray(7 * 128))).toBe(0);
});

it('reports a missing file, and finds it after a retry', async () => {
  const project = makeProject({ tracks: [trackOf('A', 'a.wav')] });
  await open(project);
  const { statuses } = library;
  expect(statuses[keyOf('a.wav')]).toMatchObject({ state: 'missing', file: 'audio/a.wav' });
  library.request(project.session);
  expect(library.statuses).toBe(statuses);
  soxWrite(join(project.folder, 'audio/a.wav'), [noise(100)]);
  library.retry();
  library.request(project.session);
  await library.whenPlayable();
  expect(library.lookup(plainSource('audio/a.wav'))).toMatchObject({ frames: 100, channelCount: 1 });
});

it('notices by itself a file that is moved away, put back or replaced', async () => {
  const project = makeProject(
    { tracks: [trackOf('A', 'a.wav')] },
    { 'a.wav': [new Float32Array(100).fill(0.25)] },
  );
  const file = join(project.folder, 'audio/a.wav');
  const until = (check) => vi.waitFor(() => check(library.statuses[keyOf('a.wav')]), PATIENCE);
  const highest = async () =>
    (await library.peaks({ key: keyOf('a.wav'), startFrame: 0, framesPerBin: 64, bins: 1 }))[1];
  await open(project);
  expect(await highest()).toBe(0.25);
  renameSync(file, `${file}.away`);
  await until(({ state }) => expect(state).toBe('missing'));
  soxWrite(file, [new Float32Array(100).fill(0.5)]);
  await until(({ state }) => expect(state).toBe('ready'));
  expect(await highest()).toBe(0.5);
  const before = library.lookup(plainSource('audio/a.wav'));
  renameSync(`${file}.away`, file);
  await until(() => expect(library.lookup(plainSource('audio/a.wav'))).not.toEqual(before));
  expect(await highest()).toBe(0.25);
});

it('answers while a long copy is made, and leaves no unfinished file when it closes', async () => {
  const project = makeProject(
    { tracks: [trackOf('Slow', 'a.wav', {}, { speed: 0.25, stretch: 8 }), trackOf('Plain', 'a.wav')] },
    { 'a.wav': [noise(480_000)] },
  );
  library = new SourceLibrary(project.folder, 48_000, () => undefined);
  library.request(project.session);
  await vi.waitFor(() => expect(library.statuses[keyOf('a.wav')].state).toBe('ready'), PATIENCE);
  expect(
    (await library.peaks({ key: keyOf('a.wav'), startFrame: 0, framesPerBin: 64, bins: 1 }))[1],
  ).toBeGreaterThan(0.3);
  await library.close();
  expect(listing(join(project.folder, 'cache')).filter((name) => name.includes('partial'))).toEqual([]);
});
