// The command line as people type it, and what it does with many files, effects and generators.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ffprobe, listing } from '../rig/projects.ts';
import { amplitudeAt, impulse, maxDifference, noise, sine } from '../rig/signals.ts';
import { cliPath, scratchFolder, soxRead, soxWrite, wavedesk } from '../rig/tools.ts';

const cwd = scratchFolder();
const path = (name) => join(cwd, name);
const run = (...args) => wavedesk(args, { cwd });
function must(...args) {
  const result = run(...args);
  expect(result.status, result.stderr).toBe(0);
  return result;
}
const NOISE = noise(24000, { amplitude: 0.2 });
soxWrite(path('a.wav'), [NOISE]);
soxWrite(path('b.aiff'), [sine(440, 24000), sine(880, 24000)], { sampleRate: 44100, format: ['-b', '16'] });
const made = must('new', 'song', 'a.wav', 'b.aiff');

describe('values', () => {
  test('with units mean what their plain forms mean', () => {
    const typed = [
      '--rate',
      '44.1k',
      '--loudness',
      '−14,5 LUFS',
      '--true-peak',
      '-1dB',
      '--encoding',
      'S16',
      '--start',
      '100ms',
      '--end',
      '0m0.5s',
    ];
    expect(must('render', 'song', '-o', 'typed.wav', ...typed).stderr).toBe('');
    must(
      'render',
      'song',
      '-o',
      'plain.wav',
      ...'--rate 44100 --loudness -14.5 --true-peak -1 --encoding s16 --start 4800 --end 24000'.split(' '),
    );
    expect(readFileSync(path('typed.wav')).equals(readFileSync(path('plain.wav')))).toBe(true);
  });

  test('a loudness without its minus is refused with a hint', () => {
    expect(run('convert', 'a.wav', 'x.wav', '--loudness', '14')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean −14 LUFS?'),
    });
  });

  test('an option that changes nothing gets a warning', () => {
    const idle = (...args) => must('convert', 'a.wav', ...args).stderr.match(/--[\w-]+(?= does nothing)/g);
    expect(idle('idle.wav', '--bitrate', '192k', '--vorbis-quality', 3, '--quality', 'linear')).toEqual([
      '--bitrate',
      '--vorbis-quality',
      '--quality',
    ]);
    expect(idle('idle.mp3', '--bitrate', '96k', '--encoding', 's16', '--dither', 'TPDF')).toEqual([
      '--encoding',
      '--dither',
    ]);
    expect(ffprobe(path('idle.mp3')).streams[0].bit_rate).toBe('96000');
  });
});

test('new says that a file has another rate, and how to use it', () => {
  expect(made.stderr).toMatch(/48000 Hz.*--rate 44100/);
});

test.runIf(process.platform === 'linux')('a file whose name is not UTF-8 is read', () => {
  const script = `cp a.wav "$(printf 'caf\\351.wav')" && "$0" "$1" new old caf*.wav`;
  expect(spawnSync('sh', ['-c', script, process.execPath, cliPath], { cwd, encoding: 'utf8' })).toMatchObject(
    { status: 0, stderr: '' },
  );
  expect(readFileSync(path('old/audio/café.wav')).equals(readFileSync(path('a.wav')))).toBe(true);
});

test('info --log shows how far a refused header was read', () => {
  const bytes = readFileSync(path('a.wav'));
  bytes.writeUInt16LE(0, 22);
  writeFileSync(path('broken.wav'), bytes);
  expect(run('info', 'broken.wav', '--log')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/fmt.*refused: .*channels/s),
  });
});

