import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { analyzeFile, convertFile } from '../../engine/offline/index.ts';
import { ffmpegLoudness, ffprobe, listing } from '../rig/projects.ts';
import { maxDifference, noise, seededRandom, sine, toDb } from '../rig/signals.ts';
import { cliPath, scratchFolder, soxRead, soxWrite, wavedesk } from '../rig/tools.ts';

const ffmpeg = (args, input) =>
  execFileSync('ffmpeg', ['-v', 'error', ...args], { input, maxBuffer: 2 ** 30 });
const fresh = (name) => join(scratchFolder(), name);

describe('convert', () => {
  it.each([
    ['s16le', 's16be'],
    ['s24le', 's24be'],
    ['s32le', 's32be'],
    ['f32le', 'f32be'],
    ['f64le', 'f64be'],
    ['mulaw', 'mulaw'],
    ['u8', 's8'],
  ])('carries %s from WAV to AU bit for bit', async (codec, expectedCodec) => {
    const random = seededRandom(3);
    const doubles = Float64Array.from(
      { length: 3 * 20_001 },
      () => (2 * random() - 1) * (1 - random() * 1e-9),
    );
    const [input, output] = [fresh('in.wav'), fresh('out.au')];
    ffmpeg(
      ['-f', 'f64le', '-ar', '44101', '-ac', '3', '-i', '-', '-c:a', `pcm_${codec}`, input],
      Buffer.from(doubles.buffer),
    );
    // FFmpeg labels three channels as 2.1.
    expect((await convertFile(input, output)).warnings).toEqual([
      `${output}: AU has no place for the speaker layout.`,
    ]);
    expect(ffprobe(output).streams).toMatchObject([
      { codec_name: `pcm_${expectedCodec}`, sample_rate: '44101', channels: 3 },
    ]);
    expect(ffmpeg(['-i', output, '-f', 'f64le', '-']).equals(ffmpeg(['-i', input, '-f', 'f64le', '-']))).toBe(
      true,
    );
  });

  it('keeps tags, and scales the recorded time with the rate', async () => {
    const [input, output] = [fresh('in.wav'), fresh('out.wav')];
    const tags = ['title=Тема', 'artist=Gone', 'time_reference=44100'].flatMap((tag) => ['-metadata', tag]);
    ffmpeg(['-f', 'lavfi', '-i', 'sine=d=0.1', '-write_bext', '1', ...tags, input]);
    await convertFile(input, output, { sampleRate: 48_000, tags: { artist: '' } });
    const { format, streams } = ffprobe(output);
    expect(format.tags).toMatchObject({ title: 'Тема', time_reference: '48000' });
    expect([format.tags.artist, streams[0].duration_ts]).toEqual([undefined, 4800]);
  });

  it('sets the loudness of raw samples between two pipes', () => {
    const input = Buffer.from(sine(1000, 48_000).buffer);
    const raw = ['--raw-encoding', 'f32', '--raw-rate', 48_000, '--raw-channels', 1];
    const { status, stdout } = wavedesk(
      ['convert', '-', '-', ...raw, '--loudness', -23, '--encoding', 's24'],
      { input, encoding: 'buffer' },
    );
    const path = fresh('out.wav');
    writeFileSync(path, stdout);
    expect(status).toBe(0);
    // A mono sine at 1 kHz reads 3.01 LU under its peak.
    expect(maxDifference(soxRead(path).channels[0], sine(1000, 48_000, { amplitude: 0.1 }))).toBeLessThan(
      0.0005,
    );
  });

  it('can replace its own input', () => {
    const path = soxWrite(fresh('a.wav'), [noise(48_000)]);
    expect(wavedesk(['convert', path, path, '--rate', 8000, '--force']).status).toBe(0);
    expect(soxRead(path).channels[0].length).toBe(8000);
  });

  it('stops cleanly on SIGTERM while its pipe is silent', async () => {
    const folder = scratchFolder();
    const child = spawn(process.execPath, [cliPath, 'convert', '-', join(folder, 'out.wav')]);
    const exit = once(child, 'exit');
    child.stdin.write(readFileSync(soxWrite(fresh('a.wav'), [noise(48_000)])).subarray(0, 50_000));
    await vi
      .waitFor(() => expect(listing(folder)).toHaveLength(1), { timeout: 60_000, interval: 10 })
      .finally(() => child.kill('SIGTERM'));
    expect([await exit, listing(folder)]).toEqual([[1, null], []]);
  });

  it('takes no more memory for a file ten times as long', () => {
    const probe = fresh('probe.cjs');
    writeFileSync(
      probe,
      "process.on('exit', () => console.log(/VmHWM:\\s*(\\d+)/.exec(require('fs').readFileSync('/proc/self/status', 'utf8'))[1] / 1024));",
    );
    const [short, long] = [30, 300].map((seconds) => {
      const input = fresh('in.wav');
      execFileSync('sox', [
        '-D',
        '-n',
        '-r',
        '44100',
        '-b',
        '16',
        '-c',
        '2',
        input,
        'trim',
        '0',
        `${seconds}`,
      ]);
      return Number(
        wavedesk(['convert', input, '/dev/null', '--format', 'wav', '--rate', 48_000], {
          env: { NODE_OPTIONS: `--require ${probe}` },
        }).stdout,
      );
    });
    expect(short).toBeGreaterThan(10);
    expect(long).toBeLessThan(Math.min(200, short + 20));
  });
});

