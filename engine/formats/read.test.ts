// Files made by SoX, libsndfile, FFmpeg and flac must decode as one of those tools decodes them.
import { readFileSync } from 'node:fs';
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
import { deinterleave, ffmpegRead, soxWrite } from '../../test/rig/tools.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { openAudio, openPcm } from './open.ts';

const sources = Object.fromEntries(
  [1, 2, 6].map((count) => [count, soxWrite(newPath('wav'), tones(count, 20_001))]),
);
const FFMPEG = 'ffmpeg -i IN';
const bySox = (path, count) => deinterleave(run('sox', path, '-t', 'f32', '-').stdout, count);
function bySndfile(path, count) {
  // As integers, because sndfile-convert normalises whatever goes to floats.
  const bytes = readFileSync(convertWith('sndfile-convert -pcm32 -endian=little IN OUT', path, 'raw'));
  const samples = Float32Array.from(
    new Int32Array(new Uint8Array(bytes).buffer),
    (sample) => sample / 2 ** 31,
  );
  return deinterleave(Buffer.from(samples.buffer), count);
}

test.each([
  ['sox IN -b 8 OUT', 'wav', 1, 'wav u8', bySox],
  ['sox IN -b 24 OUT', 'wav', 6, 'wav s24', bySox],
  ['sox IN -B -b 16 OUT', 'wav', 2, 'wav s16', bySox],
  ['sox IN -e float -b 64 OUT', 'wav', 2, 'wav f64', bySox],
  ['sox IN -e a-law OUT', 'wav', 2, 'wav alaw', bySox],
  ['sox IN -e ima-adpcm OUT', 'wav', 2, 'wav ima-adpcm', bySox],
  ['sox IN -e ms-adpcm OUT', 'wav', 2, 'wav ms-adpcm', bySox],
  ['sndfile-convert -pcm24 IN OUT', 'rf64', 2, 'rf64 s24', bySndfile],
  ['sndfile-convert -pcm16 IN OUT', 'w64', 1, 'w64 s16', bySndfile],
  [`${FFMPEG} -c:a pcm_s64le OUT`, 'wav', 2, 'wav s64', ffmpegRead],
  ['sox IN -b 24 OUT', 'aiff', 2, 'aiff s24', bySox],
  ['sndfile-convert -pcm24 -endian=little IN OUT', 'aif', 2, 'aifc s24', bySndfile],
  [`${FFMPEG} -c:a adpcm_ima_qt OUT`, 'aiff', 2, 'aifc ima4', ffmpegRead],
  ['sox IN -e u-law OUT', 'au', 1, 'au ulaw', bySox],
  ['sndfile-convert -pcm32 -endian=little IN OUT', 'au', 2, 'au s32', bySndfile],
  ['sndfile-convert -float32 IN OUT', 'caf', 2, 'caf f32', ffmpegRead],
  [`${FFMPEG} -c:a pcm_s24le OUT`, 'caf', 6, 'caf s24', ffmpegRead],
  ['sox IN -b 16 OUT', 'sph', 2, 'nist s16', bySox],
  ['sndfile-convert -ulaw IN OUT', 'nist', 1, 'nist ulaw', bySndfile],
  ['sndfile-convert -pcm16 -endian=big IN OUT', 'sf', 2, 'ircam s16', bySndfile],
  ['sox IN -e float OUT', 'sf', 1, 'ircam f32', bySox],
  ['sox IN -b 8 OUT', 'voc', 2, 'voc u8', bySox],
  [`${FFMPEG} -c:a pcm_s16le OUT`, 'voc', 2, 'voc s16', ffmpegRead],
  ['sox IN OUT', '8svx', 2, '8svx s8', bySox],
  ['sndfile-convert -pcm16 IN OUT', 'svx', 1, '8svx s16', bySndfile],
  ['sox IN -b 16 -e signed OUT', 'avr', 2, 'avr s16', bySox],
  ['sox IN -b 16 OUT', 'flac', 2, 'flac s16', bySox],
  ['sox IN -b 24 OUT', 'flac', 6, 'flac s24', bySox],
  [`${FFMPEG} -c:a flac OUT`, 'oga', 2, 'ogg s24', () => bySox(sources[2], 2)],
])('%s to .%s, %i channels', async (command, extension, channelCount, name, decode) => {
  const path = convertWith(command, sources[channelCount], extension);
  // Under a name that says nothing.
  const { info, channels, frames, warnings } = await readAll(fileOf(readFileSync(path)));
  expect([`${info.container} ${info.encoding}`, info.frames ?? frames, warnings]).toEqual([name, frames, []]);
  expect(info.sampleRate / 48000).toBeCloseTo(1, 1);
  expect(worstDifference(channels, decode(path, channelCount))).toBeLessThan(2e-7);
});

test.each([
  ['libmp3lame -q:a 2', 'mp3', 2, 'mp3'],
  ['libmp3lame', 'mp3', 1, 'mp3'],
  ['libvorbis', 'ogg', 2, 'vorbis'],
  ['libvorbis', 'ogg', 6, 'vorbis'],
  ['libopus', 'opus', 2, 'opus'],
  ['libopus', 'opus', 6, 'opus'],
])('%s in .%s with %i channels is gapless and in order', async (codec, extension, channelCount, encoding) => {
  const path = convertWith(
    `${FFMPEG} -metadata title=Ω日本 -c:a ${codec} OUT`,
    sources[channelCount],
    extension,
  );
  const { info, channels, frames, warnings } = await readAll(path);
  expect([info.encoding, info.frames, frames, info.tags.title, warnings]).toEqual([
    encoding,
    20_001,
    20_001,
    'Ω日本',
    [],
  ]);
  const start = (all) => all.map((channel) => channel.subarray(0, 19_000));
  expect(worstDifference(start(channels), start(ffmpegRead(path, channelCount)))).toBeLessThan(2e-3);
});

