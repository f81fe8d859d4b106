import { readFileSync, readdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  convertWith,
  fileOf,
  newPath,
  readAll,
  run,
  tones,
  worstDifference,
  writeAll,
} from '../../test/rig/audio-files.ts';
import { noise, randomBlocks } from '../../test/rig/signals.ts';
import { deinterleave, scratchFolder } from '../../test/rig/tools.ts';
import { WRITABLE_CONTAINERS, closestEncoding } from './catalogue.ts';
import { createAudioWriter } from './create.ts';
import { measureAudioFile } from './measure.ts';
import { openPcm } from './open.ts';
import { repairTake } from './repair.ts';

const metadata = {
  tags: { title: 'Ω 日本語', artist: 'Åsa', album: 'One', date: '2026', comment: 'two\nlines', track: '3' },
  markers: [
    { name: 'Intro ♪', frame: 480, lengthFrames: 0 },
    { name: 'Verse', frame: 960, lengthFrames: 0 },
  ],
  loops: [{ startFrame: 100, endFrame: 2000 }],
};
const STEPS = { u8: 2 ** -7, s8: 2 ** -7, s16: 2 ** -15, ulaw: 0.03, alaw: 0.03 };
const mono = { sampleRate: 48000, channelCount: 1 };

describe.each(['wav', 'aiff', 'aifc', 'au', 'caf', 'flac'])('.%s', async (container) => {
  const { encodings } = WRITABLE_CONTAINERS[container];
  const cases = encodings.map((encoding, index) => [encoding, [1, 2, 6][index % 3]]);

  const written = await Promise.all(
    cases.map(([encoding, count]) =>
      writeAll(container, tones(count), { encoding, dither: 'none', metadata }),
    ),
  );
  // Plain WAV and AU have no place to name their speakers.
  const guessing = ['wav', 'au'].includes(container) ? ['-guess_layout_max', '0'] : [];
  // One run for all the files, since FFmpeg is slow to start.
  const inputs = written.flatMap((path) => [...guessing, '-i', path]);
  const { complaints: ffmpegComplaints } = run(
    'ffmpeg',
    '-v',
    'warning',
    ...inputs,
    ...written.flatMap((path, index) => ['-map', `${index}:a`, '-f', 'f32le', `${path}.f32`]),
  );

  test.each(cases.map((pair, index) => [...pair, written[index]]))(
    '%s with %i channels reads without a warning',
    async (encoding, channelCount, path) => {
      const channels = tones(channelCount);
      const step = STEPS[encoding] ?? 2 ** -23;
      const outputs = [{ stdout: readFileSync(`${path}.f32`), complaints: ffmpegComplaints }];
      // SoX has no µ-law or A-law in AIFF-C, and rescales floats in any CAF file, FFmpeg's too.
      if (!/^(aif.*law|caf f\d+)$/.test(`${container} ${encoding}`))
        outputs.push(run('sox', path, '-t', 'f32', '-'));
      for (const { stdout, complaints } of outputs) {
        // FFmpeg estimates the length of any CAF file, its own too, and says that it skips markers.
        expect(complaints.replace(/.*(Estimating duration|CAF chunk.*\((mark|strg)\)).*\n/g, '')).toBe('');
        expect(worstDifference(deinterleave(stdout, channelCount), channels)).toBeLessThanOrEqual(step);
      }
      const log = String(run('sndfile-info', path).stdout);
      expect(log).toMatch(/Frames +: 5001/);
      expect(log).not.toMatch(/\(should be|error|warning/i);
      const ours = await readAll(path);
      expect([ours.info.encoding, ours.warnings]).toEqual([encoding, []]);
      expect(worstDifference(ours.channels, channels)).toBeLessThanOrEqual(step);
    },
  );

  test.each([0, 1])('%i frames', async (frames) => {
    const result = await readAll(await writeAll(container, tones(1, frames)));
    expect([result.frames, result.warnings]).toEqual([frames, []]);
  });
});

test.each([
  ['mp3', 2, 44100],
  ['mp3', 1, 8000],
  ['mp3', 2, 22050],
  ['ogg', 2, 48000],
  ['ogg', 1, 96000],
])(
  '.%s with %i channels at %i Hz keeps its length and its place',
  async (extension, channelCount, sampleRate) => {
    const channels = tones(channelCount, 30_001);
    const path = await writeAll(extension, channels, { sampleRate, metadata });
    const { stdout, complaints } = run('ffmpeg', '-v', 'warning', '-i', path, '-f', 'f32le', '-');
    expect(complaints).toBe('');
    const middle = (all) => all.map((channel) => channel.subarray(2000, 28_000));
    const ours = await readAll(path);
    expect([ours.frames, ours.warnings]).toEqual([30_001, []]);
    for (const decoded of [ours.channels, deinterleave(stdout, channelCount)])
      expect(worstDifference(middle(decoded), middle(channels))).toBeLessThan(0.05);
    expect(String(run('sndfile-info', path).stdout)).toMatch(/Frames +: 30001/);
  },
);

test('flac accepts our checksum', async () => {
  expect(run('flac', '-tsw', await writeAll('flac', tones(2, 30_001), { metadata })).complaints).toBe('');
});

test.each(['wav', 'aiff', 'au', 'caf', 'flac', 'mp3', 'ogg'])(
  '.%s keeps tags, markers and loops',
  async (extension) => {
    const path = await writeAll(extension, tones(1), { metadata });
    const { info } = await readAll(path);
    expect(info).toMatchObject(/au|mp3/.test(extension) ? { tags: metadata.tags } : metadata);
    expect(String(run('ffprobe', '-show_entries', 'format_tags:stream_tags', path).stdout)).toContain(
      'Ω 日本語',
    );
  },
);

test('WAV keeps regions and a BWF time past 32 bits, and takes them from FFmpeg', async () => {
  const wanted = {
    timeReferenceFrames: 2 ** 33 + 5,
    markers: [{ name: 'Solo', frame: 4800, lengthFrames: 9 }],
  };
  const path = await writeAll('wav', tones(1), { metadata: wanted });
  expect((await readAll(path)).info).toMatchObject(wanted);
  expect(String(run('ffprobe', '-show_format', '-show_chapters', path).stdout)).toMatch(
    /start=4800.*Solo.*time_reference=8589934597/s,
  );
  const theirs = convertWith('ffmpeg -i IN -write_bext 1 -metadata time_reference=123 OUT', path, 'wav');
  expect((await readAll(theirs)).info.timeReferenceFrames).toBe(123);
});

test('a tag longer than an Ogg page', async () => {
  const tags = { comment: 'long '.repeat(30_000) };
  const path = await writeAll('ogg', tones(1), { metadata: { tags } });
  expect((await readAll(path)).info.tags).toEqual(tags);
  expect(run('sox', path, '-n').complaints).toBe('');
});

test('any layout passes through bit for bit', async () => {
  const layouts = fc.tuple(
    fc.constantFrom('s', 'u'),
    fc.integer({ min: 1, max: 4 }),
    fc.nat(7),
    fc.constantFrom('le', 'be'),
    fc.constantFrom('msb', 'lsb'),
    fc.integer({ min: 1, max: 3 }),
  );
  await fc.assert(
    fc.asyncProperty(layouts, async ([sign, bytes, spare, order, alignment, channelCount]) => {
      const bits = 8 * bytes - spare;
      const full = 2 ** (bits - 1);
      const encoding = `${sign}${bits}${order}${bytes}${alignment}`;
      const channels = Array.from({ length: channelCount }, (_, seed) =>
        Float64Array.of(-full, full - 1, ...noise(9, { seed, amplitude: 0.99 })).map(
          (value, frame) => (frame < 2 ? value : Math.floor(value * full)) / full,
        ),
      );
      const path = await writeAll('raw', channels, { encoding });
      expect(statSync(path).size).toBe(11 * bytes * channelCount);
      const { channels: back } = await readAll(
        path,
        { raw: { encoding, sampleRate: 8000, channelCount } },
        Float64Array,
      );
      expect(worstDifference(back, channels)).toBe(0);
    }),
  );
  const doubles = [Float64Array.of(Math.PI, 1e-200, -1 / 3)];
  expect(
    (await readAll(await writeAll('aifc', doubles, { encoding: 'f64' }), {}, Float64Array)).channels,
  ).toEqual(doubles);
});

test.each(['wav', 'flac', 'mp3', 'ogg', 'm4a', 'opus'])(
  '.%s does not depend on how the audio is cut',
  async (extension) => {
    const channels = [noise(20_000), noise(20_000, { seed: 2 })];
    const path = newPath(extension);
    const writer = await createAudioWriter(path, { sampleRate: 48000, channelCount: 2, encoding: 's16' });
    for (const [start, end] of randomBlocks(20_000))
      writer.write(
        channels.map((channel) => channel.subarray(start)),
        end - start,
      );
    writer.finish();
    expect(
      readFileSync(path).equals(readFileSync(await writeAll(extension, channels, { encoding: 's16' }))),
    ).toBe(true);
  },
);

test('overs clip and are counted, and unscaled samples keep their values', async () => {
  const path = newPath('raw');
  const writer = await createAudioWriter(path, { ...mono, encoding: 's16', unscaled: true });
  writer.write([Float32Array.of(12345, 65536, -40000, NaN)], 4);
  writer.finish();
  expect([readFileSync(path).toString('hex'), writer.clippedSamples, writer.peaks]).toEqual([
    '3930ff7f00800000',
    2,
    [2],
  ]);
});

test.each(['wav', 'aiff', 'caf'])('.%s can be truncated, and its PEAK chunk follows', async (extension) => {
  const path = newPath(extension);
  const writer = await createAudioWriter(path, { ...mono, encoding: 'f32', peakChunk: true });
  writer.write([Float32Array.of(0.125, -0.25, 0.75)], 3);
  writer.truncate(2);
  writer.write([Float32Array.of(0.0625, 0)], 2);
  writer.finish();
  expect(await measureAudioFile(path)).toEqual({ frames: 4, peaks: [0.25], warnings: [] });
  expect(String(run('sndfile-info', path).stdout)).toMatch(/Position +Value\s+0 +1 +0\.25/);
});

test('an older file is replaced only on request, and only by a whole one', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'mix.wav');
  writeFileSync(path, 'older');
  await expect(createAudioWriter(path, mono)).rejects.toThrow('already exists');
  const writer = await createAudioWriter(path, { ...mono, overwrite: true });
  writer.write(tones(1), 100);
  writer.seal();
  writer.abort();
  await expect(createAudioWriter(join(folder, 'mix.mp3'), { ...mono, bitrateKbps: 7 })).rejects.toThrow(
    'kbit/s',
  );
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['mix.wav'], 'older']);
});

