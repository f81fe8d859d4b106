// The formats of older machines and of research, against SoX, libsndfile and FFmpeg.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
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
import { compressedMatlab, forkPathOf, wrappedSd2 } from '../../test/rig/old-formats.ts';
import { deinterleave } from '../../test/rig/tools.ts';
import { WRITABLE_CONTAINERS, closestEncoding } from './catalogue.ts';
import { CUT_OFF } from './containers/header.ts';
import { createAudioWriter } from './create.ts';
import { f64be, joinFields, u16be, u32be, u32le, zeros } from './io/bytes.ts';

// This length needs no padding, which SoX would read as audio, and fills the packets of a sample dump.
const FRAMES = 4800;
const sources = [
  null,
  await writeAll('wav', tones(1, FRAMES), { encoding: 's16' }),
  await writeAll('wav', tones(2, FRAMES)),
];
const made = (command, extension, channelCount = 1) => convertWith(command, sources[channelCount], extension);

function printed(channelCount, ...command) {
  const { stdout, complaints } = run(...command);
  expect(complaints).toBe('');
  return deinterleave(stdout, channelCount);
}
const bySox = (path, channelCount) => printed(channelCount, 'sox', path, '-t', 'f32', '-');
const byFfmpeg = (path, channelCount) =>
  printed(channelCount, 'ffmpeg', '-v', 'error', '-i', path, '-f', 'f32le', '-');
const bySndfile = async (path) =>
  (await readAll(convertWith('sndfile-convert -pcm32 IN OUT', path, 'wav'))).channels;

function patched(path, at, ...bytes) {
  const copy = readFileSync(path);
  copy.set(bytes, at < 0 ? copy.length + at : at);
  return fileOf(copy);
}

