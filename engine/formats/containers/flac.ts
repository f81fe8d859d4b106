import { atRate, conformed, widestShape, type RatedBlock } from '../codecs/conform.ts';
import { flacBlocks, type FlacBlock, type FlacStream } from '../codecs/flac-frames.ts';
import { readUint } from '../io/bytes.ts';
import { piecesOf } from '../io/source.ts';
import { mergeMetadata } from '../metadata.ts';
import { readPictureBlock } from '../tags/pictures.ts';
import { readVorbisComment, speakerMaskIn } from '../tags/vorbis-comment.ts';
import type { AudioMetadata, CueMarker } from '../types.ts';
import { endBeforeTags } from './extent.ts';
import type { CodedPayload, Header, Parse, Shape } from './header.ts';

export const FLAC_BLOCKS = { streamInfo: 0, comment: 4, cueSheet: 5, picture: 6 };
export const STREAM_INFO_BYTES = 34;
const PIECE_BYTES = 2 ** 18;

export function readStreamInfo(parse: Parse, bytes: Buffer): FlacStream {
  if (bytes.length < STREAM_INFO_BYTES)
    throw parse.refusal('it is damaged: its FLAC stream information is too short');
  const bits = ((bytes.readUInt16BE(12) >> 4) & 31) + 1;
  const frames = (bytes[13] & 15) * 2 ** 32 + bytes.readUInt32BE(14);
  parse.log(`FLAC of ${bits} bits, ${frames || 'an unstated number of'} frames`);
  const shape = parse.shape(bytes.readUIntBE(10, 3) >> 4, ((bytes[12] >> 1) & 7) + 1);
  return {
    ...shape,
    bits,
    frames: frames || null,
    blockFrames: bytes.readUInt16BE(2),
  };
}

export function flacPayload(
  parse: Parse,
  stream: FlacStream,
  pieces: () => AsyncIterable<Buffer>,
): CodedPayload {
  return {
    encoding: `s${stream.bits}`,
    bits: stream.bits,
    frames: stream.frames,
    async *decode() {
      yield* (await import('../codecs/flac-decoder.ts')).decodeFlac(parse, stream, pieces());
    },
  };
}

interface FlacMetadataBlock {
  readonly type: number;
  readonly start: number;
  readonly size: number;
}

/** A marker at the start of each track, but for the lead-out that ends the list. */
function readCueSheet(body: Buffer): CueMarker[] {
  const [tracksAt, trackBytes, indexBytes] = [396, 36, 12];
  const markers: CueMarker[] = [];
  for (let at = tracksAt; at + trackBytes <= body.length && markers.length < body[tracksAt - 1] - 1;) {
    const [frame, name] = [readUint(body, at, 8, true), `Track ${body[at + 8]}`];
    const indices = body.subarray(
      at + trackBytes,
      (at += trackBytes + indexBytes * body[at + trackBytes - 1]),
    );
    // Index 0 is the pause before the track.
    const firstAt = indices[8] === 0 ? indexBytes : 0;
    const pauseFrames = firstAt + 8 <= indices.length ? readUint(indices, firstAt, 8, true) : 0;
    markers.push({ name, frame: frame + pauseFrames, lengthFrames: 0 });
  }
  return markers;
}

function readOtherBlocks(parse: Parse, blocks: readonly FlacMetadataBlock[]): Partial<AudioMetadata> {
  const bodiesOf = (wanted: number): Buffer[] =>
    blocks.filter(({ type }) => type === wanted).map(({ start, size }) => parse.readTagBytes(start, size));
  return {
    markers: bodiesOf(FLAC_BLOCKS.cueSheet).slice(0, 1).flatMap(readCueSheet),
    pictures: bodiesOf(FLAC_BLOCKS.picture).flatMap(readPictureBlock),
  };
}

interface FlacPart {
  readonly stream: FlacStream;
  readonly start: number;
  readonly audioStart: number;
  readonly comment: Buffer;
  readonly blocks: readonly FlacMetadataBlock[];
}

