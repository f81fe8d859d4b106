// MP3, and layers I and II, on their own or inside WAV.
import {
  isRunAt,
  mpegHeaderAt,
  mpegPackets,
  type MpegHeader,
  type MpegStream,
} from '../codecs/mpeg-frames.ts';
import { hasText } from '../io/bytes.ts';
import { piecesOf } from '../io/source.ts';
import type { Header, Parse } from './header.ts';

/** What every decoder adds in front, besides the encoder's own delay. */
const DECODER_DELAY_FRAMES = 529;
const SEARCH_BYTES = 2 ** 16;
const PIECE_BYTES = 2 ** 14;

/** Where MPEG audio starts, at `start` or behind some junk. */
export function findMpeg(parse: Parse, start: number, end: number): number | undefined {
  const bytes = parse.peek(start, Math.min(SEARCH_BYTES, end - start));
  if (isRunAt(bytes, 0, 3)) return start;
  // Other data can look like a few packets by chance, and raw samples near -1 do so readily, as layer I.
  for (let at = bytes.indexOf(0xff); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const isAfterZeros = at < 4096 && bytes.subarray(0, at).every((byte) => byte === 0);
    if (mpegHeaderAt(bytes, at)?.layer === 1 || (!isAfterZeros && at + 3000 > bytes.length)) continue;
    if (isRunAt(bytes, at, isAfterZeros ? 3 : 8)) return start + at;
  }
  return undefined;
}

/** Reads the Xing, Info or VBRI tag, which takes the place of a first packet. */
function readLengthTag(
  parse: Parse,
  packet: Buffer,
  { tagOffset, frames }: MpegHeader,
): Pick<MpegStream, 'statedPackets' | 'trims'> | undefined {
  if (hasText(packet, 36, 'VBRI')) return { statedPackets: 0, trims: [] };
  if (
    !(hasText(packet, tagOffset, 'Xing') || hasText(packet, tagOffset, 'Info')) ||
    packet.length < tagOffset + 12
  )
    return undefined;
  const flags = packet[tagOffset + 7];
  const statedPackets = flags & 1 ? packet.readUInt32BE(tagOffset + 8) : 0;
  const encoderAt = [4, 4, 100, 4].reduce(
    (at, length, bit) => (flags & (1 << bit) ? at + length : at),
    tagOffset + 8,
  );
  const encoder = packet.toString('latin1', encoderAt, encoderAt + 9);
  if (packet.length < encoderAt + 24 || !/^[A-Za-z]/.test(encoder)) return { statedPackets, trims: [] };
  const gaps = packet.readUIntBE(encoderAt + 21, 3);
  const [delay, padding] = [gaps >> 12, gaps & 0xfff];
  parse.log(`"${encoder}": ${statedPackets} packets, delay ${delay}, padding ${padding}`);
  const start = delay + DECODER_DELAY_FRAMES;
  const end = Math.max(start, statedPackets * frames);
  return {
    statedPackets,
    trims: [
      [0, start],
      [Math.max(start, Math.min(end, end + DECODER_DELAY_FRAMES - padding)), end],
    ],
  };
}

/** `position` is what `findMpeg` gave. */
export function readMpeg(parse: Parse, position: number, end: number): Header {
  const first = mpegHeaderAt(parse.need(position, 4), 0);
  if (first === undefined) throw parse.refusal('it is damaged: its MPEG audio has no header');
  parse.log(`MPEG layer ${first.layer} at ${position}`);
  const tag = readLengthTag(parse, parse.peek(position, first.bytes), first);
  const start = position + (tag ? first.bytes : 0);
  const stream = {
    first,
    statedPackets: 0,
    trims: [],
    ...tag,
    pieces: () => piecesOf(parse.source, start, end, PIECE_BYTES),
  };
  return {
    container: 'mp3',
    ...parse.shape(first.sampleRate, first.channelCount),
    payload: {
      encoding: `mp${first.layer}`,
      frames: null,
      async countFrames() {
        let frames = 0;
        for await (const packets of mpegPackets(piecesOf(parse.source, start, end, 2 ** 18), first))
          frames += packets.length * first.frames;
        return stream.trims.reduce(
          (kept, [from, to]) => kept - Math.max(0, Math.min(to, frames) - from),
          frames,
        );
      },
      async *decode() {
        yield* (await import('../codecs/mpeg-decoder.ts')).decodeMpeg(parse, stream);
      },
    },
  };
}
