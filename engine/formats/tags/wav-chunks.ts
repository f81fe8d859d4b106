// WAV's metadata. wavefile handles the fixed records (bext, cue, smpl) in a stand-in file with no samples. The
// lists of text are ours, because their character set has to be guessed and their padding cannot be trusted.
import wavefile from 'wavefile';
import { riffChunk, type Chunk } from '../containers/chunks.ts';
import type { Parse } from '../containers/header.ts';
import { decodeText, hasText, joinFields, readUint, u32be, u32le, utf8, zeros } from '../io/bytes.ts';
import type { AudioMetadata, CueMarker } from '../types.ts';
import { readId3 } from './id3.ts';
import { keyedTags, tagsFrom, type TagKeys } from './names.ts';

const INFO_KEYS: TagKeys = {
  title: 'INAM',
  artist: 'IART',
  album: 'IPRD',
  date: 'ICRD',
  genre: 'IGNR',
  comment: 'ICMT',
  copyright: 'ICOP',
  track: 'ITRK',
  software: 'ISFT',
};
const OTHER_INFO_KEYS: Readonly<Record<string, string>> = {
  IPRT: 'ITRK',
  IENG: 'engineer',
  IKEY: 'keywords',
  ISBJ: 'subject',
  ITCH: 'technician',
};
const BEXT_BYTES = 602;
const RECORD_BYTES = 24;
/** Where the count is, and where the records start. */
const RECORD_LISTS = { 'cue ': { countAt: 0, start: 4 }, smpl: { countAt: 28, start: 36 } };

/** What wavefile holds, which its own types leave as `object`. */
interface Records {
  bext: { chunkId: string; timeReference: number[] };
  cue: { points: { dwName: number; dwPosition: number; dwSampleOffset: number }[] };
  smpl: { loops: { dwStart: number; dwEnd: number }[] };
}

function* entriesOf(list: Buffer, isBigEndian: boolean): Generator<[id: string, body: Buffer]> {
  for (let at = 4; at + 8 <= list.length;) {
    const end = at + 8 + readUint(list, at + 4, 4, isBigEndian);
    yield [list.toString('latin1', at, at + 4), list.subarray(at + 8, end)];
    at =
      list[end] === 0 || ((end - at) % 2 === 1 && !/^[A-Za-z]$/.test(list.toString('latin1', end, end + 1)))
        ? end + 1
        : end;
  }
}

/** wavefile believes every count and size, so it is handed only whole records. */
function readRecords(
  parse: Parse,
  bodyOf: (id: string) => Buffer | undefined,
  isBigEndian: boolean,
): Records {
  const u32 = isBigEndian ? u32be : u32le;
  const chunk = (id: string, body: Buffer): Buffer => joinFields(id, u32(body.length), body);
  const chunks = [chunk('fmt ', zeros(16)), chunk('data', zeros(0))];
  const bext = bodyOf('bext');
  if (bext) chunks.push(chunk('bext', Buffer.concat([bext], BEXT_BYTES)));
  for (const [id, { countAt, start }] of Object.entries(RECORD_LISTS)) {
    const body = bodyOf(id);
    if (body === undefined || body.length < start) continue;
    const count = Math.min(
      readUint(body, countAt, 4, isBigEndian),
      Math.floor((body.length - start) / RECORD_BYTES),
    );
    parse.checkCount(count, 'markers');
    body.set(u32(count), countAt);
    chunks.push(chunk(id, body.subarray(0, start + count * RECORD_BYTES)));
  }
  return new wavefile.WaveFile(
    chunk(isBigEndian ? 'RIFX' : 'RIFF', joinFields('WAVE', chunks)),
  ) as unknown as Records;
}

