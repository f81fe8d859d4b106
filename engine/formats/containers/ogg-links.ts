// From an Ogg file's pages to the packets of its audio streams.
import {
  LONGEST_PAGE_BYTES,
  PAGE_FLAGS,
  PacketJoiner,
  PageSplitter,
  type OggPage,
} from '../codecs/ogg-pages.ts';
import { hasText } from '../io/bytes.ts';
import { piecesOf } from '../io/source.ts';
import { FILE_LIMITS } from '../limits.ts';
import { STREAM_INFO_BYTES } from './flac.ts';
import type { Parse, Shape } from './header.ts';

const PIECE_BYTES = 2 ** 14;
const OPUS_RATE = 48_000;
export const FLAC_STREAM_INFO_AT = 17;
const CODECS = [
  { name: 'vorbis', magic: '\x01vorbis', leastBytes: 30, commentAt: 7, headerCount: 3 },
  { name: 'opus', magic: 'OpusHead', leastBytes: 19, commentAt: 8, headerCount: 2 },
  {
    name: 'flac',
    magic: '\x7fFLAC',
    leastBytes: FLAC_STREAM_INFO_AT + STREAM_INFO_BYTES,
    commentAt: 4,
    headerCount: 2,
  },
] as const;

/** One logical stream. A chained file has several, one after another. */
export interface OggLink {
  readonly codec: (typeof CODECS)[number];
  readonly serial: number;
  /** Complete by the time that audio comes. */
  readonly headers: Buffer[];
}

export interface OggAudio {
  readonly link: OggLink;
  readonly page: OggPage;
  readonly packets: Buffer[];
  readonly hasGap: boolean;
}

/** Follows the first audio stream of a file, and those that are chained behind it. */
class Demuxer {
  link: OggLink | undefined;
  readonly #parse: Parse;
  readonly #splitter = new PageSplitter();
  #joiner = new PacketJoiner();
  #isAmongFirstPages = false;

  constructor(parse: Parse) {
    this.#parse = parse;
  }

  *push(piece: Buffer, isFinal: boolean): Generator<OggAudio> {
    for (const page of this.#splitter.push(piece, isFinal)) {
      if (!(page.flags & PAGE_FLAGS.first)) this.#isAmongFirstPages = false;
      else if (!this.#isAmongFirstPages) this.#begin(page);
      const { link } = this;
      if (link?.serial !== page.serial) continue;
      const packets = this.#joiner.push(page);
      if (this.#joiner.pendingBytes > FILE_LIMITS.tagBytes)
        this.#parse.reserveTagBytes(this.#joiner.pendingBytes);
      link.headers.push(...packets.splice(0, link.codec.headerCount - link.headers.length));
      if (packets.length > 0 || page.flags & PAGE_FLAGS.last)
        yield { link, page, packets, hasGap: this.#joiner.hasGap };
    }
  }

  #begin({ body, serial }: OggPage): void {
    const codec = CODECS.find(
      ({ magic, leastBytes }) => hasText(body, 0, magic) && body.length >= leastBytes,
    );
    if (hasText(body, 0, 'Speex')) throw this.#parse.unsupported('Speex');
    if (codec === undefined) return;
    this.link = { codec, serial, headers: [] };
    this.#joiner = new PacketJoiner();
    this.#isAmongFirstPages = true;
  }
}

export async function* audioPages(parse: Parse, end: number): AsyncGenerator<OggAudio> {
  const demuxer = new Demuxer(parse);
  for await (const piece of piecesOf(parse.source, parse.start, end, PIECE_BYTES))
    yield* demuxer.push(piece, false);
  yield* demuxer.push(Buffer.alloc(0), true);
}

export function firstAudio(parse: Parse): { link: OggLink; audio?: OggAudio } {
  const demuxer = new Demuxer(parse);
  for (let position = parse.start, isFinal = false; !isFinal; position += PIECE_BYTES) {
    const piece = parse.readTagBytes(position, PIECE_BYTES);
    isFinal = piece.length < PIECE_BYTES;
    for (const audio of demuxer.push(piece, isFinal))
      if (audio.link.headers.length === audio.link.codec.headerCount) return { link: audio.link, audio };
    if (demuxer.link === undefined && position > parse.start + 4 * LONGEST_PAGE_BYTES) break;
  }
  const { link } = demuxer;
  if (link === undefined) throw parse.refusal('it is an Ogg file with no Vorbis, Opus or FLAC audio');
  if (link.headers.length < link.codec.headerCount) throw parse.refusal('the file ends inside its header');
  return { link };
}

export function linkShape({ codec, headers: [head] }: OggLink): Shape & { skippedFrames: number } {
  return codec.name === 'opus'
    ? { sampleRate: OPUS_RATE, channelCount: head[9], skippedFrames: head.readUInt16LE(10) }
    : { sampleRate: head.readUInt32LE(12), channelCount: head[11], skippedFrames: 0 };
}
