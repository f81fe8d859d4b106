// Files as they really come.
import { readFileSync, statSync, truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  convertWith,
  fileOf,
  readAll,
  run,
  tones,
  worstDifference,
  writeAll,
} from '../../test/rig/audio-files.ts';
import { noise } from '../../test/rig/signals.ts';
import { iffChunk, riffChunk } from './containers/chunks.ts';
import { CUT_OFF } from './containers/header.ts';
import { joinFields, u16le, u32le } from './io/bytes.ts';
import { openAudio, openPcm } from './open.ts';
import { id3Tag } from './tags/id3-writer.ts';

const samples = Buffer.from(Int16Array.from(noise(3000), (sample) => sample * 32768).buffer);
const expected = [Float32Array.from(new Int16Array(samples.buffer), (sample) => sample / 32768)];
const formatChunk = ({ channels = 1, rate = 8000, blockBytes = 2 } = {}) =>
  riffChunk('fmt ', u16le(1), u16le(channels), u32le(rate), u32le(16000), u16le(blockBytes), u16le(16));
const fmt = formatChunk();
const data = riffChunk('data', samples);
const dataOfSize = (size) => joinFields('data', u32le(size), samples);
const wave = (...chunks) => riffChunk('RIFF', 'WAVE', chunks);
const grown = (path, size) => (truncateSync(path, size), path);
const id3v1 = joinFields('TAG', 'Behind'.padEnd(124, '\0'), '\xff');
const id3v2 = id3Tag({ tags: { title: 'Впереди' }, markers: [], loops: [] });

test.each([
  ['data before the format', wave(data, fmt)],
  ['an odd chunk with its pad', wave(riffChunk('odd ', 'abc'), fmt, data)],
  ['an odd chunk with a space for a pad', wave(fmt, joinFields('odd ', u32le(3), 'abc '), data)],
  ['an odd chunk with no pad', wave(joinFields('odd ', u32le(3), 'abc'), fmt, data)],
  ['a form size of 0', joinFields('RIFF', u32le(0), 'WAVE', fmt, data)],
  ['a block size of 0', wave(formatChunk({ blockBytes: 0 }), data)],
  ["FFmpeg's size on a pipe", wave(fmt, dataOfSize(0xffffffff))],
  ["SoX's size on a pipe", wave(fmt, dataOfSize(0x7ffff000))],
  ["arecord's size on a pipe", wave(fmt, dataOfSize(0x80000000))],
  ['no size, and a tag behind', joinFields(wave(fmt, dataOfSize(0xffffffff)), id3v1)],
  ['tags on both sides', joinFields(id3v2, '\0\0\0', wave(fmt, data), id3v1)],
  ['an ID3v2 tag behind', joinFields(wave(fmt, data), id3v2)],
  ['junk behind', joinFields(wave(fmt, data), '\x01\x02junk')],
  ['a cue count far too high', wave(fmt, riffChunk('cue ', u32le(0xffffffff)), data)],
  ['a list that is cut off', joinFields(wave(fmt, data), 'LIST', u32le(4e9), 'INFOINAM')],
])('WAV with %s', async (_name, bytes) => {
  const { channels, warnings } = await readAll(fileOf(bytes));
  expect([worstDifference(channels, expected), warnings]).toEqual([0, []]);
});

test('a header that was never finished gives all the audio, and one that is stale says so', async () => {
  const { channels, warnings } = await readAll(fileOf(wave(fmt, dataOfSize(0))));
  expect([worstDifference(channels, expected), warnings]).toEqual([
    0,
    [expect.stringContaining('never finished')],
  ]);
  expect((await readAll(fileOf(wave(fmt, dataOfSize(100))))).warnings).toEqual([
    expect.stringContaining('last 5900 bytes'),
  ]);
  expect((await readAll(fileOf(wave(fmt, riffChunk('data'), riffChunk('LIST', 'INFO'))))).frames).toBe(0);
});

test('tags are found around a container, and in Windows-1252', async () => {
  const tagsOf = async (...parts) => (await readAll(fileOf(...parts))).info.tags;
  expect(await tagsOf(id3v2, wave(fmt, data))).toEqual({ title: 'Впереди' });
  expect(await tagsOf(wave(fmt, data), id3v1)).toEqual({ title: 'Behind' });
  expect(
    await tagsOf(wave(fmt, riffChunk('LIST', 'INFO', riffChunk('INAM', 'Caf\xe9 \x80\0')), data)),
  ).toEqual({ title: 'Café €' });
});

test('a WAV over 4 GB whose size wrapped around', () => {
  const path = fileOf(wave(fmt, dataOfSize(samples.length)));
  truncateSync(path, statSync(path).size + 2 ** 32);
  const reader = openPcm(path);
  expect(reader.info.frames).toBe(2 ** 31 + 3000);
  expect(reader.readAt(2 ** 31 + 2990, [new Float32Array(99)], 0, 99)).toBe(10);
  reader.close();
  truncateSync(path);
});

