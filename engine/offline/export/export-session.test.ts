import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  FLOAT,
  FLOAT_ERROR,
  ECHO,
  stereo,
  mono,
  outputPath,
  song,
  exportFloats,
} from '../../../test/rig/exports.ts';
import { cancellingAt, ffprobe, listing, makeProject, sumOf, trackOf } from '../../../test/rig/projects.ts';
import { fromDb, maxDifference, peak, sine } from '../../../test/rig/signals.ts';
import { ffmpegRead, scratchFolder, soxRead } from '../../../test/rig/tools.ts';
import { CancelledError } from '../../errors.ts';
import { exportSession } from './export-session.ts';
import { EXPORT_PRESETS } from './presets.ts';

describe('the mix', () => {
  const placed = new Float64Array(44_000);
  mono
    .subarray(1000)
    .forEach((sample, frame) => (placed[15_000 + frame] = sample * fromDb(-2) * Math.SQRT1_2));
  const expected = stereo.map((channel) =>
    sumOf([Float64Array.from(channel, (sample) => sample * fromDb(-3)), placed]),
  );

  it('rounds an independent sum, in each container, from one pass', async () => {
    const formats = ['wav', 'aiff', 'au'].flatMap((container) =>
      ['s16', 's24'].map((encoding) => ({ container, encoding, dither: 'none' })),
    );
    const path = outputPath();
    const { files, warnings, reports } = await exportSession(song(), { path, formats });
    expect([warnings, reports]).toEqual([[], []]);
    expect(files.slice(0, 3)).toEqual(
      ['mix s16.wav', 'mix s24.wav', 'mix s16.aiff'].map((name) => join(path, '..', name)),
    );
    for (const [index, file] of files.entries()) {
      const step = 2 ** (1 - Number(formats[index].encoding.slice(1)));
      execFileSync('sndfile-convert', ['-pcm32', file, `${file}.caf`]);
      for (const channels of [soxRead(file).channels, ffmpegRead(`${file}.caf`, 2)])
        channels.forEach((channel, side) =>
          expect(maxDifference(channel, expected[side]), file).toBeLessThanOrEqual(step / 2 + FLOAT_ERROR),
        );
    }
  });

  it('converts the rate as SoX does', async () => {
    const tone = sine(440, 28_800, { amplitude: 0.4 });
    const project = makeProject({ tracks: [trackOf('A', 'a.wav')] }, { 'a.wav': [tone, tone] });
    const { channels } = await exportFloats(project, { sampleRate: 44_100 });
    const [reference] = soxRead(join(project.folder, 'audio/a.wav'), ['rate', '-v', 44_100]).channels;
    expect(channels[0].length).toBe(reference.length);
    expect(maxDifference(channels[0].subarray(2000, -2000), reference.subarray(2000, -2000))).toBeLessThan(
      fromDb(-120),
    );
  });

  it('rings out, unless tails are off', async () => {
    const project = song({}, {}, { effects: [ECHO] });
    const [ringing] = (await exportFloats(project)).channels;
    expect(peak(ringing.subarray(44_000, 45_000))).toBeGreaterThan(0.01);
    expect(peak(ringing.subarray(-100))).toBeLessThan(0.001);
    expect(
      maxDifference((await exportFloats(project, { tails: false })).channels[0], ringing.subarray(0, 44_000)),
    ).toBe(0);
  });

  it('takes the path of a session, and ignores a missing take', async () => {
    const { folder } = song({}, { takes: [{ file: 'audio/gone.wav' }] });
    expect(maxDifference((await exportFloats(folder)).channels[1], expected[1])).toBeLessThan(1e-7);
  });

  it.each(EXPORT_PRESETS)('follows the $name preset', async ({ settings }) => {
    const { files, warnings } = await exportSession(song(), { ...settings, path: outputPath('mix') });
    expect(warnings).toEqual([]);
    expect(ffprobe(files[0])).toMatchObject({
      format: { format_name: settings.formats[0].container },
      streams: [{ sample_rate: `${settings.sampleRate ?? 48_000}` }],
    });
  });
});