describe('analyze', () => {
  it('agrees with FFmpeg, and with formulas for each channel', () => {
    const left = noise(192_000).map((sample, frame) => sample * Math.sin(frame / 20_000) * 0.2);
    const right = sine(12_000, 192_000, { phase: Math.PI / 4 }).map(
      (sample, frame) => 0.01 + sample * Math.min(1, frame / 100, (192_000 - frame) / 100),
    );
    const path = soxWrite(fresh('a.wav'), [left, right]);
    const analysis = JSON.parse(wavedesk(['analyze', path, '--json']).stdout);
    expect(Math.abs(analysis.integratedLufs - ffmpegLoudness(path).integratedLufs)).toBeLessThan(0.1);
    expect(analysis).toMatchObject({ channels: 2, frames: 192_000, rangeLu: expect.any(Number) });
    const { samplePeakDb, truePeakDb, rmsDb, dcOffset } = analysis.perChannel[1];
    expect([analysis.samplePeakDb, analysis.truePeakDb]).toEqual([samplePeakDb, truePeakDb]);
    expect(samplePeakDb).toBeCloseTo(toDb(0.01 + 0.5 * Math.SQRT1_2), 3);
    expect(Math.abs(truePeakDb - toDb(0.51))).toBeLessThan(0.2);
    expect(rmsDb).toBeCloseTo(toDb(Math.hypot(0.01, 0.5 * Math.SQRT1_2)), 2);
    expect(dcOffset).toBeCloseTo(0.01, 4);
  });

  it.each([0, 48_000])('gives null levels for %i frames of silence', async (frames) => {
    const analysis = await analyzeFile(soxWrite(fresh('a.wav'), [new Float32Array(frames)]));
    expect(analysis).toMatchObject({
      frames,
      integratedLufs: null,
      rangeLu: 0,
      truePeakDb: null,
      perChannel: [{ rmsDb: null, dcOffset: 0 }],
    });
  });
});

describe('a surround file', () => {
  it('keeps its speakers through every container that names them, and is measured by them', async () => {
    const source = fresh('a.wav');
    const tones = 'aevalsrc=sin(6000*t)/8|sin(7000*t)/8|sin(8000*t)/8|sin(400*t)/2:c=3.1:s=48000:d=1';
    ffmpeg(['-f', 'lavfi', '-i', tones, source]);
    let path = source;
    for (const [name, encoding] of [['b.flac'], ['c.caf'], ['d.aiff'], ['e.wav', 'f32']]) {
      await convertFile(path, (path = fresh(name)), { encoding });
      expect(ffprobe(path).streams[0].channel_layout, name).toBe('3.1');
    }
    expect((await analyzeFile(path)).integratedLufs).toBeCloseTo(ffmpegLoudness(source).integratedLufs, 1);
    await convertFile(path, (path = fresh('f.wav')), { loudnessLufs: -23 });
    expect(ffmpegLoudness(path).integratedLufs).toBeCloseTo(-23, 1);
  });
});
