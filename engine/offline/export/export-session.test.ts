import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import {
  cancellingAt,
  ffmpegLoudness,
  ffprobe,
  listing,
  makeProject,
  sumOf,
  trackOf,
} from '../../../test/rig/projects.ts';
import { fromDb, impulse, maxDifference, noise, peak, sine } from '../../../test/rig/signals.ts';
import { ffmpegRead, scratchFolder, soxRead } from '../../../test/rig/tools.ts';
import { CancelledError } from '../../errors.ts';
import { playPlan } from '../play-plan.ts';
import { exportSession } from './export-session.ts';
import { EXPORT_PRESETS } from './presets.ts';

vi.mock('../play-plan.ts', { spy: true });

const FLOAT = [{ container: 'wav', encoding: 'f32' }];
/** Of two gains and a sum in 32-bit floats. */
const FLOAT_ERROR = 2 ** -23;
const ECHO = { type: 'delay', params: { time: 0.05, feedback: 0.3, mix: 0.5 } };
const stereo = [noise(40_000, { amplitude: 0.3 }), noise(40_000, { seed: 2, amplitude: 0.3 })];
const mono = sine(440, 30_000, { amplitude: 0.4 });
const outputPath = (name = 'mix.wav') => join(scratchFolder(), name);

function song(json = {}, wide = {}, narrow = {}) {
  const tracks = [
    trackOf('Wide', 'wide.wav', { gainDb: -3, ...wide }),
    trackOf('Narrow', 'narrow.wav', narrow, { start: 15_000, offset: 1000, gainDb: -2 }),
  ];
  return makeProject({ tracks, ...json }, { 'wide.wav': stereo, 'narrow.wav': [mono] });
}

async function exportFloats(project, options = {}) {
  const path = outputPath();
  const result = await exportSession(project, { path, formats: FLOAT, ...options });
  return { ...result, path, channels: ffmpegRead(result.files[0], 2) };
}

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

describe('ranges, regions and stems', () => {
  it('cuts a range out of the whole mix, with the echoes of what came before', async () => {
    const project = song({}, { effects: [ECHO] });
    const [whole] = (await exportFloats(project)).channels;
    const span = { start: 20_000, end: 30_000 };
    const [part] = (await exportFloats(project, { span })).channels;
    expect(maxDifference(part.subarray(0, 10_000), whole.subarray(20_000, 30_000))).toBe(0);
    expect(peak(part.subarray(10_000, 11_000))).toBeGreaterThan(0.01);
    expect(peak(part.subarray(-100))).toBeLessThan(0.001);
    expect((await exportFloats(project, { span, tails: false })).channels[0].length).toBe(10_000);
  });

  it('writes tags, the markers inside a range, and its time', async () => {
    const markers = [
      { name: 'Before', at: 100 },
      { name: 'Inside', at: 24_000 },
    ];
    const project = song({ tags: { title: 'Été', artist: 'Old' }, markers });
    const { path } = await exportFloats(project, {
      span: { start: 12_000, end: 40_000 },
      tags: { artist: 'New' },
      sampleRate: 96_000,
    });
    expect(ffprobe(path)).toMatchObject({
      format: { tags: { title: 'Été', artist: 'New', time_reference: '24000' } },
      chapters: [{ start: 24_000, tags: { title: 'Inside' } }],
    });
  });

  it('gives each region a safe name of its own', async () => {
    const markers = ['../up', 'Verse', 'verse', ''].map((name, index) => ({
      name,
      at: 1000 * index,
      length: 500 + index,
    }));
    const { files, path } = await exportFloats(song({ markers: [...markers, { name: 'Point', at: 9000 }] }), {
      span: 'regions',
    });
    expect(files.map((file) => relative(join(path, '..'), file))).toEqual([
      'mix - _up.wav',
      'mix - Verse.wav',
      'mix - verse 2.wav',
      'mix - Region 4.wav',
    ]);
    expect(files.map((file) => ffmpegRead(file, 2)[0].length)).toEqual([500, 501, 502, 503]);
  });

  it('writes stems that sum to the mix, through a bus and a loudness gain', async () => {
    const json = { buses: [{ name: 'Echo/1', effects: [ECHO] }], master: { gainDb: -2 } };
    const stemsFolder = outputPath('new/stems');
    const { files, channels, warnings } = await exportFloats(
      song(json, {}, { pan: 0.5, sends: [{ to: 'Echo/1' }] }),
      { stemsFolder, loudnessLufs: -20 },
    );
    expect([warnings, listing(stemsFolder)]).toEqual([[], ['Echo_1.wav', 'Narrow.wav', 'Wide.wav']]);
    const stems = files.slice(1).map((file) => ffmpegRead(file, 2));
    channels.forEach((channel, side) =>
      expect(maxDifference(channel, sumOf(stems.map((stem) => stem[side])))).toBeLessThan(2e-7),
    );
  });

  it("warns that stems leave out the master's effects", async () => {
    const { files, warnings } = await exportSession(song({ master: { effects: [{ type: 'limiter' }] } }), {
      stemsFolder: outputPath('stems'),
    });
    expect(files).toHaveLength(2);
    expect(warnings).toEqual([expect.stringContaining('limiter')]);
  });
});