describe('safety', () => {
  it("follows no link out of the session's folder", async () => {
    const [project, elsewhere] = [song(), scratchFolder()];
    const [path, stemsFolder] = ['mix.wav', 'stems'].map((name) => join(project.folder, name));
    writeFileSync(join(elsewhere, 'notes'), 'precious');
    symlinkSync(join(elsewhere, 'notes'), path);
    symlinkSync(elsewhere, stemsFolder);
    for (const options of [{ path }, { stemsFolder }, { stemsFolder: join(stemsFolder, 'new') }])
      await expect(exportSession(project, { ...options, overwrite: true })).rejects.toThrow('a link');
    expect([listing(elsewhere), readFileSync(path, 'utf8')]).toEqual([['notes'], 'precious']);
  });

  it('replaces a file only when told to, and never one of the sources', async () => {
    const project = song();
    const path = outputPath();
    writeFileSync(path, 'old');
    await expect(exportSession(project, { path })).rejects.toThrow('already exists');
    await exportSession(project, { path, overwrite: true });
    expect(soxRead(path).channels[0].length).toBe(44_000);
    const link = outputPath();
    symlinkSync(join(project.folder, 'audio/wide.wav'), link);
    await expect(exportSession(project, { path: link, overwrite: true })).rejects.toThrow('own sources');
  });

  it('leaves everything as it was when the last region is cancelled', async () => {
    const project = song({ markers: ['A', 'B'].map((name) => ({ name, at: 0, length: 40_000 })) });
    const folder = scratchFolder();
    writeFileSync(join(folder, 'mix - A.wav'), 'old');
    const options = {
      path: join(folder, 'mix.wav'),
      stemsFolder: join(folder, 'a/b'),
      span: 'regions',
      overwrite: true,
    };
    await expect(exportSession(project, options, cancellingAt(0.7))).rejects.toThrow(CancelledError);
    expect([listing(folder), readFileSync(join(folder, 'mix - A.wav'), 'utf8')]).toEqual([
      ['mix - A.wav'],
      'old',
    ]);
  });

  it.each([
    [{ formats: [...FLOAT, { container: 'flac', encoding: 'f32' }] }, 'FLAC cannot hold f32'],
    [{ formats: [{ container: 'wma' }] }, 'not "wma"'],
    [{ span: 'regions' }, 'no regions'],
    [{ span: { start: 5, end: 5 } }, 'end after its start'],
    [{ loudnessLufs: 3 }, 'from -70 to 0'],
    [{ path: undefined }, 'needs a path'],
    [
      { span: { start: 0, end: 2 ** 30 }, formats: [{ container: 'aiff' }] },
      '6.4 GB (6.2 hours), past the 4 GiB limit of AIFF',
    ],
    [{ span: { start: 0, end: 2 ** 37 }, formats: [{ container: 'flac' }] }, 'more than FLAC can hold'],
    [{ span: { start: 0, end: 2 ** 47 } }, 'needs at least 844.4 TB'],
    [
      { span: { start: 0, end: 2 ** 47 }, formats: [{ container: 'vorbis' }], truePeakDb: -1 },
      'would be full',
    ],
    [{ stems: ['Wide'] }, 'need a folder'],
    [{ stems: ['Bass'], stemsFolder: 'stems' }, 'no track or bus "Bass". The session has "Wide", "Narrow"'],
    [{ span: 'clips', clips: ['x'] }, 'no clip "x"'],
    [{ namePattern: '{song}' }, 'no field {song}'],
    [{ namePattern: '../{name}' }, "inside the export's folder"],
    [{ channels: 3 }, 'must be 1 or 2'],
  ])('refuses %o and writes nothing', async (options, message) => {
    const folder = scratchFolder();
    await expect(exportSession(song(), { path: join(folder, 'mix.wav'), ...options })).rejects.toThrow(
      message,
    );
    expect(listing(folder)).toEqual([]);
  });

  it('writes nothing if a source is overwritten on the way', async () => {
    const [project, folder] = [song(), scratchFolder()];
    const onProgress = (fraction) =>
      fraction > 0.2 && writeFileSync(join(project.folder, 'audio/wide.wav'), 'new', { flag: 'a' });
    await expect(exportSession(project, { path: join(folder, 'mix.wav') }, { onProgress })).rejects.toThrow(
      'was changed',
    );
    expect(listing(folder)).toEqual([]);
  });

  it('refuses an empty session', async () => {
    await expect(
      exportSession(makeProject({ tracks: [{ name: 'A' }] }), { path: outputPath() }),
    ).rejects.toThrow('nothing to export');
  });
});