test('NaN and infinity become 0, with a warning', async () => {
  for (const [encoding, ArrayType] of [
    ['f32', Float32Array],
    ['f64', Float64Array],
  ]) {
    const path = fileOf(Buffer.from(ArrayType.of(0.5, NaN, Infinity, -Infinity, 3).buffer));
    const { channels, warnings } = await readAll(path, {
      raw: { encoding, sampleRate: 8000, channelCount: 1 },
    });
    expect([[...channels[0]], warnings]).toEqual([[0.5, 0, 0, 0, 3], [expect.stringContaining('NaN')]]);
  }
});

describe.each(['wav', 'aiff', 'au', 'caf', 'flac', 'mp3', 'ogg'])('.%s', async (extension) => {
  const path = await writeAll(extension, [noise(120_000), noise(120_000, { seed: 2 })], { encoding: 's16' });
  const bytes = readFileSync(path);
  const whole = (await readAll(path)).channels;

  test('cut off, it gives its start and a warning', async () => {
    const { channels, frames, warnings } = await readAll(
      fileOf(bytes.subarray(0, Math.floor(0.8 * bytes.length))),
    );
    expect(warnings).toEqual([CUT_OFF]);
    expect(frames).toBeGreaterThan(80_000);
    expect(
      worstDifference(
        channels,
        whole.map((channel) => channel.subarray(0, frames)),
      ),
    ).toBe(0);
  });

  test('between ID3 tags, it gives the same audio', async () => {
    const { channels, warnings } = await readAll(fileOf(id3v2, bytes, id3v1));
    expect([worstDifference(channels, whole), warnings]).toEqual([0, []]);
  });

  if (/wav|mp3/.test(extension))
    test('in two concatenated bzip2 streams, it gives the same audio', async () => {
      const halves = [bytes.subarray(0, 9999), bytes.subarray(9999)].map(
        (half) => run('bzip2', '-1c', fileOf(half)).stdout,
      );
      const { channels, warnings } = await readAll(fileOf(...halves));
      expect([worstDifference(channels, whole), warnings]).toEqual([0, []]);
      expect((await readAll(fileOf(halves[0], halves[1].subarray(0, -3000)))).warnings).toEqual([CUT_OFF]);
      const stub = run('bzip2', '-1c', fileOf(bytes.subarray(0, 30))).stdout;
      await expect(readAll(fileOf(stub, halves[1].subarray(0, 100)))).rejects.toThrow(CUT_OFF);
    });

  if (/flac|ogg/.test(extension))
    test('damaged in the middle, it keeps the rest in time', async () => {
      const { channels, warnings } = await readAll(
        fileOf(Buffer.from(bytes).fill(7, bytes.length >> 1, (bytes.length >> 1) + 20)),
      );
      expect(warnings).toEqual([expect.stringContaining('damaged')]);
      const end = (all) => all.map((channel) => channel.subarray(100_000));
      expect(worstDifference(end(channels), end(whole))).toBe(0);
    });
});

test.each([
  [() => fileOf(''), 'it is empty'],
  [() => fileOf(wave(fmt)), '"data" chunk is missing'],
  [
    () => fileOf(wave(formatChunk({ channels: 2000 }), data)),
    '2000 channels is outside the limit of 1 to 1024',
  ],
  [() => fileOf(wave(formatChunk({ rate: 4e9 }), data)), 'sample rate of 4000000000 Hz is outside the limit'],
  [() => fileOf(wave(Buffer.alloc(8 * 100_001, riffChunk('JUNK')), fmt, data)), 'limit of 100000 chunks'],
  [
    () => grown(fileOf(wave(fmt, data, 'LIST', u32le(2 ** 26 + 1))), 2 ** 27),
    'tags are over the limit of 64 MiB',
  ],
  [() => fileOf(iffChunk('FORM', 'MAUD')), '"MHDR" chunk is missing'],
  [async () => convertWith('sox IN OUT', await writeAll('wav', tones(1)), 'sox'), "SoX's own format"],
  [async () => convertWith('sox IN -r 8000 -e gsm OUT', await writeAll('wav', tones(1)), 'wav'), 'GSM 6.10'],
  [
    () => fileOf(run('bzip2', '-c', fileOf(Buffer.alloc(99_999))).stdout),
    'what it unpacks to is not an audio file',
  ],
  [() => fileOf(samples), 'not an audio file'],
])('refusal %#: $1', async (make, message) => {
  await expect(openAudio(await make(), { ffmpeg: false })).rejects.toThrow(message);
});