describe('reading', () => {
  test.each([
    ['sox IN -r 11025 OUT', 'hcom', 1, 'hcom u8 11025', bySox],
    ['sox IN -b 16 OUT', 'maud', 2, 'maud s16 48000', bySox],
    ['sox IN -b 8 -e unsigned OUT', 'maud', 1, 'maud u8 48000', bySox],
    ['sox IN -e a-law OUT', 'maud', 2, 'maud alaw 48000', bySox],
    ['sox IN -e mu-law OUT', 'maud', 1, 'maud ulaw 48000', bySox],
    ['sox IN OUT', 'smp', 1, 'smp s16 48000', bySox],
    ['sox IN OUT', 'sndt', 1, 'sndt u8 48000', bySox],
    ['sox IN OUT', 'wve', 1, 'wve alaw 8000', bySox],
    ['sndfile-convert -pcm16 IN OUT', 'sds', 1, 'sds s16 48000', bySndfile],
    ['sndfile-convert -pcm24 IN OUT', 'sds', 1, 'sds s24 48000', bySndfile],
    ['sndfile-convert -pcm16 IN OUT', 'mat4', 2, 'mat4 s16 48000', bySndfile],
    ['sndfile-convert -float32 -endian=big IN OUT', 'mat4', 1, 'mat4 f32 48000', bySndfile],
    ['sndfile-convert -pcmu8 IN OUT', 'mat5', 1, 'mat5 u8 48000', bySndfile],
    ['sndfile-convert -float64 -endian=big IN OUT', 'mat5', 2, 'mat5 f64 48000', bySndfile],
    ['sndfile-convert -pcm16 IN OUT', 'sd2', 1, 'sd2 s16 48000', bySndfile],
    ['sndfile-convert -pcm24 IN OUT', 'sd2', 2, 'sd2 s24 48000', bySndfile],
  ])('%s .%s', async (command, extension, channelCount, description, judge) => {
    const path = made(command, extension, channelCount);
    const { info, channels, warnings, frames } = await readAll(path);
    expect([`${info.container} ${info.encoding} ${info.sampleRate}`, warnings]).toEqual([description, []]);
    const theirs = await judge(path, channelCount);
    expect([frames, info.frames]).toEqual([theirs[0].length, theirs[0].length]);
    expect(worstDifference(channels, theirs)).toBeLessThan(1e-7);
  });

  test('TX16W ends where its header says, before the padding that SoX reads too', async () => {
    const path = convertWith('sox -r 50000 IN OUT', sources[1], 'txw');
    const { info, channels, frames } = await readAll(path);
    expect([info.encoding, info.sampleRate, frames, info.loops]).toEqual(['s12', 50000, FRAMES, []]);
    expect(worstDifference(channels, [bySox(path, 1)[0].subarray(0, frames)])).toBe(0);
    // Looped, and with no code for the rate.
    expect((await readAll(patched(path, 22, 0x49, 0))).info).toMatchObject({
      sampleRate: 50000,
      loops: [{ startFrame: FRAMES - 64, endFrame: FRAMES }],
    });
  });

  test('the loops of SampleVision and of a sample dump are read', async () => {
    const smp = patched(made('sox IN OUT', 'smp'), -213, 10, 0, 0, 0, 0, 1, 0, 0, 2, 3, 0);
    expect((await readAll(patched(smp, -13, 45))).info).toMatchObject({
      loops: [{ startFrame: 10, endFrame: 256, direction: 'alternating', playCount: 3 }],
      markers: [],
      sampler: { rootKey: 45 },
    });
    const dump = patched(made('sox IN OUT', 'sds'), 13, 10, 0, 0, 127, 1, 0, 0);
    expect((await readAll(dump)).info.loops).toEqual([{ startFrame: 10, endFrame: 256 }]);
  });

  test.each(['hcom', 'sds'])('a changed byte in .%s fails its checksum', async (extension) => {
    const path = made('sox IN OUT', extension);
    const at = Math.floor(0.7 * readFileSync(path).length);
    const { warnings } = await readAll(patched(path, at, readFileSync(path)[at] ^ 1));
    expect(warnings).toEqual([expect.stringMatching(/checksum|cut off/)]);
  });

  test.each(['hcom', 'maud', 'sndt', 'txw', 'wve', 'sds', 'mat4', 'mat5'])(
    '.%s that is cut off gives its start, and a warning',
    async (extension) => {
      const path = made('sox IN OUT', extension);
      const whole = await readAll(path);
      const { channels, frames, warnings } = await readAll(fileOf(readFileSync(path).subarray(0, -400)));
      expect([warnings, frames > 0 && frames < whole.frames]).toEqual([[CUT_OFF], true]);
      expect(channels[0]).toEqual(whole.channels[0].subarray(0, frames));
    },
  );

  test('Sound Designer II finds its fork in MacBinary and AppleDouble, and says when there is none', async () => {
    const path = made('sndfile-convert IN OUT', 'sd2', 2);
    const { channels } = await readAll(path);
    expect((await readAll(wrappedSd2(path))).channels).toEqual(channels);
    const fork = readFileSync(forkPathOf(path));
    const entries = [9, 50, 32, 2, 82, fork.length].map(u32be);
    writeFileSync(
      forkPathOf(path),
      joinFields(u32be(0x51607), u32be(0x20000), zeros(16), u16be(2), entries, zeros(32), fork),
    );
    expect((await readAll(path)).channels).toEqual(channels);
    rmSync(forkPathOf(path));
    await expect(readAll(path)).rejects.toThrow('resource fork, which is missing');
  });

  test('MATLAB may be compressed, have a column for each channel, and lack a rate', async () => {
    const path = made('sndfile-convert -pcm16 IN OUT', 'mat5', 2);
    expect((await readAll(compressedMatlab(path))).channels).toEqual((await readAll(path)).channels);
    // SciPy stores a whole number in 64 bits. This takes the place of the eight bytes that hold libsndfile's rate.
    const bytes = readFileSync(patched(path, 132, 72));
    const wideRate = fileOf(bytes.subarray(0, 192), ...[12, 8, 44100, 0].map(u32le), bytes.subarray(200));
    expect((await readAll(wideRate)).info.sampleRate).toBe(44100);
    const matrix = (name, rows, ...values) =>
      joinFields(
        [1000, rows, values.length / rows, 0, name.length + 1].map(u32be),
        `${name}\0`,
        values.map(f64be),
      );
    const audio = matrix('y', 3, 0.5, 0.25, 0, -0.5, -0.25, 1);
    const { info, channels } = await readAll(fileOf(audio, matrix('Fs', 1, 44100)));
    expect([info.sampleRate, ...channels.map((channel) => [...channel])]).toEqual([
      44100,
      [0.5, 0.25, 0],
      [-0.5, -0.25, 1],
    ]);
    expect((await readAll(fileOf(audio))).warnings).toEqual([expect.stringContaining('8192 Hz')]);
    await expect(readAll(fileOf(matrix('Fs', 1, 44100)))).rejects.toThrow('no matrix');
    await expect(readAll(fileOf('MATLAB 7.3 MAT-file'))).rejects.toThrow('MATLAB 7.3');
  });
});

