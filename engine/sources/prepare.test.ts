import {
  existsSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cancellingAt, listing, makeProject, trackOf } from '../../test/rig/projects.ts';
import { amplitudeAt, maxDifference, noise, sine } from '../../test/rig/signals.ts';
import { ffmpegRead, scratchFolder, soxRead, soxWrite } from '../../test/rig/tools.ts';
import { CancelledError } from '../errors.ts';
import { prepareSources } from './prepare.ts';
import { ReaderPool } from './reader-pool.ts';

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

  it.each([
    [{}, 48_000, 1000],
    [{ speed: 2 }, 24_000, 2000],
    [{ stretch: 1.5 }, 72_000, 1000],
    [{ speed: 0.5, stretch: 0.5, reverse: true }, 48_000, 500],
  ])('gives a 44.1 kHz tone with %o the right length and pitch', async (clip, frames, frequencyHz) => {
    const audio = { 'a.wav': { channels: [sine(1000, 44_100, { sampleRate: 44_100 })], sampleRate: 44_100 } };
    const source = await firstSource(makeProject({ tracks: [trackOf('A', 'a.wav', {}, clip)] }, audio));
    const [samples] = ffmpegRead(source.path, 1);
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
