import type { FlacStream } from '../codecs/flac-frames.ts';
import { readUint } from '../io/bytes.ts';
import { piecesOf } from '../io/source.ts';
import { mergeMetadata } from '../metadata.ts';
import { readPictureBlock } from '../tags/pictures.ts';
import { readVorbisComment, speakerMaskIn } from '../tags/vorbis-comment.ts';
import type { AudioMetadata, CueMarker } from '../types.ts';
import { endBeforeTags } from './extent.ts';
import type { CodedPayload, Header, Parse } from './header.ts';

export const FLAC_BLOCKS = { streamInfo: 0, comment: 4, cueSheet: 5, picture: 6 };
export const STREAM_INFO_BYTES = 34;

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

export function readFlac(parse: Parse): Header {
  let stream: FlacStream | undefined;
  let comment: Buffer = Buffer.alloc(0);
  const blocks: FlacMetadataBlock[] = [];
  let position = parse.start + 4;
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
  const { sampleRate, channelCount } = stream;
  const end = endBeforeTags(parse, position);
  return {
    container: 'flac',
    sampleRate,
    channelCount,
    payload: flacPayload(parse, stream, () => piecesOf(parse.source, position, end, 2 ** 18)),
    speakerMask: channelCount > 2 ? speakerMaskIn(comment) : undefined,
    readMetadata: () => mergeMetadata(readOtherBlocks(parse, blocks), readVorbisComment(comment, sampleRate)),
  };
}