describe('convert', () => {
  test('fills a folder, and one bad file does not stop the others', () => {
    writeFileSync(path('notes.txt'), 'no audio');
    const { status, stdout, stderr } = run('convert', 'a.wav', 'notes.txt', 'b.aiff', 'kept');
    expect([status, stdout]).toEqual([1, 'kept/a.wav\nkept/b.aiff\n']);
    expect(stderr).toMatch(/notes.txt.*1 of 3 files/s);
    must('convert', 'a.wav', 'b.aiff', 'flac/', '--format', 'FLAC');
    expect(listing(path('flac'))).toEqual(['a.flac', 'b.flac']);
    expect(soxRead(path('flac/b.flac'))).toEqual(soxRead(path('b.aiff')));
  });

  test('refuses names that collide, and a file as the last of a list', () => {
    expect(run('convert', 'a.wav', 'song/audio/a.wav', 'both/')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('would both become'),
    });
    expect(existsSync(path('both'))).toBe(false);
    expect(run('convert', '--force', 'a.wav', 'song/audio/a.wav', 'b.aiff').status).toBe(2);
  });

  test('folds stereo down to mono', () => {
    must('convert', 'b.aiff', 'mono.wav', '--channels', 'mono', '--encoding', 'f32');
    const [left, right] = soxRead(path('b.aiff')).channels;
    const [mono, ...others] = soxRead(path('mono.wav')).channels;
    expect(others).toEqual([]);
    expect(
      maxDifference(
        mono,
        left.map((sample, frame) => (sample + right[frame]) / 2),
      ),
    ).toBeLessThan(1e-6);
  });

  test('applies effects in order, as SoX does, and takes out their latency', () => {
    const effects = ['filter mode=High-pass frequency = 1 kHz', 'gain gainDb=-6dB', 'limiter'].flatMap(
      (text) => ['--effect', text],
    );
    must('convert', 'a.wav', 'filtered.wav', ...effects, '--no-tails');
    const [expected] = soxRead(path('a.wav'), ['highpass', 1000, 'gain', -6]).channels;
    const [filtered] = soxRead(path('filtered.wav')).channels;
    expect(filtered).toHaveLength(24000);
    expect(maxDifference(filtered, expected)).toBeLessThan(1e-5);
  });

  test("lets an effect's tail ring, and reads the file that it names", () => {
    soxWrite(path('echo.wav'), [impulse(5000, 4800)]);
    must('convert', 'a.wav', 'late.wav', '--effect', 'convolver file=echo.wav mix=100%');
    const late = soxRead(path('late.wav')).channels[0].subarray(4800, 28800);
    expect(late).toHaveLength(24000);
    expect(
      maxDifference(
        late,
        NOISE.map((sample) => (sample * late[0]) / NOISE[0]),
      ),
    ).toBeLessThan(1e-4);
  });

  test('names what an effect allows', () => {
    expect(run('convert', 'a.wav', 'x.wav', '--effect', 'gain level=3')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('one of gainDb'),
    });
  });
});

test('generate writes a tone of the stated pitch, level and length, and lists what there is', () => {
  must(
    'generate',
    'tone',
    'frequency=1k',
    'levelDb=-6 dB',
    'duration=1500ms',
    '-o',
    'tone.flac',
    '--rate',
    '32k',
  );
  const { sampleRate, channels } = soxRead(path('tone.flac'));
  expect([sampleRate, channels[0].length]).toEqual([32000, 48000]);
  expect(amplitudeAt(channels[0].subarray(8000, 40000), 1000, 32000)).toBeCloseTo(10 ** (-6 / 20), 3);
  expect(must('generate').stdout).toMatch(/^tone .*^sweep .*^noise /ms);
});

test('a session goes through pack and unpack as a DAWproject, with a report', () => {
  must('pack', 'song', 'song.dawproject');
  writeFileSync(path('song.rpp'), '<REAPER_PROJECT\n<TRACK\n<FXCHAIN\n<JS loser/3BandEQ\n>\n>\n>\n>\n');
  expect(must('unpack', 'song.rpp', 'reaper').stderr).toContain('A plug-in was left out: loser/3BandEQ');
  must('unpack', 'song.dawproject', 'copy');
  expect(readFileSync(path('copy/session.json'), 'utf8')).toBe(
    readFileSync(path('song/session.json'), 'utf8'),
  );
});
