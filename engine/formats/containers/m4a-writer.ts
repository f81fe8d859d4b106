// All of an M4A file that comes before its AAC packets.
import { i64be, joinFields, u16be, u24be, u32be, u8, utf8, zeros, type Field } from '../io/bytes.ts';
import { itunesTags } from '../tags/itunes.ts';
import type { AudioMetadata, CueMarker } from '../types.ts';
import { box, fullBox, words } from './boxes.ts';
import type { Shape } from './header.ts';

export const AAC_PACKET_FRAMES = 1024;
/** Times and offsets have 32 bits. These leave room for the encoder's delay, and for the header. */
export const MOST_M4A_FRAMES = 2 ** 32 - 2 ** 16;
export const MOST_M4A_BYTES = 2 ** 32 - 2 ** 28;
const DELAY_FRAMES = 1024;
const TRACK_IDS = { audio: 1, chapters: 2 };
const TRACK_FLAGS = { enabled: 1, inMovie: 2 };
const CHUNK_PACKETS = 64;
const UNDETERMINED_LANGUAGE = 0x55c4;
const FULL_VOLUME = u16be(0x100);
const IDENTITY_MATRIX = words([0x10000, 0, 0, 0, 0x10000, 0, 0, 0, 0x40000000]);
/** What Nero's list of chapters can hold. The chapter track, which Apple reads, has no such limit. */
const MOST_LISTED_CHAPTERS = 255;

export interface AacStream extends Shape {
  readonly frames: number;
  /** The AudioSpecificConfig. */
  readonly config: Uint8Array;
  readonly packetSizes: readonly number[];
}