test.each([
  ['x.txt', {}, 'Cannot tell which format'],
  ['x.flac', { encoding: 'f32' }, 'FLAC cannot hold f32'],
  ['x.mp3', { sampleRate: 96000 }, 'not 96000'],
  ['x.ogg', { channelCount: 3 }, 'at most 2 channels'],
  ['none/x.wav', {}, 'no such file or folder'],
])('%s with %o is refused', async (name, options, message) => {
  await expect(createAudioWriter(join(scratchFolder(), name), { ...mono, ...options })).rejects.toThrow(
    message,
  );
});

test('the closest encoding loses nothing that the container can keep', () => {
  const pairs = [
    ['aiff', 'u8'],
    ['wav', 's8'],
    ['wav', 's20'],
    ['flac', 'f32'],
    ['flac', 'ulaw'],
    ['wav', 'mp3'],
    ['au', 'f64'],
  ];
  expect(pairs.map(([container, encoding]) => closestEncoding(container, encoding))).toEqual([
    's8',
    'u8',
    's24',
    's24',
    's16',
    'f32',
    'f64',
  ]);
});

describe('a take', () => {
  const startTake = async () => {
    const path = newPath('wav');
    const writer = await createAudioWriter(path, {
      ...mono,
      inPlace: true,
      metadata: { timeReferenceFrames: 77 },
    });
    writer.write(tones(1), 1001);
    writer.updateHeader({ sync: true });
    return { path, writer };
  };
  const framesOf = (path) => Number(run('soxi', '-s', path).stdout);

  test('is valid after each update, and gets its last frames back after a crash', async () => {
    const { path, writer } = await startTake();
    expect(framesOf(path)).toBe(1001);
    expect(String(run('sndfile-info', path).stdout)).not.toMatch(/\(should be/);
    writer.write([tones(1)[0].subarray(1001)], 500);
    const crashed = fileOf(readFileSync(path), '\x55');
    writer.finish();
    expect([repairTake(crashed), repairTake(path)]).toEqual([1501, 1501]);
    expect(readFileSync(crashed).equals(readFileSync(path))).toBe(true);
    expect((await readAll(crashed)).info.timeReferenceFrames).toBe(77);
  });

  test('becomes RF64 past 4 GB', async () => {
    const { path, writer } = await startTake();
    writer.abort();
    truncateSync(path, statSync(path).size + 3 * 2 ** 31);
    const frames = 1001 + 2 ** 31;
    expect(repairTake(path)).toBe(frames);
    const reader = openPcm(path);
    expect([reader.info.container, reader.info.frames, reader.warnings]).toEqual(['rf64', frames, []]);
    reader.close();
    expect(String(run('ffprobe', '-show_streams', path).stdout)).toContain(`duration_ts=${frames}`);
    truncateSync(path);
  });

  test("is not mistaken for somebody else's file", async () => {
    const path = convertWith('sox IN OUT', await writeAll('wav', tones(1)), 'wav');
    expect(() => repairTake(path)).toThrow('not a take');
  });
});
