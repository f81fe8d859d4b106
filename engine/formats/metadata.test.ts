import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import wavefile from 'wavefile';
import { expect, test } from 'vitest';
import { convertWith, fileOf, newPath, readAll, run, tones, writeAll } from '../../test/rig/audio-files.ts';
import { createAudioWriter } from './create.ts';
import { joinFields, u16be, u24be, u32be, u32le, u8, zeros } from './io/bytes.ts';
import { decodeText } from './io/text.ts';
import { rescaleMetadata, withLevelChanged } from './metadata.ts';
import { DESCRIBED_FRAMES, GENRES, ID3_FRAMES } from './tags/id3-names.ts';

const audio = tones(1, 4800);
const source = await writeAll('wav', audio, { encoding: 's16' });
const bareMp3 = readFileSync(await writeAll('mp3', audio));
const infoOf = async (path) => (await readAll(path)).info;
const probe = (path) =>
  JSON.parse(run('ffprobe', '-of', 'json', '-show_format', '-show_streams', '-show_chapters', path).stdout);
const coverPath = convertWith('ffmpeg -f lavfi -i color=red:s=16x8 -frames:v 1 OUT', source, 'png');
const cover = { type: 3, mimeType: 'image/png', description: '', bytes: readFileSync(coverPath) };

function id3(version, flags, ...frames) {
  const body = joinFields(frames);
  return joinFields(
    'ID3',
    u8(version, 0, flags, ...[21, 14, 7, 0].map((shift) => (body.length >> shift) & 127)),
    body,
  );
}
const frame = (id, body, flags = 0) => joinFields(id, u32be(body.length), u16be(flags), body);

test.each(['wav', 'aiff', 'au', 'caf', 'flac', 'mp3', 'ogg', 'opus'])(
  '.%s gives back any tag as it was written',
  async (extension) => {
    const names = [
      ...Object.keys({ ...ID3_FRAMES, ...DESCRIBED_FRAMES }),
      'mixed by',
      'comment:venue',
      'description',
      'originator',
      'umid',
      'loudness_value',
    ];
    const values = fc.constantFrom(
      'A/3',
      '17',
      '(17)',
      '03',
      'AC/DC',
      'https://example.org/a/b',
      'a; b; a',
      'one\nx=2\n three\n',
      'Ω 日本語',
      ' ',
      '-9.50',
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(values, { minLength: names.length, maxLength: names.length }),
        async (texts) => {
          const tags = Object.fromEntries(names.map((name, index) => [name, texts[index]]));
          expect(
            (await infoOf(await writeAll(extension, tones(1, 10), { metadata: { tags } }))).tags,
          ).toEqual(tags);
        },
      ),
      { numRuns: 6 },
    );
  },
);

test('standard tags go into their own ID3 frames, and FFmpeg knows them', async () => {
  const tags = {
    albumartist: 'Band',
    discnumber: '2/2',
    composer: 'Writer',
    isrc: 'XXA010000001',
    lyrics: 'la',
  };
  const path = await writeAll('mp3', audio, { metadata: { tags } });
  expect(readFileSync(path).includes('TXXX')).toBe(false);
  expect(probe(path).format.tags).toMatchObject({
    album_artist: 'Band',
    disc: '2/2',
    composer: 'Writer',
    TSRC: tags.isrc,
  });
});

test('ID3v2.3 keeps its slashes, and its date comes whole', async () => {
  const path = convertWith(
    'ffmpeg -i IN -id3v2_version 3 -metadata artist=Ω/Right -metadata source=https://example.org/x -metadata date=2021-03-04 OUT',
    source,
    'mp3',
  );
  expect((await infoOf(path)).tags).toMatchObject({
    artist: 'Ω/Right',
    source: 'https://example.org/x',
    date: '2021-03-04',
  });
});