describe.each(['nist', 'ircam', 'voc', '8svx'])('writing %s', (container) => {
  const { encodings, extensions } = WRITABLE_CONTAINERS[container];
  const STEPS = { u8: 2 ** -7, s8: 2 ** -7, s16: 2 ** -15, ulaw: 0.03, alaw: 0.03 };

  test.each(encodings.flatMap((encoding) => [1, 2].map((count) => [encoding, count])))(
    '%s with %i channels',
    async (encoding, channelCount) => {
      const path = await writeAll(extensions[0], tones(channelCount), { encoding, dither: 'none' });
      const { info, channels, warnings, frames } = await readAll(path);
      expect([info.container, info.encoding, info.sampleRate, frames, warnings]).toEqual([
        container,
        encoding,
        48000,
        5001,
        [],
      ]);
      expect(worstDifference(channels, tones(channelCount))).toBeLessThanOrEqual(STEPS[encoding] ?? 2 ** -23);
      const kind = `${container} ${encoding} ${channelCount}`;
      // SoX has no A-law in SPHERE, and libsndfile takes stereo 8SVX to be interleaved.
      if (!kind.startsWith('nist alaw'))
        expect(worstDifference(bySox(path, channelCount), channels)).toBeLessThan(1e-7);
      if (kind !== '8svx s8 2')
        expect(
          worstDifference(
            (await bySndfile(path)).map((each) => each.subarray(0, frames)),
            channels,
          ),
        ).toBeLessThan(1e-7);
    },
  );

  test('to a pipe, in pieces', async () => {
    const pieces = [];
    const onBytes = (bytes) => pieces.push(Buffer.from(bytes));
    const writer = await createAudioWriter('-', {
      container,
      sampleRate: 48000,
      channelCount: 2,
      dither: 'none',
      onBytes,
    });
    for (const [start, end] of [
      [0, 2000],
      [2000, 5001],
    ])
      writer.write(
        tones(2).map((channel) => channel.subarray(start, end)),
        end - start,
      );
    writer.finish();
    const { channels } = await readAll(await writeAll(extensions[0], tones(2), { dither: 'none' }));
    expect((await readAll(fileOf(...pieces))).channels).toEqual(channels);
    if (container !== 'nist') expect(worstDifference(byFfmpeg(fileOf(...pieces), 2), channels)).toBe(0);
  });
});

test('VOC goes on in another block past 16 MiB', async () => {
  const ramp = Float32Array.from({ length: 2 ** 22 + 999 }, (_, frame) => (frame % 30011) / 32768);
  const path = await writeAll('voc', [ramp, ramp]);
  expect(worstDifference((await readAll(path)).channels, [ramp, ramp])).toBe(0);
  expect(worstDifference(bySox(path, 2), [ramp, ramp])).toBe(0);
});

test('8SVX keeps four tags, and names what it cannot hold', async () => {
  const tags = { title: 'Odd', artist: 'Åsa', copyright: 'None', comment: 'Hello' };
  const path = newPath('8svx');
  const writer = await createAudioWriter(path, {
    sampleRate: 8000,
    channelCount: 1,
    metadata: { tags: { ...tags, album: 'One' } },
  });
  writer.write(tones(1), 5001);
  writer.finish();
  expect(writer.warnings).toEqual(['Amiga 8SVX has no place for the tag "album".']);
  expect((await readAll(path)).info.tags).toEqual(tags);
  expect(bySox(path, 1)[0]).toHaveLength(5001);
});

test.each([
  ['8svx', { sampleRate: 96000 }, 'Amiga 8SVX takes at most 65535 Hz, not 96000'],
  ['8svx', { channelCount: 3 }, 'Amiga 8SVX takes at most 2 channels, not 3'],
  ['voc', { channelCount: 6 }, 'Creative Voice takes at most 2 channels, not 6'],
  ['voc', { encoding: 's24' }, 'Creative Voice cannot hold s24 samples'],
])('.%s refuses %o at once', async (extension, options, message) => {
  await expect(
    createAudioWriter(newPath(extension), { sampleRate: 8000, channelCount: 1, ...options }),
  ).rejects.toThrow(message);
});

test('a container without 24 bits gets its closest encoding', () => {
  expect(['ircam', 'voc', '8svx'].map((container) => closestEncoding(container, 's24'))).toEqual([
    'f32',
    's16',
    's8',
  ]);
});