export async function readWavMetadata(
  parse: Parse,
  chunks: readonly Chunk[],
  isBigEndian: boolean,
): Promise<AudioMetadata> {
  const bodiesOf = (id: string): Buffer[] =>
    chunks
      .filter((chunk) => chunk.id.toLowerCase() === id)
      .map(({ start, size }) => parse.readTagBytes(start, size));
  const lists = bodiesOf('list');
  const listed = (type: string): [string, Buffer][] => {
    const entries: [string, Buffer][] = [];
    for (const list of lists.filter((body) => hasText(body, 0, type)))
      for (const entry of entriesOf(list, isBigEndian)) parse.checkCount(entries.push(entry) / 2, 'chunks');
    return entries;
  };
  const names = new Map<number, string>();
  const lengths = new Map<number, number>();
  for (const [id, body] of listed('adtl').filter(([, { length }]) => length >= 4)) {
    const cue = readUint(body, 0, 4, isBigEndian);
    if (id === 'labl' || (id === 'note' && !names.has(cue))) names.set(cue, decodeText(body.subarray(4)));
    if (id === 'ltxt' && body.length >= 8) lengths.set(cue, readUint(body, 4, 4, isBigEndian));
  }
  const { bext, cue, smpl } = readRecords(parse, (id) => bodiesOf(id)[0], isBigEndian);
  const info = listed('INFO').map(([id, body]) => [OTHER_INFO_KEYS[id] ?? id, decodeText(body)] as const);
  const description = decodeText(bodiesOf('bext')[0]?.subarray(0, 256) ?? zeros(0)).trim();
  const [low, high] = bext.timeReference;
  return {
    // INFO has no character set, so the same tag in ID3 is the more reliable.
    tags: {
      ...tagsFrom([['description', description], ...info], INFO_KEYS),
      ...(await readId3(parse, bodiesOf('id3 ')[0] ?? zeros(0))),
    },
    markers: cue.points
      .map(({ dwName, dwPosition, dwSampleOffset }) => ({
        name: names.get(dwName) ?? '',
        frame: dwSampleOffset || dwPosition,
        lengthFrames: lengths.get(dwName) ?? 0,
      }))
      .sort((first, second) => first.frame - second.frame),
    loops: smpl.loops
      .filter(({ dwStart, dwEnd }) => dwEnd >= dwStart)
      .map(({ dwStart, dwEnd }) => ({ startFrame: dwStart, endFrame: dwEnd + 1 })),
    ...(bext.chunkId !== '' && { timeReferenceFrames: high * 2 ** 32 + low }),
  };
}

function markerList(markers: readonly CueMarker[]): Buffer {
  const entries = markers.map(({ name, lengthFrames }, index) => [
    riffChunk('labl', u32le(index + 1), utf8(name), '\0'),
    lengthFrames > 0 ? riffChunk('ltxt', u32le(index + 1), u32le(lengthFrames), 'rgn ', zeros(8)) : [],
  ]);
  return riffChunk('LIST', 'adtl', entries);
}

/** The chunks that wavefile writes for these records, without its format and data chunks. */
function writeRecords(records: Record<string, object>): Buffer[] {
  const file = new wavefile.WaveFile();
  file.fromScratch(1, 8000, '16', []);
  for (const [name, fields] of Object.entries(records)) Object.assign(file[name as keyof Records], fields);
  const form = Buffer.from(file.toBuffer()).subarray(8);
  return [...entriesOf(form, false)]
    .filter(([id]) => id !== 'fmt ' && id !== 'data')
    .map(([id, body]) => riffChunk(id, body));
}

/** With a time reference, the file is BWF. */
export function wavMetadataChunks(metadata: AudioMetadata, sampleRate: number, madeAt?: Date): Buffer {
  const { tags, timeReferenceFrames } = metadata;
  const markers = metadata.markers.filter(({ frame }) => frame < 2 ** 32);
  const loops = metadata.loops.filter(({ endFrame }) => endFrame <= 2 ** 32);
  const records: Record<string, object> = {};
  if (timeReferenceFrames !== undefined) {
    const localTime = madeAt
      ? new Date(madeAt.getTime() - 60_000 * madeAt.getTimezoneOffset()).toISOString()
      : '';
    records.bext = {
      description: (tags.description ?? '').replace(/[^\n\r -~]/gu, '?').slice(0, 256),
      originator: 'Wavedesk',
      originationDate: localTime.slice(0, 10),
      originationTime: localTime.slice(11, 19),
      timeReference: [timeReferenceFrames % 2 ** 32, Math.floor(timeReferenceFrames / 2 ** 32)],
      version: 1,
    };
  }
  if (markers.length > 0) {
    const points = markers.map(({ frame }, index) => ({
      dwName: index + 1,
      dwPosition: frame,
      fccChunk: 'data',
      dwChunkStart: 0,
      dwBlockStart: 0,
      dwSampleOffset: frame,
    }));
    records.cue = { chunkId: 'cue ', dwCuePoints: points.length, points };
  }
  if (loops.length > 0) {
    records.smpl = {
      chunkId: 'smpl',
      dwSamplePeriod: Math.round(1e9 / sampleRate),
      dwMIDIUnityNote: 60,
      dwNumSampleLoops: loops.length,
      loops: loops.map(({ startFrame, endFrame }) => ({
        dwName: 0,
        dwType: 0,
        dwStart: startFrame,
        dwEnd: endFrame - 1,
        dwFraction: 0,
        dwPlayCount: 0,
      })),
    };
  }
  const info = keyedTags(tags, INFO_KEYS).map(([id, value]) => riffChunk(id, utf8(value), '\0'));
  return joinFields(
    writeRecords(records),
    markers.length > 0 ? markerList(markers) : [],
    info.length > 0 ? riffChunk('LIST', 'INFO', info) : [],
  );
}