test.each([
  [
    'version 2.2',
    id3(2, 0, 'TT2', u24be(4), '\0Old', 'TCO', u24be(5), '\0(17)'),
    { title: 'Old', genre: 'Rock' },
  ],
  ['unsynchronisation', id3(3, 0x80, 'TIT2', u32be(5), zeros(2), '\x01\xff\0\xfeA\0'), { title: 'A' }],
  ['an extended header', id3(3, 0x40, u32be(6), zeros(6), frame('TIT2', '\0A')), { title: 'A' }],
  ['compression', id3(3, 0, frame('TIT2', joinFields(u32be(2), deflateSync('\0A')), 0x80)), { title: 'A' }],
  [
    'the sizes of early iTunes',
    id3(4, 0, frame('TIT2', `\0${'a'.repeat(299)}`), frame('TALB', '\0B')),
    { title: 'a'.repeat(299), album: 'B' },
  ],
  ['several values', id3(4, 0, frame('TPE1', '\x03One\0Two')), { artist: 'One; Two' }],
])('ID3 with %s', async (_name, tag, tags) => {
  expect((await infoOf(fileOf(tag, bareMp3))).tags).toEqual(tags);
});

test('APE and ID3v1 tags behind the audio', async () => {
  const item = joinFields(u32le(4), zeros(4), 'Year\0', '1999');
  const ape = joinFields(item, 'APETAGEX', [2000, item.length + 32, 1, 0].map(u32le), zeros(8));
  const path = fileOf(bareMp3, ape, 'TAG', 'Song'.padEnd(123, '\0'), u8(7, 147));
  expect((await infoOf(path)).tags).toEqual({ title: 'Song', track: '7', genre: 'Synthpop', date: '1999' });
  expect([GENRES.length, GENRES[79], GENRES[125]]).toEqual([192, 'Hard Rock', 'Dance Hall']);
});

test.each([
  ['cp1252', ['Sigur Rós – Ágætis byrjun', 'Ääniä', 'Coração', 'L’été €']],
  ['cp1251', ['Кино - Группа крови', 'ДДТ и Я', 'Ёлка']],
  ['shift_jis', ['さくら', '東京事変', 'ハルカ 2']],
  ['euc-kr', ['아리랑', '사랑 노래']],
  ['gbk', ['月亮代表我的心', '周杰伦']],
  ['big5', ['月亮代表我的心']],
])('old text in %s is recognised', (encoding, texts) => {
  const { stdout } = run('iconv', '-f', 'utf8', '-t', encoding, fileOf(Buffer.from(texts.join('\n'))));
  const lines = stdout.toString('latin1').split('\n');
  expect(lines.map((line) => decodeText(Buffer.from(line, 'latin1')))).toEqual(texts);
});

test.each(['wav', 'aiff', 'flac', 'mp3', 'ogg', 'opus', 'm4a'])('.%s keeps its cover', async (extension) => {
  const path = await writeAll(extension, audio, { metadata: { pictures: [cover] } });
  expect(probe(path).streams[1]).toMatchObject({ codec_name: 'png', width: 16, height: 8 });
  if (extension !== 'm4a') expect((await infoOf(path)).pictures).toEqual([cover]);
});

test.each([
  ['mp3', 2],
  ['mp3', 300],
  ['m4a', 2],
  ['m4a', 300],
  ['flac', 2],
  ['opus', 2],
])('.%s has its markers as %i chapters', async (extension, count) => {
  const markers = Array.from({ length: count }, (_, index) => ({
    name: `Part ♪${index}`,
    frame: 96 * index,
    lengthFrames: 0,
  }));
  const path = await writeAll(extension, tones(1, 48_000), { metadata: { markers } });
  const { chapters } = probe(path);
  expect(chapters.map(({ start_time, tags }) => [Math.round(48_000 * start_time), tags.title])).toEqual(
    markers.map(({ frame, name }) => [frame, name]),
  );
  expect(Number(chapters.at(-1).end_time)).toBeCloseTo(1, 1);
  if (extension !== 'm4a') expect((await infoOf(path)).markers).toEqual(markers);
});

test("a FLAC cue sheet's tracks become markers", async () => {
  const sheet = fileOf(
    'FILE "a" WAVE\nTRACK 01 AUDIO\nINDEX 01 0\nTRACK 02 AUDIO\nINDEX 00 1000\nINDEX 01 1200\n',
  );
  const { markers } = await infoOf(convertWith(`flac --cuesheet=${sheet} IN -o OUT`, source, 'flac'));
  expect(markers.map(({ frame }) => frame)).toEqual([0, 1200]);
});