interface Track {
  readonly handler: 'soun' | 'text';
  readonly header: Buffer;
  readonly description: Buffer;
  /** Runs of samples of one length. */
  readonly durations: readonly (readonly [count: number, frames: number])[];
  readonly sizes: readonly number[];
  readonly tables?: Field;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const table = (type: string, rows: readonly (readonly number[])[]): Buffer =>
  fullBox(type, 0, u32be(rows.length), words(rows.flat()));

function mediaBox(
  { handler, header, description, durations, sizes, tables = [] }: Track,
  sampleRate: number,
  start: number,
): Buffer {
  const chunks = Array.from({ length: Math.ceil(sizes.length / CHUNK_PACKETS) }, (_, index) =>
    sizes.slice(index * CHUNK_PACKETS, (index + 1) * CHUNK_PACKETS),
  );
  const runs = chunks.flatMap(({ length }, index) =>
    length === chunks[index - 1]?.length ? [] : [[index + 1, length, 1]],
  );
  const offsets = chunks.map((chunk) => [(start += sum(chunk)) - sum(chunk)]);
  const duration = sum(durations.map(([count, frames]) => count * frames));
  const samples = box(
    'stbl',
    fullBox('stsd', 0, u32be(1), description),
    table(
      'stts',
      durations.filter(([count]) => count > 0),
    ),
    table('stsc', runs),
    fullBox('stsz', 0, words([0, sizes.length]), words(sizes)),
    table('stco', offsets),
    tables,
  );
  return box(
    'mdia',
    fullBox('mdhd', 0, words([0, 0, sampleRate, duration]), u16be(UNDETERMINED_LANGUAGE), zeros(2)),
    fullBox('hdlr', 0, zeros(4), handler, zeros(13)),
    box('minf', header, box('dinf', fullBox('dref', 0, u32be(1), fullBox('url ', 1))), samples),
  );
}

function audioTrack({ sampleRate, channelCount, frames, config, packetSizes }: AacStream): Track {
  const descriptor = (tag: number, ...fields: Field[]): Buffer =>
    joinFields(u8(tag, joinFields(fields).length), fields);
  const perSecond = Math.ceil(sampleRate / AAC_PACKET_FRAMES);
  let [recentBytes, mostBytes] = [0, 0];
  for (const [index, size] of packetSizes.entries())
    mostBytes = Math.max(mostBytes, (recentBytes += size - (packetSizes[index - perSecond] ?? 0)));
  const average = Math.round(
    (8 * sum(packetSizes) * sampleRate) / (AAC_PACKET_FRAMES * Math.max(1, packetSizes.length)),
  );
  const [mpeg4Audio, audioStream] = [0x40, 0x15];
  const decoder = descriptor(
    4,
    u8(mpeg4Audio, audioStream),
    u24be(768 * channelCount),
    words([Math.max(average, 8 * mostBytes), average]),
    descriptor(5, config),
  );
  const shape = [
    u16be(channelCount),
    u16be(16),
    zeros(4),
    u16be(sampleRate < 2 ** 16 ? sampleRate : 0),
    zeros(2),
  ];
  const whole = packetSizes.length - 1;
  return {
    handler: 'soun',
    header: fullBox('smhd', 0, zeros(4)),
    description: box(
      'mp4a',
      zeros(6),
      u16be(1),
      zeros(8),
      shape,
      fullBox('esds', 0, descriptor(3, zeros(3), decoder, descriptor(6, u8(2)))),
    ),
    durations:
      whole < 0
        ? []
        : [
            [whole, AAC_PACKET_FRAMES],
            [1, DELAY_FRAMES + frames - whole * AAC_PACKET_FRAMES],
          ],
    sizes: packetSizes,
    // Each packet needs the one before it. Without this, Apple's players assume their own encoder's delay.
    tables: [
      fullBox('sgpd', 1 << 24, 'roll', words([2, 1]), u16be(0xffff)),
      fullBox('sbgp', 0, 'roll', words([1, packetSizes.length, 1])),
    ],
  };
}

/** Chapters cover the whole file, so one with no name leads up to a first marker that comes later. */
function chaptersOf(markers: readonly CueMarker[], frames: number): CueMarker[] {
  const chapters = markers
    .filter(({ frame }) => frame < frames)
    .sort((first, second) => first.frame - second.frame);
  return chapters[0]?.frame > 0 ? [{ name: '', frame: 0, lengthFrames: 0 }, ...chapters] : chapters;
}

/** Cut between characters. */
function titleBytes(name: string, mostBytes: number): Buffer {
  const bytes = Buffer.alloc(Math.min(mostBytes, utf8(name).length));
  return bytes.subarray(0, bytes.write(name.replaceAll('\0', '')));
}

function chapterTrack(chapters: readonly CueMarker[], frames: number): Track & { samples: Buffer[] } {
  const utf8Encoding = box('encd', u32be(0x100));
  const samples = chapters
    .map(({ name }) => titleBytes(name, 1023))
    .map((title) => joinFields(u16be(title.length), title, utf8Encoding));
  const general = fullBox('gmin', 0, [0x40, 0x8000, 0x8000, 0x8000, 0, 0].map(u16be));
  return {
    handler: 'text',
    header: box('gmhd', general, box('text', IDENTITY_MATRIX)),
    description: box('text', zeros(6), u16be(1), u32be(1), zeros(40)),
    durations: chapters.map(({ frame }, index) => [1, (chapters[index + 1]?.frame ?? frames) - frame]),
    sizes: samples.map(({ length }) => length),
    samples,
  };
}

function chapterList(chapters: readonly CueMarker[], sampleRate: number): Field {
  if (chapters.length === 0 || chapters.length > MOST_LISTED_CHAPTERS) return [];
  const entries = chapters.map(({ name, frame }) => {
    const title = titleBytes(name, 255);
    return [i64be(Math.round((frame * 1e7) / sampleRate)), u8(title.length), title];
  });
  return fullBox('chpl', 1 << 24, zeros(4), u8(chapters.length), entries);
}

/** The movie's clock is the audio's, so the edit list trims the encoder's delay and padding to the frame. */
export function m4aHeader(stream: AacStream, metadata: AudioMetadata): Buffer {
  const { sampleRate, frames, packetSizes } = stream;
  const chapters = chaptersOf(metadata.markers, frames);
  const [audio, text] = [audioTrack(stream), chapterTrack(chapters, frames)];
  const trackHeader = (id: number, flags: number, volume: Buffer): Buffer =>
    fullBox(
      'tkhd',
      flags,
      words([0, 0, id, 0, frames]),
      zeros(12),
      volume,
      zeros(2),
      IDENTITY_MATRIX,
      zeros(8),
    );
  const paddingFrames = Math.max(0, packetSizes.length * AAC_PACKET_FRAMES - DELAY_FRAMES - frames);
  const userData = box(
    'udta',
    itunesTags(metadata, [DELAY_FRAMES, paddingFrames, frames]),
    chapterList(chapters, sampleRate),
  );
  const build = (dataStart: number): Buffer =>
    joinFields(
      box('ftyp', 'M4A ', zeros(4), 'M4A mp42isom'),
      box(
        'moov',
        fullBox(
          'mvhd',
          0,
          words([0, 0, sampleRate, frames, 0x10000]),
          FULL_VOLUME,
          zeros(10),
          IDENTITY_MATRIX,
          zeros(24),
          u32be(3),
        ),
        box(
          'trak',
          trackHeader(TRACK_IDS.audio, TRACK_FLAGS.enabled | TRACK_FLAGS.inMovie, FULL_VOLUME),
          box('edts', table('elst', [[frames, DELAY_FRAMES, 0x10000]])),
          chapters.length > 0 ? box('tref', box('chap', u32be(TRACK_IDS.chapters))) : [],
          mediaBox(audio, sampleRate, dataStart + sum(text.sizes)),
        ),
        chapters.length > 0
          ? box(
              'trak',
              trackHeader(TRACK_IDS.chapters, TRACK_FLAGS.inMovie, zeros(2)),
              mediaBox(text, sampleRate, dataStart),
            )
          : [],
        userData,
      ),
      [u32be(8 + sum(text.sizes) + sum(packetSizes)), 'mdat'],
    );
  return joinFields(build(build(0).length), text.samples);
}
