// The lossy writers, as FFmpeg reads their files.
import { readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fileOf, readAll, run, tones, worstDifference, writeAll } from '../../test/rig/audio-files.ts';
import { noise, sine } from '../../test/rig/signals.ts';
import { deinterleave } from '../../test/rig/tools.ts';
import { bitratesFor } from './catalogue.ts';
import { mpegHeaderAt } from './codecs/mpeg-frames.ts';

const middle = (channels) => channels.map((channel) => channel.subarray(3000, 27_000));

test.each([
  ['m4a', 1, 22050],
  ['m4a', 2, 44100],
  ['m4a', 6, 48000],
  ['opus', 1, 48000],
  ['opus', 2, 48000],
])('.%s with %i channels at %i Hz keeps its length and its place', async (extension, count, sampleRate) => {
  const channels = tones(count, 30_001).map((tone, index) =>
    index === 3 ? sine(60, 30_001, { amplitude: 0.5 }) : tone,
  );
  const path = await writeAll(extension, channels, { sampleRate });
  const { stdout, complaints } = run('ffmpeg', '-v', 'warning', '-i', path, '-f', 'f32le', '-');
  expect(complaints).toBe('');
  expect(worstDifference(middle(deinterleave(stdout, count)), middle(channels))).toBeLessThan(0.08);
  // FFmpeg decodes the padding of AAC too, but states the length without it.
  if (extension === 'm4a')
    expect(String(run('ffprobe', '-show_streams', path).stdout)).toContain('duration_ts=30001\n');
  else expect(stdout.length).toBe(4 * count * 30_001);
});

test.each([8000, 22050, 44100])('MP3 at %i Hz takes every rate of the standard', async (sampleRate) => {
  const { choices } = bitratesFor('mp3', sampleRate, 2);
  expect(choices).toHaveLength(sampleRate === 8000 ? 8 : 14);
  for (const bitrateKbps of choices) {
    const path = await writeAll('mp3', tones(2, 3000), { sampleRate, bitrateKbps });
    const bytes = readFileSync(path);
    const packet = mpegHeaderAt(bytes, mpegHeaderAt(bytes, 0).bytes);
    expect(Math.round((packet.bytes * packet.sampleRate) / packet.frames / 125)).toBe(bitrateKbps);
    expect((await readAll(path)).frames).toBe(3000);
  }
});

test.each(['m4a', 'opus', 'ogg'])('.%s follows the bit rate', async (extension) => {
  const channels = [1, 2].map((seed) => noise(96_000, { seed, amplitude: 0.3 }));
  for (const bitrateKbps of [72, 160]) {
    const path = await writeAll(extension, channels, { bitrateKbps });
    expect(statSync(path).size / 250 / bitrateKbps).toSatisfy((ratio) => ratio > 0.7 && ratio < 1.35);
    if (extension === 'ogg')
      expect(String(run('ffprobe', '-show_streams', path).stdout)).toMatch(
        new RegExp(`bit_rate=(${bitrateKbps}000|${bitrateKbps - 1}999)`),
      );
  }
});

test('what a codec cannot do is named', async () => {
  await expect(writeAll('opus', tones(1), { bitrateKbps: 900 })).rejects.toThrow('takes 8 to 256 kbit/s');
  await expect(writeAll('m4a', tones(4))).rejects.toThrow('not quad');
  await expect(writeAll('m4a', tones(6), { metadata: { speakerMask: 0 } })).rejects.toThrow(
    'no speaker layout',
  );
});

test.each(['ogg', 'opus'])(
  '.%s files that start alike have their own serials, and can be joined',
  async (extension) => {
    const start = noise(200_000);
    const files = await Promise.all(
      [200_000, 199_000].map(async (frames) =>
        readFileSync(await writeAll(extension, [start.subarray(0, frames)], { bitrateKbps: 200 })),
      ),
    );
    expect(files[0].readUInt32LE(14)).not.toBe(files[1].readUInt32LE(14));
    expect(await readAll(fileOf(...files))).toMatchObject({ frames: 399_000, warnings: [] });
  },
);
