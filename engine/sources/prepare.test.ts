import {
  existsSync,
  linkSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cancellingAt, listing, makeProject, trackOf } from '../../test/rig/projects.ts';
import { amplitudeAt, maxDifference, noise, sine } from '../../test/rig/signals.ts';
import { ffmpegRead, scratchFolder, soxRead, soxWrite } from '../../test/rig/tools.ts';
import { CancelledError } from '../errors.ts';
import { prepareSources } from './prepare.ts';
import { pruneCache } from './prune.ts';
import { ReaderPool } from './reader-pool.ts';
import { pathsOf } from './slices.ts';
import { stampOf } from './stamp.ts';

const flacProject = (frames = 30_000) =>
  makeProject(
    { tracks: [trackOf('Voice', 'a.flac')] },
    { 'a.flac': { channels: [noise(frames)], format: ['-b', '16'] } },
  );

async function firstSource(project, options) {
  const { lookup, session } = await prepareSources(project, options);
  return lookup(session.tracks[0].clips[0]);
}

describe('prepareSources', () => {
  it('plays PCM at the right rate from where it is, and measures its clip', async () => {
    const project = makeProject(
      { tracks: [trackOf('A', 'a.aiff', {}, { offset: 100 })] },
      { 'a.aiff': { channels: [noise(1000)], format: ['-b', '24'] } },
    );
    const { lookup, session } = await prepareSources(project);
    expect(lookup(session.tracks[0].clips[0])).toEqual({
      path: join(project.folder, 'audio/a.aiff'),
      stamp: expect.any(String),
      channelCount: 1,
      frames: 1000,
    });
    expect(session.tracks[0].clips[0].length).toBe(900);
    expect(existsSync(join(project.folder, 'cache'))).toBe(false);
  });

  it('decodes FLAC once, even if the session moves, and again when the file changes', async () => {
    const project = flacProject();
    const { path } = await firstSource(project);
    expect(ffmpegRead(path, 1)).toEqual(soxRead(join(project.folder, 'audio/a.flac')).channels);
    const { ino } = statSync(path);
    const moved = { ...project, folder: join(scratchFolder(), 'moved') };
    renameSync(project.folder, moved.folder);
    expect(statSync((await firstSource(moved)).path).ino).toBe(ino);
    soxWrite(join(moved.folder, 'audio/a.flac'), [noise(500)], { format: ['-b', '16'] });
    expect((await firstSource(moved)).frames).toBe(500);
  });

  it('makes a copy again if it is cut off, or deleted while it is written', async () => {
    const project = flacProject(100_000);
    truncateSync((await firstSource(project)).path, 5000);
    let deletions = 0;
    const onProgress = (fraction) =>
      fraction > 0.3 && deletions++ === 0 && rmSync(join(project.folder, 'cache'), { recursive: true });
    const { path } = await firstSource(project, { onProgress });
    expect(ffmpegRead(path, 1)[0].length).toBe(100_000);
  });

  it('makes a copy again if one bit of it is wrong, though its seal vouches for its stamp', async () => {
    const project = flacProject(100_000);
    const { path } = await firstSource(project);
    const bytes = readFileSync(path);
    writeFileSync(path, Buffer.from(bytes).fill(bytes[300_000] ^ 1, 300_000, 300_001));
    const seal = JSON.parse(readFileSync(`${path}.seal`, 'utf8'));
    writeFileSync(`${path}.seal`, JSON.stringify({ ...seal, stamp: stampOf(path) }));
    expect(readFileSync((await firstSource(project)).path).equals(bytes)).toBe(true);
  });

  it('notices a source that is replaced by one of the same size and time', async () => {
    const audio = { 'a.wav': { channels: [sine(1000, 4410, { sampleRate: 44_100 })], sampleRate: 44_100 } };
    const project = makeProject({ tracks: [trackOf('A', 'a.wav')] }, audio);
    const file = join(project.folder, 'audio/a.wav');
    utimesSync(file, 1e9, 1e9);
    await firstSource(project);
    soxWrite(file, [sine(2000, 4410, { sampleRate: 44_100 })], { sampleRate: 44_100 });
    utimesSync(file, 1e9, 1e9);
    const [samples] = ffmpegRead((await firstSource(project)).path, 1);
    expect(amplitudeAt(samples.subarray(1200, 3600), 2000)).toBeCloseTo(0.5, 1);
  });

  it('tells of a source that is overwritten after it was prepared, but not of a new link to it', async () => {
    const project = makeProject({ tracks: [trackOf('Voice', 'a.wav')] }, { 'a.wav': [noise(1000)] });
    const file = join(project.folder, 'audio/a.wav');
    const { checkUnchanged } = await prepareSources(project);
    linkSync(file, `${file}.backup`);
    checkUnchanged();
    soxWrite(file, [noise(1000)], { format: ['-b', '24'] });
    expect(checkUnchanged).toThrow('audio/a.wav on track "Voice" was changed');
  });

  it('prunes what is neither used nor new, within a size', async () => {
    const project = flacProject(10_000);
    const cache = join(project.folder, 'cache');
    const [track] = project.session.tracks;
    const variants = [{ speed: 2, reverse: true }, { speed: 3 }, { speed: 4 }, { speed: 5 }];
    const clips = variants.map((changes) => ({ ...track.clips[0], ...changes }));
    const { lookup } = await prepareSources({
      ...project,
      session: { ...project.session, tracks: [{ ...track, clips }] },
    });
    const paths = clips.map((clip) => lookup(clip).path);
    [100, 30, 1, 0].forEach((days, index) => {
      for (const name of readdirSync(cache).filter((name) => paths[index].includes(name.split('.')[0])))
        utimesSync(join(cache, name), 0, Date.now() / 1000 - days * 86_400);
    });
    writeFileSync(join(cache, 'notes.txt'), '');
    const home = { folder: project.folder, sampleRate: 48_000 };
    pruneCache(home, clips.slice(0, 1));
    expect(paths.map(existsSync)).toEqual([true, false, true, true]);
    pruneCache(home, clips.slice(0, 1), 24_000);
    expect(paths.map(existsSync)).toEqual([true, false, false, true]);
    pruneCache(home, clips.slice(0, 1), 0);
    // The reversed copy and the one that it was made from and its seam, each with its seal, and the stranger.
    expect(listing(cache)).toHaveLength(7);
  });

  it.each([
    [{}, 48_000, 1000],
    [{ speed: 2 }, 24_000, 2000],
    [{ stretch: 1.5 }, 72_000, 1000],
    [{ speed: 0.5, stretch: 0.5, reverse: true }, 48_000, 500],
  ])('gives a 44.1 kHz tone with %o the right length and pitch', async (clip, frames, frequencyHz) => {
    const audio = { 'a.wav': { channels: [sine(1000, 44_100, { sampleRate: 44_100 })], sampleRate: 44_100 } };
    const source = await firstSource(makeProject({ tracks: [trackOf('A', 'a.wav', {}, clip)] }, audio));
    const [samples] = ffmpegRead(pathsOf(source)[0], 1);
    expect([source.frames, samples.length]).toEqual([frames, frames]);
    expect(amplitudeAt(samples.subarray(4000, 8000), frequencyHz)).toBeCloseTo(0.5, 1);
  });

  it('reverses as SoX does', async () => {
    const audio = {
      'a.wav': { channels: [noise(40_001), noise(40_001, { seed: 2 })], format: ['-b', '16'] },
    };
    const project = makeProject({ tracks: [trackOf('A', 'a.wav', {}, { reverse: true })] }, audio);
    const expected = soxRead(join(project.folder, 'audio/a.wav'), ['reverse']).channels;
    ffmpegRead((await firstSource(project)).path, 2).forEach((channel, index) =>
      expect(maxDifference(channel, expected[index])).toBe(0),
    );
  });

  it('names a missing or damaged file and its track, as an error or a warning', async () => {
    const project = makeProject({ tracks: [trackOf('Voice', 'gone.wav'), trackOf('Bass', 'text.wav')] });
    writeFileSync(join(project.folder, 'audio/text.wav'), 'This is not audio, whatever its name says.');
    await expect(prepareSources(project)).rejects.toThrow(
      'Cannot use audio/gone.wav on track "Voice": no such file or folder.',
    );
    const { warnings, lookup } = await prepareSources(project, { unusable: 'warn' });
    expect(warnings).toEqual([
      expect.stringContaining('"Voice"'),
      expect.stringMatching(/audio\/text.wav on track "Bass"/),
    ]);
    expect(lookup(project.session.tracks[0].clips[0])).toBeUndefined();
  });

  it('warns of a cut-off file whether or not its copy is cached', async () => {
    const project = flacProject();
    const path = join(project.folder, 'audio/a.flac');
    writeFileSync(path, readFileSync(path).subarray(0, 40_000));
    const { warnings } = await prepareSources(project);
    expect(warnings).toEqual([expect.stringContaining('audio/a.flac: ')]);
    expect((await prepareSources(project)).warnings).toEqual(warnings);
  });

  it('caches in a temporary folder when cache/ cannot be used', async () => {
    const elsewhere = scratchFolder();
    for (const block of [(path) => writeFileSync(path, ''), (path) => symlinkSync(elsewhere, path)]) {
      const project = flacProject(1000);
      block(join(project.folder, 'cache'));
      const { path } = await firstSource(project);
      expect(path.startsWith(project.folder)).toBe(false);
      expect(ffmpegRead(path, 1)[0].length).toBe(1000);
    }
    expect(readdirSync(elsewhere)).toEqual([]);
  });

  it('leaves nothing in the cache when it is cancelled', async () => {
    const project = flacProject(100_000);
    await expect(prepareSources(project, cancellingAt(0.3))).rejects.toThrow(CancelledError);
    expect(listing(join(project.folder, 'cache'))).toEqual([]);
  });
});

it('a ReaderPool closes the file that was used longest ago', () => {
  const folder = scratchFolder();
  const [first, second, third] = ['a', 'b', 'c'].map((name) => ({
    path: soxWrite(join(folder, `${name}.wav`), [noise(10)]),
    channelCount: 1,
    frames: 10,
  }));
  const pool = new ReaderPool(2);
  const readers = [first, second, first, third].map(pool.open);
  expect(pool.open(first)).toBe(readers[0]);
  expect(pool.open(second)).not.toBe(readers[1]);
  expect(() => pool.open({ ...third, channelCount: 2 })).toThrow('has changed');
  pool.close();
});
