// Damage moves nothing, and files that were cut or joined without encoding them again read whole.
import { readFileSync, statSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  convertWith,
  fileOf,
  readAll,
  tones,
  worstDifference,
  writeAll,
} from '../../test/rig/audio-files.ts';
import { noise, sine } from '../../test/rig/signals.ts';
import { DAMAGED } from './codecs/silence.ts';
import { UNFINISHED } from './containers/header.ts';
import { openPcm } from './open.ts';

/** Quiet, then loud, so that the packets of a variable bit rate differ in size. */
const music = [
  sine(300, 96_000, { amplitude: 0.1 }).map((sample, frame) => (frame < 20_000 ? sample : 0)),
  noise(96_000, { amplitude: 0.2 }).fill(0, 0, 20_000),
];
const source = await writeAll('wav', music, { encoding: 's16' });
const mp3 = (flags) => readFileSync(convertWith(`ffmpeg -i IN ${flags} OUT`, source, 'mp3'));
const tagged = readFileSync(await writeAll('mp3', music, { bitrateKbps: 128 }));
const ends = (channels) => channels.map((channel) => channel.subarray(80_000));

test.each([
  ['a constant bit rate', () => tagged],
  ['no length tag', () => mp3('-b:a 128k -write_xing 0')],
  ['a variable bit rate', () => mp3('-q:a 0')],
])('a lost disk block in MP3 with %s becomes silence of its own length', async (_name, make) => {
  const bytes = make();
  const whole = await readAll(fileOf(bytes));
  for (const filler of [0, Buffer.from(noise(1024).buffer)]) {
    const hurt = await readAll(fileOf(Buffer.from(bytes).fill(filler, 8192, 12_288)));
    expect([hurt.frames, hurt.info.frames, hurt.warnings]).toEqual([whole.frames, whole.frames, [DAMAGED]]);
    expect(worstDifference(ends(hurt.channels), ends(whole.channels))).toBeLessThan(1e-5);
  }
});

test('junk before the first packet, or put in between two, changes nothing', async () => {
  const { channels } = await readAll(fileOf(tagged));
  const junk = Buffer.from(noise(100_000).buffer);
  for (const parts of [
    [junk, tagged],
    [tagged.subarray(0, 3840), junk, tagged.subarray(3840)],
  ]) {
    const read = await readAll(fileOf(...parts));
    expect([worstDifference(read.channels, channels), read.warnings]).toEqual([0, []]);
  }
});

test.each(['mp3', 'ogg', 'flac', 'wav'])(
  '.%s joined from mono at 22,050 Hz and stereo at 44,100 Hz',
  async (extension) => {
    const tone = (frames, sampleRate, hz) =>
      Float32Array.from(
        { length: frames },
        (_, frame) => 0.5 * Math.sin((2 * Math.PI * hz * frame) / sampleRate),
      );
    const metadata = { tags: { title: 'Part' } };
    const first = await writeAll(extension, [tone(11_025, 22_050, 440)], { sampleRate: 22_050, metadata });
    const stereo = [tone(20_000, 44_100, 300), tone(20_000, 44_100, 700)];
    const second = await writeAll(extension, stereo, { sampleRate: 44_100, metadata });
    const { info, frames, channels, warnings } = await readAll(
      fileOf(readFileSync(first), readFileSync(second)),
    );
    expect([info.sampleRate, frames, info.frames ?? frames]).toEqual([44_100, 42_050, 42_050]);
    expect(warnings).toEqual([expect.stringContaining('different sample rates')]);
    const inner = (all, start) => all.map((channel) => channel.subarray(start + 2000, start + 18_000));
    expect(
      worstDifference(inner(channels, 0), inner(Array(2).fill(tone(22_050, 44_100, 440)), 0)),
    ).toBeLessThan(0.03);
    expect(worstDifference(inner(channels, 22_050), inner(stereo, 0))).toBeLessThan(0.03);
  },
);

test('FLAC that was cut without encoding it again starts where it was cut', async () => {
  const cut = convertWith(
    'ffmpeg -ss 1 -i IN -c copy OUT',
    await writeAll('flac', music, { encoding: 's16' }),
    'flac',
  );
  const [ours, theirs] = await Promise.all(
    [cut, convertWith('ffmpeg -i IN OUT', cut, 'wav')].map((path) => readAll(path)),
  );
  expect([worstDifference(ours.channels, theirs.channels), ours.info.frames, ours.warnings]).toEqual([
    0,
    null,
    [],
  ]);
});

test.each([0, 4000])('a WAV file past 4 GiB whose header still says %i bytes', async (stated) => {
  const bytes = readFileSync(await writeAll('wav', tones(1, 5000), { encoding: 's16' }));
  bytes.writeUInt32LE(stated, bytes.indexOf('data') + 4);
  const path = fileOf(bytes);
  truncateSync(path, statSync(path).size + 2 ** 32 + 2 ** 27);
  const reader = openPcm(path);
  reader.close();
  truncateSync(path);
  expect([reader.info.frames, reader.warnings]).toEqual([5000 + 2 ** 31 + 2 ** 26, [UNFINISHED]]);
});

test.each(['caf', 'aiff'])(".%s in the order of film comes in WAV's order", async (extension) => {
  const channels = tones(6, 500);
  const bytes = readFileSync(await writeAll(extension, channels, { encoding: 'f32' }));
  // MPEG_5_1_C: L C R Ls Rs LFE.
  bytes.writeBigUInt64BE(
    0x007b0006_00000000n,
    extension === 'caf' ? bytes.indexOf('chan') + 12 : bytes.indexOf('CHAN') + 8,
  );
  const { info, channels: read } = await readAll(fileOf(bytes));
  expect([info.speakerMask, read]).toEqual([0x3f, [0, 2, 1, 5, 3, 4].map((index) => channels[index])]);
});

test.each(['wav', 'aiff', 'caf', 'flac'])(
  '.%s can say that its channels are for no speakers',
  async (extension) => {
    const path = await writeAll(extension, tones(6, 50), { metadata: { speakerMask: 0 } });
    expect((await readAll(path)).info.speakerMask).toBe(0);
  },
);

test('float WAV above two channels names its speakers', async () => {
  const bytes = readFileSync(await writeAll('wav', tones(6, 50), { encoding: 'f32' }));
  const at = bytes.indexOf('fmt ') + 8;
  expect([bytes.readUInt16LE(at), bytes.readUInt32LE(at + 20)]).toEqual([0xfffe, 0x3f]);
});