describe('chosen stems, clips and names', () => {
  const routed = () =>
    song({ buses: [{ name: 'Group', gainDb: -20 }], master: { gainDb: -1 } }, { output: 'Group' });
  const names = (files, folder) => files.map((file) => relative(folder, file));

  it('gives any track or bus a stem, taken before the bus that it feeds', async () => {
    const stemsFolder = scratchFolder();
    const { files, warnings } = await exportSession(routed(), {
      stemsFolder,
      stems: ['group', 'Wide'],
      formats: FLOAT,
    });
    expect(names(files, stemsFolder)).toEqual(['Wide.wav', 'Group.wav']);
    for (const [index, gainDb] of [-4, -24].entries()) {
      const expected = stereo[1].map((sample) => sample * fromDb(gainDb));
      expect(maxDifference(ffmpegRead(files[index], 2)[1].subarray(0, 40_000), expected)).toBeLessThan(1e-7);
    }
    expect(warnings).toEqual([expect.stringMatching(/"Wide" are taken before the buses/)]);
  });

  it('tells of a silent stem, and of an old one that is left in the folder', async () => {
    const stemsFolder = scratchFolder();
    writeFileSync(join(stemsFolder, 'Old name.wav'), '');
    const { warnings } = await exportSession(song({}, { mute: true }), { stemsFolder, stems: 'tracks' });
    expect(warnings).toEqual([
      expect.stringMatching(/only silence in \S+Wide.wav\./),
      expect.stringContaining('Old name.wav'),
    ]);
  });

  it('writes each clip alone, through its track, though clips overlap and the track is frozen', async () => {
    const clips = [
      { file: 'audio/wide.wav', name: 'Hit', start: 100, offset: 5, length: 3000 },
      { file: 'audio/wide.wav', name: 'Hit', start: 2000, offset: 9000, length: 500 },
      { file: 'audio/wide.wav', start: 9000, mute: true },
    ];
    const { files, path } = await exportFloats(song({}, { clips, frozen: 'audio/narrow.wav' }), {
      span: 'clips',
    });
    expect(names(files, dirname(path))).toEqual([
      'mix - Wide - Hit.wav',
      'mix - Wide - Hit 2.wav',
      'mix - Narrow - narrow.wav',
    ]);
    for (const [index, { offset, length }] of clips.slice(0, 2).entries()) {
      const expected = stereo[0].slice(offset, offset + length).map((sample) => sample * fromDb(-3));
      const [left] = ffmpegRead(files[index], 2);
      expect([left.length, maxDifference(left, expected) < 1e-7]).toEqual([length, true]);
    }
    expect((await exportFloats(song(), { span: 'clips', tracks: ['Narrow'] })).files).toHaveLength(1);
  });

  it('names files by a pattern, in folders of its own making, whatever the names hold', async () => {
    const markers = [
      { name: '../B', at: 5000, length: 100 },
      { name: 'A', at: 0, length: 100 },
    ];
    const folder = scratchFolder();
    const { files } = await exportSession(song({ markers, tags: { artist: 'AC/DC' } }), {
      path: join(folder, 'Live.wav'),
      stemsFolder: folder,
      stems: ['Wide'],
      span: 'regions',
      namePattern: '{artist}/{album}/{name} {n} - {title} - {region} ({track})',
    });
    const expected = ['01 - A (Mix)', '01 - A (Wide)', '02 - .._B (Mix)', '02 - .._B (Wide)'];
    expect(names(files, folder)).toEqual(expected.map((name) => join('AC_DC', `Live ${name}.wav`)));
    expect(listing(join(folder, 'AC_DC'))).toHaveLength(4);
  });

  it('folds the mix and the stems down to mono, and levels the result', async () => {
    const mean = sumOf((await exportFloats(song())).channels).map((sample) => sample / 2);
    const options = { path: outputPath(), formats: FLOAT, channels: 1 };
    const { files } = await exportSession(song(), { ...options, stemsFolder: scratchFolder() });
    expect(files.map((file) => ffprobe(file).streams[0].channels)).toEqual([1, 1, 1]);
    expect(maxDifference(ffmpegRead(files[0], 1)[0], mean)).toBeLessThan(1e-7);
    await exportSession(song(), { ...options, loudnessLufs: -19, overwrite: true });
    expect(Math.abs(ffmpegLoudness(files[0]).integratedLufs + 19)).toBeLessThan(0.1);
  });

  it("leaves out the markers of a recording's gaps, and says so", async () => {
    const markers = [
      { name: 'Song', at: 0, length: 9000 },
      { name: 'Dropout', at: 50, length: 300 },
      { name: 'Device lost', at: 70 },
    ];
    const { files, warnings } = await exportFloats(song({ markers }), { span: 'regions' });
    expect([files.length, ffprobe(files[0]).chapters]).toEqual([1, []]);
    expect(warnings).toEqual([expect.stringContaining('2 markers say that a recording had a gap')]);
  });

  it('leaves untouched 16-bit audio alone with the CD preset, and shapes the dither of any other', async () => {
    const exact = stereo.map((channel) => channel.map((sample) => Math.round(sample * 32_768) / 32_768));
    const { settings } = EXPORT_PRESETS.find(({ name }) => name === 'CD');
    const errorAt = async (gainDb) => {
      const json = { sampleRate: 44_100, tracks: [trackOf('A', 'a.wav', { gainDb })] };
      const project = makeProject(json, { 'a.wav': { channels: exact, sampleRate: 44_100 } });
      const { files } = await exportSession(project, { ...settings, path: outputPath() });
      return ffmpegRead(files[0], 2)[0].map(
        (sample, frame) => 32_768 * (sample - exact[0][frame] * fromDb(gainDb)),
      );
    };
    expect(peak(await errorAt(0))).toBe(0);
    // Plain triangular dither never errs by more than 1.5 steps.
    expect(peak(await errorAt(-1))).toBeGreaterThan(2);
  });
});