test("a recorder's notes stay in bext and iXML, which then describes the new file", async () => {
  const notes = {
    originator: 'Recorder X',
    originator_reference: 'REF123',
    origination_date: '2021-03-04',
    origination_time: '10:11:12',
    coding_history: 'A=PCM',
  };
  const theirs = convertWith(
    'ffmpeg -i IN -write_bext 1 -metadata origination_date=2021-03-04 -metadata originator=X OUT',
    source,
    'wav',
  );
  expect((await infoOf(theirs)).tags).toMatchObject({ originator: 'X', origination_date: '2021-03-04' });
  const ixml = (rate) => `<BWFXML><SCENE>12A</SCENE><FILE_SAMPLE_RATE>${rate}</FILE_SAMPLE_RATE></BWFXML>`;
  const path = await writeAll('wav', audio, { metadata: { tags: { ...notes, ixml: ixml(96000) } } });
  const { bext, iXML } = new wavefile.WaveFile(readFileSync(path));
  expect(bext).toMatchObject({
    originator: 'Recorder X'.padEnd(32, '\0'),
    originatorReference: 'REF123'.padEnd(32, '\0'),
    originationTime: '10:11:12',
  });
  expect(iXML.value.trim()).toBe(ixml(48000));
  expect((await infoOf(path)).tags).toEqual({ ...notes, ixml: ixml(48000) });
  expect(run('sox', path, '-n').complaints).toBe('');
});

test.each(['wav', 'aiff', 'caf'])('.%s keeps a root note and its loop', async (extension) => {
  const sampler = {
    rootKey: 45,
    cents: -12,
    gainDb: -3,
    lowKey: 40,
    highKey: 50,
    lowVelocity: 1,
    highVelocity: 100,
  };
  const loops = [{ startFrame: 10, endFrame: 900, ...(extension !== 'caf' && { direction: 'alternating' }) }];
  const path = await writeAll(extension, audio, { metadata: { sampler, loops } });
  expect(await infoOf(path)).toMatchObject({ sampler, loops });
  if (extension === 'aiff')
    expect(String(run('sndfile-info', path).stdout)).toMatch(/Base Note : 45\s+Detune +: 12/);
  if (extension === 'wav')
    expect(new wavefile.WaveFile(readFileSync(path)).smpl).toMatchObject({
      dwMIDIUnityNote: 44,
      dwMIDIPitchFraction: Math.round(0.88 * 2 ** 32),
      loops: [{ dwType: 1, dwEnd: 899 }],
    });
});

test('frames that we do not interpret are handed on, and what has no place is named', async () => {
  const rating = frame('POPM', 'me\0\xff');
  const info = await infoOf(fileOf(id3(3, 0, rating), bareMp3));
  expect(readFileSync(await writeAll('mp3', audio, { metadata: info })).includes(rating)).toBe(true);
  const warningsOf = async (extension, options) => {
    const writer = await createAudioWriter(newPath(extension), {
      sampleRate: 48000,
      channelCount: 1,
      ...options,
    });
    writer.abort();
    return writer.warnings;
  };
  const metadata = {
    ...info,
    tags: { 'a=b': 'c' },
    pictures: [cover],
    markers: [{ name: '', frame: 1, lengthFrames: 5 }],
  };
  expect(await warningsOf('au', { metadata })).toEqual([
    'AU has no place for the tag "a=b", or for 1 marker, or for 1 picture, or for the POPM data.',
  ]);
  expect(await warningsOf('mp3', { metadata })).toEqual(['MP3 has no place for the end of 1 region.']);
  expect(await warningsOf('wav', { metadata })).toEqual([]);
  expect(await warningsOf('ogg', { bitrateKbps: 8 })).toEqual([
    expect.stringContaining('cannot reach 8 kbit/s'),
  ]);
});

test('a change of level removes what states it, and a change of rate keeps the length of a loop', () => {
  const metadata = {
    tags: { title: 'A', replaygain_track_gain: '-8 dB', r128_track_gain: '1', itunnorm: '0' },
    markers: [],
    loops: [{ startFrame: 5, endFrame: 152 }],
  };
  expect(withLevelChanged(metadata).tags).toEqual({ title: 'A' });
  expect(rescaleMetadata(metadata, 48_000 / 44_100).loops).toEqual([{ startFrame: 5, endFrame: 165 }]);
});
