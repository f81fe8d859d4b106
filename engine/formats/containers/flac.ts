import type { FlacStream } from '../codecs/flac-frames.ts';
import { piecesOf } from '../io/source.ts';
import { readVorbisComment, speakerMaskIn } from '../tags/vorbis-comment.ts';
import { endBeforeTags } from './extent.ts';
import type { CodedPayload, Header, Parse } from './header.ts';

export const FLAC_BLOCKS = { streamInfo: 0, comment: 4 };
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

export function readFlac(parse: Parse): Header {
  let stream: FlacStream | undefined;
  let comment: Buffer = Buffer.alloc(0);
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
    readMetadata: () => readVorbisComment(comment, sampleRate),
  };
}