describe('level', () => {
  const spiky = (gainDb = 0) => {
    const samples = sine(500, 144_000, { amplitude: 0.05 }).map(
      (sample, frame) => sample + (frame % 48_000 < 200 ? 0.4 * Math.sin(frame / 3) : 0),
    );
    return makeProject({ tracks: [trackOf('A', 'a.wav', { gainDb })] }, { 'a.wav': [samples, samples] });
  };

  it.each([0, -42])('reaches a target that fits, from %i dB, by the reading of FFmpeg', async (gainDb) => {
    const { path, warnings, reports } = await exportFloats(spiky(gainDb), {
      loudnessLufs: -23,
      truePeakDb: -1,
      report: true,
    });
    const reading = ffmpegLoudness(path);
    expect(warnings).toEqual([]);
    expect(Math.abs(reading.integratedLufs + 23)).toBeLessThan(0.1);
    expect(Math.abs(reports[0].integratedLufs + 23)).toBeLessThan(0.06);
    expect(Math.abs(reports[0].truePeakDb - reading.truePeakDb)).toBeLessThan(0.1);
  });

  it('holds the ceiling, and says so, when it cannot have both', async () => {
    const { path, warnings, isShortOfLoudness } = await exportFloats(spiky(), {
      loudnessLufs: -14,
      truePeakDb: -1,
    });
    expect(isShortOfLoudness).toBe(true);
    const { truePeakDb, integratedLufs } = ffmpegLoudness(path);
    expect(Math.abs(truePeakDb + 1)).toBeLessThan(0.1);
    expect(
      Math.abs(Number(/cannot reach .* it is at (\S+) LUFS/.exec(warnings[0])[1]) - integratedLufs),
    ).toBeLessThan(0.15);
  });

  it('has both with a limiter, which neither shifts nor lengthens the audio', async () => {
    const { path, channels } = await exportFloats(spiky(), {
      loudnessLufs: -14,
      truePeakDb: -1,
      limit: true,
    });
    const { truePeakDb, integratedLufs } = ffmpegLoudness(path);
    expect(truePeakDb).toBeLessThan(-0.9);
    expect(Math.abs(integratedLufs + 14)).toBeLessThan(0.15);
    const end = channels[0].subarray(-960);
    expect(channels[0].length).toBe(144_000);
    expect(maxDifference(end, sine(500, 960, { amplitude: peak(end) }))).toBeLessThan(0.002);
  });

  it.each([
    ['mp3', { bitrateKbps: 64 }],
    ['vorbis', { vorbisQuality: 0 }],
  ])(
    'holds the ceiling in %s as it decodes, and leaves a lossless twin alone',
    async (container, quality) => {
      const clipped = sine(220, 48_000, { amplitude: 5 }).map((sample) =>
        Math.max(-0.5, Math.min(0.5, sample)),
      );
      const project = makeProject(
        { tracks: [trackOf('A', 'a.wav')] },
        { 'a.wav': [clipped, noise(48_000, { amplitude: 0.3 })] },
      );
      const options = { formats: [{ container, ...quality }, ...FLOAT], truePeakDb: -9, report: true };
      const { files, warnings, reports } = await exportSession(project, { path: outputPath(), ...options });
      const [lossy, exact] = files.map(ffmpegLoudness);
      expect(lossy.truePeakDb).toBeLessThanOrEqual(-8.9);
      expect(lossy.truePeakDb).toBeGreaterThan(-12);
      expect(exact.truePeakDb).toBeCloseTo(-9, 0);
      expect(reports[0].integratedLufs).toBeCloseTo(lossy.integratedLufs, 0);
      expect(warnings).toEqual([expect.stringContaining('written again')]);
      expect(listing(dirname(files[0]))).toHaveLength(2);
    },
  );

  it.each([128, 192, 224, 320])('reaches its target in MP3 at %i kbit/s', async (bitrateKbps) => {
    const options = { formats: [{ container: 'mp3', bitrateKbps }], loudnessLufs: -23 };
    const { files } = await exportSession(spiky(), { path: outputPath('mix.mp3'), ...options });
    expect(Math.abs(ffmpegLoudness(files[0]).integratedLufs + 23)).toBeLessThan(0.1);
  });

  it('plays the session once, however many tries the limiter and the codecs take', async () => {
    vi.mocked(playPlan).mockClear();
    const formats = [{ container: 'mp3', bitrateKbps: 64 }, ...FLOAT];
    const options = { formats, loudnessLufs: -14, truePeakDb: -1, limit: true, stemsFolder: scratchFolder() };
    await exportSession(spiky(), { path: outputPath(), ...options });
    expect(playPlan).toHaveBeenCalledTimes(1);
  });

  it('keeps the stems of a limited mix under the ceiling too', async () => {
    const options = { loudnessLufs: -14, truePeakDb: -1, limit: true, stemsFolder: scratchFolder() };
    const { files, warnings, clippedFiles } = await exportSession(spiky(), {
      path: outputPath(),
      ...options,
    });
    expect(Math.abs(ffmpegLoudness(files[1]).truePeakDb + 1)).toBeLessThan(0.1);
    expect([clippedFiles, warnings.at(-1)]).toEqual([[], expect.stringContaining('all turned down by')]);
  });

  it('names a stem that clips under a mix that does not, and turns it down if a level was asked for', async () => {
    const tracks = [
      trackOf('Up', 'a.wav', { gainDb: 6 }),
      trackOf('Down', 'a.wav', { gainDb: 5, invert: true }),
    ];
    const project = makeProject(
      { tracks },
      { 'a.wav': Array(2).fill(sine(500, 24_000, { amplitude: 0.53 })) },
    );
    const run = (options) =>
      exportSession(project, { path: outputPath(), stemsFolder: scratchFolder(), ...options });
    const plain = await run({});
    expect(plain.clippedFiles).toEqual([plain.files[1]]);
    const { files, clippedFiles } = await run({ truePeakDb: -1 });
    const peaks = files.slice(1).map((file) => peak(ffmpegRead(file, 2)[0]));
    expect([clippedFiles, peaks]).toEqual([
      [],
      [expect.closeTo(fromDb(-1), 2), expect.closeTo(fromDb(-2), 2)],
    ]);
  });

  it('warns of a lossy file that will clip when it is decoded', async () => {
    const square = sine(220, 24_000, { amplitude: 50 }).map((sample) =>
      Math.max(-0.99, Math.min(0.99, sample)),
    );
    const project = makeProject({ tracks: [trackOf('A', 'a.wav')] }, { 'a.wav': [square, square] });
    const formats = [{ container: 'mp3', bitrateKbps: 96 }];
    const { files, warnings, clippedFiles } = await exportSession(project, { path: outputPath(), formats });
    const overDb = Number(/will clip .* peaks to (\S+) dB/.exec(warnings[0])[1]);
    expect([clippedFiles, fromDb(overDb)]).toEqual([
      files,
      expect.closeTo(peak(ffmpegRead(files[0], 2)[0]), 2),
    ]);
  });

  it('never turns up to a ceiling, and leaves silence alone', async () => {
    const project = spiky();
    expect(
      maxDifference(
        (await exportFloats(project, { truePeakDb: -1 })).channels[0],
        (await exportFloats(project)).channels[0],
      ),
    ).toBe(0);
    const { channels, warnings } = await exportFloats(spiky(-144), { loudnessLufs: -14 });
    expect([peak(channels[0]), warnings]).toEqual([0, [expect.stringContaining('too quiet')]]);
  });

  it('reports where the mix clipped, and draws it', async () => {
    const samples = sumOf([sine(1000, 102_400, { amplitude: 0.05 }), impulse(102_400, 51_200, -0.9)]);
    const project = makeProject(
      { tracks: [trackOf('A', 'a.wav', { gainDb: 6 })] },
      { 'a.wav': [samples, samples] },
    );
    const {
      warnings,
      reports: [report],
    } = await exportSession(project, { path: outputPath(), report: true });
    expect(warnings).toEqual([expect.stringContaining('2 samples clipped')]);
    expect(report).toMatchObject({
      frames: 102_400,
      columns: 1024,
      clipped: [{ start: 51_200, end: 51_201 }],
    });
    expect(report.waveform[2 * 512]).toBeCloseTo(samples[51_200] * fromDb(6), 5);
    expect(report.waveform[2 * 100 + 1]).toBeCloseTo(0.05 * fromDb(6), 3);
    const column = (index) => report.spectrogram.subarray(128 * index, 128 * (index + 1));
    expect(column(100).indexOf(Math.max(...column(100)))).toBe(72);
    expect(column(511)[120]).toBeGreaterThan(Math.max(column(505)[120], column(517)[120]));
    expect(Math.max(...column(1023))).toBeGreaterThan(150);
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