function readPart(parse: Parse, start: number): FlacPart {
  let stream: FlacStream | undefined;
  let comment: Buffer = Buffer.alloc(0);
  const blocks: FlacMetadataBlock[] = [];
  let position = start + 4;
  for (let isLast = false, count = 1; !isLast; count++) {
    parse.checkCount(count, 'chunks');
    const head = parse.need(position, 4);
    const type = head[0] & 0x7f;
    const size = head.readUIntBE(1, 3);
    parse.log(`block of type ${type} at ${position}: ${size} bytes`);
    if (type === FLAC_BLOCKS.streamInfo)
      stream ??= readStreamInfo(parse, parse.need(position + 4, STREAM_INFO_BYTES));
    if (type === FLAC_BLOCKS.comment) comment = parse.readTagBytes(position + 4, size);
    blocks.push({ type, start: position + 4, size });
    position += 4 + size;
    isLast = head[0] >= 0x80;
  }
  if (stream === undefined) throw parse.refusal('it is damaged: its FLAC stream information is missing');
  return { stream, start, audioStart: position, comment, blocks };
}

/** Whether the blocks run from frame 0 to the stated end, which they do not in a file that was cut or joined. */
async function isAsStated(parse: Parse, { stream, audioStart }: FlacPart, end: number): Promise<boolean> {
  const windowBytes = 2 * stream.blockFrames * stream.channelCount * Math.ceil(stream.bits / 8) + 1024;
  const blocksFrom = (start: number): AsyncIterable<FlacBlock> =>
    flacBlocks(piecesOf(parse.source, start, Math.min(end, start + windowBytes), windowBytes), stream);
  for await (const { firstFrame, isFirst } of blocksFrom(audioStart))
    if (isFirst && firstFrame > 0) return false;
  for await (const { firstFrame, frames } of blocksFrom(Math.max(audioStart, end - windowBytes)))
    if (firstFrame + frames === stream.frames) return true;
  return false;
}

function nextPartStart(parse: Parse, from: number, end: number): number | undefined {
  for (let position = from; position < end; position += PIECE_BYTES) {
    const bytes = parse.peek(position, PIECE_BYTES + 8);
    for (
      let at = bytes.indexOf('fLaC');
      at >= 0 && at + 8 <= bytes.length;
      at = bytes.indexOf('fLaC', at + 1)
    )
      if (bytes.readUInt32BE(at + 4) % 2 ** 31 === STREAM_INFO_BYTES) return position + at;
  }
  return undefined;
}

export function readFlac(parse: Parse): Header {
  const first = readPart(parse, parse.start);
  const { stream, comment, blocks } = first;
  const { sampleRate, channelCount } = stream;
  const end = endBeforeTags(parse, first.audioStart);
  const parts = [first];
  const payloadOf = (part: FlacPart, index: number): CodedPayload =>
    flacPayload(parse, part.stream, () =>
      piecesOf(parse.source, part.audioStart, parts[index + 1]?.start ?? end, PIECE_BYTES),
    );
  const shape = (): Shape => widestShape(parts.map((part) => part.stream));
  async function* allBlocks(): AsyncGenerator<RatedBlock> {
    for (const [index, part] of parts.entries())
      yield* atRate(part.stream.sampleRate, payloadOf(part, index).decode());
  }
  return {
    container: 'flac',
    sampleRate,
    channelCount,
    payload: {
      ...payloadOf(first, 0),
      async survey() {
        if (await isAsStated(parse, first, end)) return {};
        for (
          let start;
          (start = nextPartStart(parse, parts[parts.length - 1].audioStart, end)) !== undefined;
        )
          parse.checkCount(parts.push(readPart(parse, start)), 'chunks');
        return { ...shape(), frames: null };
      },
      decode: () => conformed(parse, shape(), allBlocks()),
    },
    speakerMask: channelCount > 2 ? speakerMaskIn(comment) : undefined,
    readMetadata: () => mergeMetadata(readOtherBlocks(parse, blocks), readVorbisComment(comment, sampleRate)),
  };
}
