// Every parser of ours, on seeded damage: it reads the file or refuses it, in bounded work and memory.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convertWith, newPath, run, tones, writeAll } from '../../test/rig/audio-files.ts';
import { compressedMatlab, wrappedSd2 } from '../../test/rig/old-formats.ts';
import { seededRandom } from '../../test/rig/signals.ts';
import { WavedeskError } from '../errors.ts';
import { sealPage } from './codecs/ogg-pages.ts';
import { openAudio } from './open.ts';

const ROUNDS = Number(process.env.WAVEDESK_MUTATIONS ?? 120);
const metadata = {
  tags: { title: 'Ω', album: 'Album', composer: 'Ann', originator: 'X' },
  pictures: [{ type: 3, mimeType: 'image/png', description: 'Front', bytes: Buffer.from('PNG') }],
  sampler: { rootKey: 45, cents: 3, gainDb: 0, lowKey: 0, highKey: 99, lowVelocity: 1, highVelocity: 127 },
  markers: [{ name: 'Mark', frame: 3, lengthFrames: 4 }],
  loops: [{ startFrame: 1, endFrame: 9 }],
  timeReferenceFrames: 5,
};
const source = await writeAll('wav', tones(2, 300), { encoding: 's16', metadata });
const ours = (extension) => () => writeAll(extension, tones(2, 300), { metadata });
const theirs = (command, extension) => () => convertWith(command, source, extension);
const WORDS = [
  '00000000',
  'ffffffff',
  '7fffffff',
  'ffffff7f',
  '80000000',
  '00000080',
  '00000001',
  '01000000',
];

function mutate(original, random) {
  const below = (limit) => Math.floor(random() * limit);
  let bytes = Buffer.from(original);
  for (let count = 1 + below(3); count > 0; count--) {
    const at = below(random() < 0.8 ? Math.min(bytes.length, [64, 256, 1100][below(3)]) : bytes.length);
    const kind = below(10);
    if (kind < 4) bytes[at] = below(256);
    else if (kind < 8) Buffer.from(WORDS[below(WORDS.length)], 'hex').copy(bytes, at);
    else
      bytes = Buffer.concat([
        bytes.subarray(0, at),
        kind === 8 ? bytes.subarray(at + 1 + below(8)) : Buffer.alloc(0),
      ]);
  }
  return bytes;
}

/** Ogg drops a page with a wrong checksum, which would hide the damage from the parsers behind it. */
function resealOgg(bytes) {
  for (
    let at = bytes.indexOf('OggS');
    at >= 0 && at + 27 < bytes.length;
    at = bytes.indexOf('OggS', at + 1)
  ) {
    const lacing = bytes.subarray(at + 27, at + 27 + bytes[at + 26]);
    sealPage(
      bytes.subarray(
        at,
        lacing.reduce((end, length) => end + length, at + 27 + lacing.length),
      ),
      bytes.readUInt32LE(at + 18),
    );
  }
}

async function readToEnd(path) {
  const reader = await openAudio(path, { ffmpeg: false });
  try {
    const channels = Array.from({ length: reader.info.channelCount }, () => new Float32Array(1024));
    let frames = 0;
    for (let count; (count = await reader.read(channels, 1024)) > 0; frames += count) {
      if (frames > 2 ** 22 || !channels.every((channel) => channel.every(Number.isFinite)))
        throw new Error('Runaway or non-finite audio.');
    }
  } finally {
    reader.close();
  }
}

test.each([
  ...['wav', 'aifc', 'au', 'caf'].map((extension) => [extension, 1, ours(extension)]),
  ...['flac', 'mp3', 'ogg'].map((extension) => [extension, 0.25, ours(extension)]),
  ...['rf64', 'w64', 'nist', 'sf', 'mat4', 'mat5'].map((extension) => [
    extension,
    1,
    theirs('sndfile-convert IN OUT', extension),
  ]),
  ...['voc', '8svx', 'avr', 'maud', 'hcom', 'smp', 'sndt', 'txw', 'wve'].map((extension) => [
    extension,
    1,
    theirs('sox IN OUT', extension),
  ]),
  ['sds', 1, theirs('sox IN -c 1 OUT', 'sds')],
  ['SD2 in MacBinary', 1, () => wrappedSd2(convertWith('sndfile-convert IN OUT', source, 'sd2'))],
  ['compressed MATLAB', 1, () => compressedMatlab(convertWith('sndfile-convert IN OUT', source, 'mat5'))],
  ['IMA ADPCM', 1, theirs('sox IN -e ima-adpcm OUT', 'wav')],
  ['MS ADPCM', 1, theirs('sox IN -e ms-adpcm OUT', 'wav')],
  ['ima4', 1, theirs('ffmpeg -i IN -vn -c:a adpcm_ima_qt OUT', 'aiff')],
  ['opus', 0.25, theirs('ffmpeg -i IN OUT', 'opus')],
  ['Ogg FLAC', 0.25, theirs('flac --ogg --no-padding IN -o OUT', 'oga')],
  ['bz2', 0.25, () => (run('bzip2', '-k', source), `${source}.bz2`)],
])('%s', async (name, share, make) => {
  const original = readFileSync(await make());
  const random = seededRandom(original.length);
  const path = newPath();
  const memoryBefore = process.memoryUsage().rss;
  const crashes = [];
  let readCount = 0;
  for (let round = 0; round < share * ROUNDS; round++) {
    const bytes = mutate(original, random);
    if (round % 2) resealOgg(bytes);
    writeFileSync(path, bytes);
    await readToEnd(path).then(
      () => readCount++,
      (error) => error instanceof WavedeskError || crashes.push(`round ${round}: ${error.stack}`),
    );
  }
  expect(crashes).toEqual([]);
  expect(readCount > 0 || name === 'bz2').toBe(true);
  expect(process.memoryUsage().rss - memoryBefore).toBeLessThan(500e6);
});