test('MPEG layer II', async () => {
  const path = convertWith(`${FFMPEG} OUT`, sources[2], 'mp2');
  const { info, channels } = await readAll(path);
  expect(info.encoding).toBe('mp2');
  expect(worstDifference(channels, ffmpegRead(path, 2))).toBeLessThan(2e-3);
});

test('chained Ogg streams play one after the other', async () => {
  const [first, second] = [1, 2].map(() => readFileSync(convertWith(`${FFMPEG} OUT`, sources[2], 'ogg')));
  const { info, frames, warnings } = await readAll(fileOf(first, second));
  expect([info.frames, frames, warnings]).toEqual([null, 40_002, []]);
});

test.each([12, 20, 32])('FLAC of %i bits comes out bit for bit', async (bits) => {
  const full = 2 ** (bits - 1);
  const [left, right] = tones(2, 9000);
  const channels = [left, left.map((sample, frame) => sample + right[frame] / 50)].map((channel) =>
    Float64Array.from(channel, (sample, frame) => (Math.round(sample * full) + (frame % 3)) / full),
  );
  // flac takes its width from the valid bits of an extensible header, which SoX writes and we then narrow.
  const wav = readFileSync(
    convertWith('sox -D IN -b 32 OUT', await writeAll('wav', channels, { encoding: 's32' }), 'wav'),
  );
  wav.writeUInt16LE(bits, 38);
  const path = convertWith('flac -8 IN -o OUT', fileOf(wav), 'flac');
  const result = await readAll(path, {}, Float64Array);
  expect(result.info.encoding).toBe(`s${bits}`);
  expect(worstDifference(result.channels, channels)).toBe(0);
});

describe('raw samples', () => {
  const raw = (encoding, more = {}) => ({ raw: { encoding, sampleRate: 8000, channelCount: 1, ...more } });

  test.each([
    ['s16be', 'c000'],
    ['u16le', '0040'],
    ['s24le3', '0000c0'],
    ['s20be3msb', 'c0000f'],
    ['s20be3lsb', '0c0000'],
    ['s24le4lsb', '0000c0ff'],
    ['u12le2lsb', '0004'],
    ['f32be', 'bf000000'],
    ['f64', '000000000000e0bf'],
  ])('%s reads %s as -0.5', async (encoding, hex) => {
    const { channels } = await readAll(
      fileOf('xyz', Buffer.from(hex, 'hex')),
      raw(encoding, { offsetBytes: 3 }),
    );
    expect([...channels[0]]).toEqual([-0.5]);
  });

  test('unscaled samples keep their stored values', async () => {
    const { channels } = await readAll(fileOf(Buffer.from('3930ffff', 'hex')), {
      ...raw('s16'),
      unscaled: true,
    });
    expect([...channels[0]]).toEqual([12345, -1]);
  });

  test('a layout that cannot be is refused', async () => {
    await expect(openAudio(sources[1], raw('s24le2'))).rejects.toThrow('"s24le2" is not an encoding');
  });
});

test.each(['-b 16', '-b 24', '-b 24 -B', '-b 32 -e signed', '-b 32 -e float'])(
  'readAt with %s fills just the frames asked for, in kernel memory too',
  (format) => {
    const path = convertWith(`sox IN ${format} OUT`, sources[2], format.includes('-B') ? 'aiff' : 'wav');
    const expected = bySox(path, 2);
    const reader = openPcm(path);
    for (const channels of [
      allocateChannels(2, 20_010),
      [new Float32Array(20_010), new Float32Array(20_010)],
    ]) {
      for (const [from, frames, count] of [
        [7, 1, 1],
        [100, 6, 6],
        [1, 19_003, 19_003],
        [19_998, 9, 3],
        [30_000, 5, 0],
      ]) {
        channels.forEach((channel) => channel.fill(9));
        expect(reader.readAt(from, channels, 3, frames)).toBe(count);
        const wanted = expected.map((channel) =>
          new Float32Array(20_010)
            .fill(9)
            .map((nine, at) => (at >= 3 && at < 3 + count ? channel[from + at - 3] : nine)),
        );
        expect(worstDifference(channels, wanted)).toBeLessThan(1e-7);
      }
    }
    expect(() => reader.readAt(0, allocateChannels(2, 8), 0, 9)).toThrow(RangeError);
    reader.close();
  },
);

test('openPcm gives null for what needs decoding, and throws for what is not audio', () => {
  expect(openPcm(convertWith('sox IN OUT', sources[1], 'flac'))).toBeNull();
  expect(openPcm(fileOf(run('bzip2', '-c', sources[1]).stdout))).toBeNull();
  expect(() => openPcm(fileOf('Some text, and a little more of it.'))).toThrow('not an audio file');
  expect(() => openPcm(newPath())).toThrow('no such file');
});
