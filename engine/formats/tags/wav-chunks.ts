// WAV's metadata. What its own chunks have no place for goes into an ID3 tag.
import { riffChunk, type Chunk } from '../containers/chunks.ts';
import type { Parse } from '../containers/header.ts';
import { hasText, joinFields, readUint, u32le, utf8, zeros } from '../io/bytes.ts';
import { decodeText } from '../io/text.ts';
import { mergeMetadata } from '../metadata.ts';
import type { AudioMetadata, CueMarker, Extra } from '../types.ts';
import { bextBody, fitsBext, readBext, updatedIxml } from './broadcast.ts';
import { id3TagUnless } from './id3-writer.ts';
import { readId3 } from './id3.ts';
import { keyedTags, tagsFrom, type TagKeys } from './names.ts';
import { readWavSampler, wavSamplerChunks } from './wav-sampler.ts';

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
  engineer: 'IENG',
  keywords: 'IKEY',
  subject: 'ISBJ',
  technician: 'ITCH',
};
/** A loop's tempo and key, a radio station's cart, and XML notes. Other chunks are some program's cache or padding. */
const CARRIED_CHUNK = /^(acid|cart|axml|aXML|_PMX)$/;
const CUE_BYTES = 24;

type Entry = [id: string, body: Buffer];

function* entriesOf(list: Buffer, isBigEndian: boolean): Generator<Entry> {
  for (let at = 4; at + 8 <= list.length;) {
    const end = at + 8 + readUint(list, at + 4, 4, isBigEndian);
    yield [list.toString('latin1', at, at + 4), list.subarray(at + 8, end)];
    at =
      list[end] === 0 || ((end - at) % 2 === 1 && !/^[A-Za-z]$/.test(list.toString('latin1', end, end + 1)))
        ? end + 1
        : end;
  }
}

function readMarkers(parse: Parse, cues: Buffer, notes: readonly Entry[], isBigEndian: boolean): CueMarker[] {
  const names = new Map<number, string>();
  const lengths = new Map<number, number>();
  for (const [id, body] of notes.filter(([, { length }]) => length >= 4)) {
    const cue = readUint(body, 0, 4, isBigEndian);
    if (id === 'labl' || (id === 'note' && !names.has(cue))) names.set(cue, decodeText(body.subarray(4)));
    if (id === 'ltxt' && body.length >= 8) lengths.set(cue, readUint(body, 4, 4, isBigEndian));
  }
  const field = (at: number): number => readUint(cues, at, 4, isBigEndian);
  const count = cues.length < 4 ? 0 : Math.min(field(0), Math.floor((cues.length - 4) / CUE_BYTES));
  parse.checkCount(count, 'markers');
  return Array.from({ length: count }, (_, index) => {
    const [cue, position, offset] = [4, 8, 24].map((at) => field(at + index * CUE_BYTES));
    return { name: names.get(cue) ?? '', frame: offset || position, lengthFrames: lengths.get(cue) ?? 0 };
  }).sort((first, second) => first.frame - second.frame);
}

export function readWavMetadata(
  parse: Parse,
  chunks: readonly Chunk[],
  isBigEndian: boolean,
  sampleRate: number,
): AudioMetadata {
  const read = ({ start, size }: Chunk): Buffer => parse.readTagBytes(start, size);
  const bodiesOf = (id: string): Buffer[] =>
    chunks.filter((chunk) => chunk.id.toLowerCase() === id).map(read);
  const bodyOf = (id: string): Buffer => bodiesOf(id)[0] ?? zeros(0);
  const lists = bodiesOf('list');
  const listed = (type: string): Entry[] => {
    const entries: Entry[] = [];
    for (const list of lists.filter((body) => hasText(body, 0, type)))
      for (const entry of entriesOf(list, isBigEndian)) parse.checkCount(entries.push(entry) / 2, 'chunks');
    return entries;
  };
  const info = listed('INFO').map(([id, body]) => [id === 'IPRT' ? 'ITRK' : id, decodeText(body)] as const);
  const [bext] = bodiesOf('bext');
  const extras = chunks
    .filter(({ id }) => CARRIED_CHUNK.test(id) && !isBigEndian)
    .map((chunk): Extra => ({ kind: 'riff', id: chunk.id, bytes: read(chunk) }));
  return mergeMetadata(
    bext ? readBext(bext, isBigEndian) : {},
    { tags: tagsFrom([...info, ['ixml', decodeText(bodyOf('ixml')).trimEnd()]], INFO_KEYS), extras },
    // INFO has no character set, so the same tag in ID3 is the more reliable.
    readId3(parse, bodyOf('id3 '), sampleRate),
    { markers: readMarkers(parse, bodyOf('cue '), listed('adtl'), isBigEndian) },
    readWavSampler(parse, bodyOf('smpl'), bodyOf('inst'), isBigEndian),
  );
}

function markerChunks(markers: readonly CueMarker[]): Buffer[] {
  const cues = markers.map(({ frame }, index) => [
    u32le(index + 1),
    u32le(frame),
    'data',
    zeros(8),
    u32le(frame),
  ]);
  const notes = markers.map(({ name, lengthFrames }, index) => [
    riffChunk('labl', u32le(index + 1), utf8(name), '\0'),
    lengthFrames > 0 ? riffChunk('ltxt', u32le(index + 1), u32le(lengthFrames), 'rgn ', zeros(8)) : [],
  ]);
  return markers.length > 0
    ? [riffChunk('cue ', u32le(markers.length), cues), riffChunk('LIST', 'adtl', notes)]
    : [];
}

/** With its pad inside, since some readers overlook one that follows a chunk which they do not know. */
const evenChunk = (id: string, body: Buffer, pad: string): Buffer[] =>
  body.length > 0 ? [riffChunk(id, body, body.length % 2 ? pad : '')] : [];

/** With a time reference or a recorder's notes, the file is BWF. */
export function wavMetadataChunks(
  metadata: AudioMetadata,
  { sampleRate, bits, madeAt }: { sampleRate: number; bits: number; madeAt?: Date },
): Buffer {
  const { markers, timeReferenceFrames, extras = [] } = metadata;
  const { ixml = '', ...tags } = metadata.tags;
  const isBwf =
    timeReferenceFrames !== undefined ||
    Object.entries(tags).some((tag) => tag[0] !== 'description' && fitsBext(...tag));
  const info = keyedTags(tags, INFO_KEYS).map(([id, value]) => riffChunk(id, utf8(value), '\0'));
  const id3 = id3TagUnless(
    { ...metadata, tags, loops: [], timeReferenceFrames: undefined },
    (name, value) => Object.hasOwn(INFO_KEYS, name) || (isBwf && fitsBext(name, value)),
  );
  return joinFields(
    isBwf ? evenChunk('bext', bextBody(tags, timeReferenceFrames ?? 0, madeAt), '\0') : [],
    evenChunk('iXML', utf8(updatedIxml(ixml, sampleRate, bits)), ' '),
    markerChunks(markers),
    wavSamplerChunks(metadata, sampleRate),
    info.length > 0 ? riffChunk('LIST', 'INFO', info) : [],
    extras.filter(({ kind }) => kind === 'riff').map(({ id, bytes }) => riffChunk(id, bytes)),
    evenChunk('id3 ', id3, '\0'),
  );
}
