import { cafChunk, findChunk, type Chunk } from '../containers/chunks.ts';
import type { Parse } from '../containers/header.ts';
import { f32be, f64be, i64be, joinFields, readUint, u32be, utf8, zeros } from '../io/bytes.ts';
import { decodeText } from '../io/text.ts';
import { FILE_LIMITS } from '../limits.ts';
import type { AudioMetadata } from '../types.ts';
import type { TagKeys } from './names.ts';
import { rangeBytes, samplerOf } from './sampler.ts';
import { fromTextEntries, textEntries } from './text-entries.ts';

const KEYS: TagKeys = {
  comment: 'comments',
  date: 'year',
  track: 'track number',
  software: 'encoding application',
};
const MARK_TYPES = { plain: '\0\0\0\0', loopStart: 'slbg', loopEnd: 'slen' };
const MARK_BYTES = 28;
const STRING_ENTRY_BYTES = 12;
const LONGEST_NAME_BYTES = 1024;

/** The records behind a count, as many of them as are really there. */
function recordsOf(parse: Parse, body: Buffer, countAt: number, recordBytes: number): Buffer[] {
  const start = countAt + 4;
  const count =
    body.length < start
      ? 0
      : Math.min(body.readUInt32BE(countAt), Math.floor((body.length - start) / recordBytes));
  parse.checkCount(count, 'markers');
  return Array.from({ length: count }, (_, index) => body.subarray(start + index * recordBytes));
}

export function readCafMetadata(parse: Parse, chunks: readonly Chunk[]): AudioMetadata {
  const bodyOf = (id: string): Buffer => {
    const chunk = findChunk(chunks, id);
    return chunk ? parse.readTagBytes(chunk.start, chunk.size) : zeros(0);
  };
  const texts = bodyOf('info').toString('utf8', 4).split('\0', FILE_LIMITS.chunks);
  const strings = bodyOf('strg');
  const entries = recordsOf(parse, strings, 0, STRING_ENTRY_BYTES);
  const names = new Map(
    entries.map((entry) => {
      const start = 4 + entries.length * STRING_ENTRY_BYTES + readUint(entry, 4, 8, true);
      return [entry.readUInt32BE(0), decodeText(strings.subarray(start, start + LONGEST_NAME_BYTES))];
    }),
  );
  const marks = recordsOf(parse, bodyOf('mark'), 4, MARK_BYTES)
    .map((mark) => ({
      type: mark.toString('latin1', 0, 4),
      frame: Math.round(mark.readDoubleBE(4)),
      id: mark.readUInt32BE(12),
    }))
    .filter(({ frame }) => Number.isSafeInteger(frame) && frame >= 0);
  const [starts, ends] = [MARK_TYPES.loopStart, MARK_TYPES.loopEnd].map((wanted) =>
    marks.filter(({ type }) => type === wanted),
  );
  const instrument = bodyOf('inst');
  return {
    ...fromTextEntries(
      texts.flatMap((text, index) => (index % 2 ? [[texts[index - 1], text] as const] : [])),
      KEYS,
    ),
    sampler:
      instrument.length < 12
        ? undefined
        : samplerOf(instrument.readFloatBE(0), instrument.subarray(4), instrument.readFloatBE(8)),
    markers: marks
      .filter(({ type }) => type !== MARK_TYPES.loopStart && type !== MARK_TYPES.loopEnd)
      .map(({ id, frame }) => ({ name: names.get(id) ?? '', frame, lengthFrames: 0 })),
    loops: starts.flatMap(({ frame }, index) =>
      ends[index]?.frame > frame ? [{ startFrame: frame, endFrame: ends[index].frame }] : [],
    ),
  };
}

export function cafMetadataChunks(metadata: AudioMetadata): Buffer {
  const { markers, loops, sampler } = metadata;
  const info = textEntries({ ...metadata, loops: [] }, KEYS).map((pair) =>
    pair.map((text) => [utf8(text), '\0']),
  );
  const mark = (type: string, frame: number, id = 0): Buffer =>
    joinFields(type, f64be(frame), u32be(id), Buffer.alloc(8, 0xff), u32be(0));
  const marks = [
    ...markers.map(({ frame }, index) => mark(MARK_TYPES.plain, frame, index + 1)),
    ...loops.flatMap(({ startFrame, endFrame }) => [
      mark(MARK_TYPES.loopStart, startFrame),
      mark(MARK_TYPES.loopEnd, endFrame),
    ]),
  ];
  const names = markers.map(({ name }) => joinFields(utf8(name), '\0'));
  let offset = 0;
  const entries = names.map(({ length }, index) => [u32be(index + 1), i64be((offset += length) - length)]);
  return joinFields(
    info.length > 0 ? cafChunk('info', u32be(info.length), info) : [],
    marks.length > 0 ? cafChunk('mark', u32be(0), u32be(marks.length), marks) : [],
    sampler
      ? cafChunk(
          'inst',
          f32be(sampler.rootKey + sampler.cents / 100),
          rangeBytes(sampler),
          f32be(sampler.gainDb),
          zeros(16),
        )
      : [],
    names.length > 0 ? cafChunk('strg', u32be(names.length), entries, names) : [],
  );
}
