import { iffChunk, type Chunk } from '../containers/chunks.ts';
import type { Parse } from '../containers/header.ts';
import { joinFields, u16be, u32be, u8, utf8, zeros } from '../io/bytes.ts';
import { decodeText } from '../io/text.ts';
import { mergeMetadata } from '../metadata.ts';
import type { AudioMetadata, SampleLoop } from '../types.ts';
import { id3TagUnless } from './id3-writer.ts';
import { readId3 } from './id3.ts';
import { keyedTags, tagsFrom, type TagKeys } from './names.ts';
import { PLAIN_SAMPLER, detunedKey, rangeBytes, samplerOf } from './sampler.ts';

export const TEXT_KEYS: TagKeys = { title: 'NAME', artist: 'AUTH', copyright: '(c) ', comment: 'ANNO' };
/** Where the sustain and release loops lie in the instrument chunk. */
const LOOP_OFFSETS = [8, 14];
const LOOP_MODES = { forward: 1, alternating: 2 };

function readMarks(body: Buffer): Map<number, { name: string; frame: number }> {
  const marks = new Map<number, { name: string; frame: number }>();
  for (let at = 2, count = 0; at + 7 <= body.length && count < body.readUInt16BE(0); count++) {
    const length = body[at + 6];
    marks.set(body.readUInt16BE(at), {
      frame: body.readUInt32BE(at + 2),
      name: decodeText(body.subarray(at + 7, at + 7 + length)),
    });
    at += 8 + length - (length % 2);
  }
  return marks;
}

function readComments(body: Buffer): [string, string][] {
  const comments: [string, string][] = [];
  for (let at = 2; at + 8 <= body.length && comments.length < body.readUInt16BE(0);) {
    const length = body.readUInt16BE(at + 6);
    comments.push(['comment', decodeText(body.subarray(at + 8, at + 8 + length))]);
    at += 8 + length + (length % 2);
  }
  return comments;
}

/** Also serves 8SVX and MAUD, which have the same text chunks. */
export function readIffMetadata(parse: Parse, chunks: readonly Chunk[], sampleRate: number): AudioMetadata {
  const bodiesOf = (id: string): Buffer[] =>
    chunks
      .filter((chunk) => chunk.id.toUpperCase() === id.toUpperCase())
      .map(({ start, size }) => parse.readTagBytes(start, size));
  const bodyOf = (id: string): Buffer => bodiesOf(id)[0] ?? zeros(0);
  const texts = Object.values(TEXT_KEYS).flatMap((id) =>
    bodiesOf(id).map((body) => [id, decodeText(body)] as const),
  );
  const marks = readMarks(bodyOf('MARK'));
  const instrument = bodyOf('INST');
  const loops = LOOP_OFFSETS.filter(
    (at) => at + 6 <= instrument.length && instrument.readUInt16BE(at) !== 0,
  ).map((at) => ({
    isAlternating: instrument.readUInt16BE(at) === LOOP_MODES.alternating,
    ends: [2, 4].map((offset) => marks.get(instrument.readUInt16BE(at + offset))),
  }));
  const own = {
    tags: tagsFrom([...texts, ...readComments(bodyOf('COMT'))], TEXT_KEYS),
    markers: [...marks.values()]
      .filter((mark) => !loops.some(({ ends }) => ends.includes(mark)))
      .map((mark) => ({ ...mark, lengthFrames: 0 })),
    loops: loops.flatMap(({ isAlternating, ends: [start, end] }): SampleLoop[] =>
      start && end && end.frame > start.frame
        ? [
            {
              startFrame: start.frame,
              endFrame: end.frame,
              ...(isAlternating && { direction: 'alternating' }),
            },
          ]
        : [],
    ),
    sampler:
      instrument.length < 8
        ? undefined
        : samplerOf(
            instrument[0] - instrument.readInt8(1) / 100,
            instrument.subarray(2),
            instrument.readInt16BE(6),
          ),
  };
  return mergeMetadata(own, readId3(parse, bodyOf('ID3 '), sampleRate));
}

/** At most 255 bytes, cut between characters, behind their count and padded to an even length. */
function pascalText(text: string): Buffer {
  const bytes = Buffer.alloc(255);
  const length = bytes.write(text.replaceAll('\0', ''));
  return joinFields(u8(length), bytes.subarray(0, length), zeros(1 - (length % 2)));
}

export function aiffMetadataChunks(metadata: AudioMetadata): Buffer {
  const { tags, markers, loops, sampler = PLAIN_SAMPLER } = metadata;
  const marks = [
    ...loops.flatMap(({ startFrame, endFrame }) => [
      { name: 'loop start', frame: startFrame },
      { name: 'loop end', frame: endFrame },
    ]),
    ...markers,
  ];
  const loopFields = LOOP_OFFSETS.map((_, index) =>
    loops[index]
      ? [LOOP_MODES[loops[index].direction ? 'alternating' : 'forward'], 2 * index + 1, 2 * index + 2].map(
          u16be,
        )
      : zeros(6),
  );
  // The text chunks know only four tags, and only ASCII for certain.
  const id3 = id3TagUnless(
    { ...metadata, loops: [] },
    (name, value) => Object.hasOwn(TEXT_KEYS, name) && !/[^ -~]/.test(value),
  );
  const instrument = [detunedKey(sampler), rangeBytes(sampler), u16be(Math.round(sampler.gainDb) & 0xffff)];
  return joinFields(
    keyedTags(tags, TEXT_KEYS).map(([id, value]) => iffChunk(id, utf8(value))),
    marks.length > 0
      ? iffChunk(
          'MARK',
          u16be(marks.length),
          marks.map(({ name, frame }, index) => [u16be(index + 1), u32be(frame), pascalText(name)]),
        )
      : [],
    loops.length > 0 || metadata.sampler ? iffChunk('INST', instrument, loopFields) : [],
    // SoX overlooks the pad byte of a chunk that it does not know, so the pad goes inside.
    id3.length > 0 ? iffChunk('ID3 ', id3, zeros(id3.length % 2)) : [],
  );
}
