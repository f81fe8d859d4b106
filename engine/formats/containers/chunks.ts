// The chunks that RIFF and IFF files share: four letters, a 32-bit size, and a body padded to an even length.
import { i64be, joinFields, readUint, u32be, u32le, zeros, type Field } from '../io/bytes.ts';
import { audioBytes, endBeforeTags, id3LengthAt, unwrapSize } from './extent.ts';
import { UNFINISHED, type Parse } from './header.ts';

export interface Chunk {
  readonly id: string;
  /** Of the body. */
  readonly start: number;
  readonly size: number;
}

export interface ChunkRules {
  readonly isBigEndian: boolean;
  readonly formatId: string;
  readonly audioId: string;
  /** The bytes of the audio chunk that come before its samples. */
  readonly audioPrefixBytes?: number;
  /** RF64 states it elsewhere. */
  readonly audioSize?: number;
}

const SUSPECT_TAIL_BYTES = 4096;
const CHUNK_ID = /^[\w(][ -~]{3}$/;
const COMMON_ID =
  /^(fmt |data|fact|LIST|bext|cue |smpl|JUNK|id3 |ID3 |COMM|SSND|MARK|INST|NAME|AUTH|ANNO|BODY|RIFF)$/;

function headerAt(parse: Parse, position: number, isBigEndian: boolean): Chunk | undefined {
  const bytes = parse.peek(position, 8);
  const id = bytes.toString('latin1', 0, 4);
  if (bytes.length < 8 || !CHUNK_ID.test(id)) return undefined;
  return { id, start: position + 8, size: readUint(bytes, 4, 4, isBigEndian) };
}

function isBelievable(parse: Parse, chunk: Chunk | undefined): boolean {
  if (chunk === undefined) return false;
  return COMMON_ID.test(chunk.id) || (!parse.isPipe && chunk.start + chunk.size <= parse.source.size);
}

/** Some programs leave out the pad byte. */
function positionAfter(parse: Parse, { start, size }: Chunk, isBigEndian: boolean): number {
  const end = start + size;
  if (size % 2 === 0 || COMMON_ID.test(headerAt(parse, end + 1, isBigEndian)?.id ?? ''))
    return end + (size % 2);
  return isBelievable(parse, headerAt(parse, end, isBigEndian)) || id3LengthAt(parse, end) > 0
    ? end
    : end + 1;
}

function measureAudio(parse: Parse, chunk: Chunk, rules: ChunkRules): number {
  const stated = rules.audioSize ?? unwrapSize(parse, chunk.start, chunk.size);
  const samplesStart = chunk.start + (rules.audioPrefixBytes ?? 0);
  const isUnfinished =
    stated !== null &&
    chunk.start + stated <= samplesStart &&
    parse.peek(samplesStart, 1).length > 0 &&
    endBeforeTags(parse, samplesStart) > samplesStart &&
    id3LengthAt(parse, samplesStart) === 0 &&
    !isBelievable(parse, headerAt(parse, samplesStart, rules.isBigEndian));
  if (isUnfinished && !parse.isPipe) parse.warn(UNFINISHED);
  return audioBytes(parse, chunk.start, isUnfinished ? null : stated);
}

/** Lists the chunks behind a 12-byte form header. The form's own size is too often wrong to be of use. */
export function listChunks(parse: Parse, rules: ChunkRules): Chunk[] {
  const chunks: Chunk[] = [];
  let hasAudio = false;
  for (let position = parse.start + 12; position < parse.source.size;) {
    const tagBytes = hasAudio ? id3LengthAt(parse, position) : 0;
    let chunk = tagBytes
      ? { id: 'ID3 ', start: position, size: tagBytes }
      : headerAt(parse, position, rules.isBigEndian);
    if (chunk === undefined) {
      parse.log(`no chunk at ${position}: the rest is ignored`);
      const unread =
        hasAudio && chunks.at(-1)?.id === rules.audioId ? endBeforeTags(parse, position) - position : 0;
      if (unread >= SUSPECT_TAIL_BYTES && parse.peek(position, SUSPECT_TAIL_BYTES).some((byte) => byte !== 0))
        parse.warn(`The header leaves out the last ${unread} bytes of the file, which may be audio.`);
      break;
    }
    parse.log(`"${chunk.id}" at ${position}: ${chunk.size} bytes`);
    if (chunk.id === rules.audioId && !hasAudio) {
      chunk = { ...chunk, size: measureAudio(parse, chunk, rules) };
      hasAudio = true;
    }
    parse.checkCount(chunks.push(chunk), 'chunks');
    // Another file starts here.
    if (chunk.id === 'RIFF' && hasAudio) break;
    // On a pipe, what follows the audio comes too late.
    if (parse.isPipe && hasAudio && (chunk.size === Infinity || findChunk(chunks, rules.formatId))) break;
    position = positionAfter(parse, chunk, rules.isBigEndian);
  }
  return chunks;
}

export function findChunk(chunks: readonly Chunk[], id: string): Chunk | undefined {
  return chunks.find((chunk) => chunk.id === id);
}

export function requireChunk(parse: Parse, chunks: readonly Chunk[], id: string, leastBytes = 0): Chunk {
  const chunk = findChunk(chunks, id);
  if (chunk === undefined)
    throw parse.refusal(`it is damaged or cut off: the "${id.trim()}" chunk is missing`);
  if (chunk.size < leastBytes) throw parse.refusal(`it is damaged: the "${id.trim()}" chunk is too short`);
  return chunk;
}

function chunkBytes(id: string, size: (value: number) => Buffer, fields: readonly Field[]): Buffer {
  const body = joinFields(fields);
  return joinFields(id, size(body.length), body, zeros(body.length % 2));
}

export const riffChunk = (id: string, ...fields: Field[]): Buffer => chunkBytes(id, u32le, fields);
export const iffChunk = (id: string, ...fields: Field[]): Buffer => chunkBytes(id, u32be, fields);

export function cafChunk(id: string, ...fields: Field[]): Buffer {
  const body = joinFields(fields);
  return joinFields(id, i64be(body.length), body);
}
