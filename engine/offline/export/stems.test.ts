import { writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FLOAT, ECHO, stereo, outputPath, song, exportFloats } from '../../../test/rig/exports.ts';
import { ffmpegLoudness, ffprobe, listing, makeProject, sumOf, trackOf } from '../../../test/rig/projects.ts';
import { fromDb, maxDifference, peak } from '../../../test/rig/signals.ts';
import { ffmpegRead, scratchFolder } from '../../../test/rig/tools.ts';
import { exportSession } from './export-session.ts';
import { EXPORT_PRESETS } from './presets.ts';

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
