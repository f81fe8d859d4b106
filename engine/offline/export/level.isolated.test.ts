import { dirname } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { FLOAT, outputPath, exportFloats } from '../../../test/rig/exports.ts';
import { ffmpegLoudness, listing, makeProject, sumOf, trackOf } from '../../../test/rig/projects.ts';
import { fromDb, impulse, maxDifference, noise, peak, sine } from '../../../test/rig/signals.ts';
import { ffmpegRead, scratchFolder } from '../../../test/rig/tools.ts';
import { playPlan } from '../play-plan.ts';
import { exportSession } from './export-session.ts';

vi.mock('../play-plan.ts', { spy: true });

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
