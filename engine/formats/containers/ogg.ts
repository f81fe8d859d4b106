// Vorbis, Opus and FLAC in Ogg.
import { conformed, widestShape } from '../codecs/conform.ts';
import { LONGEST_PAGE_BYTES, PageSplitter } from '../codecs/ogg-pages.ts';
import { readVorbisComment } from '../tags/vorbis-comment.ts';
import { endBeforeTags } from './extent.ts';
import { flacPayload, readStreamInfo } from './flac.ts';
import type { CodedPayload, Header, Parse, Shape } from './header.ts';
import {
  FLAC_STREAM_INFO_AT,
  audioPages,
  firstAudio,
  linkShape,
  type OggAudio,
  type OggLink,
} from './ogg-links.ts';

/** From the last page. Null for a chain, or for a recording that joined a stream which was already running. */
function statedFrames(parse: Parse, end: number, link: OggLink, audio: OggAudio | undefined): number | null {
  if (parse.isPipe || (audio && audio.page.granule > 5760 * audio.packets.length)) return null;
  const start = Math.max(parse.start, end - 2 * LONGEST_PAGE_BYTES);
  const last = new PageSplitter()
    .push(parse.peek(start, end - start), true)
    .findLast(({ granule }) => granule >= 0);
  const isChained = last?.serial !== link.serial || last.granule > 2 ** 40;
  return isChained ? null : Math.max(0, last.granule - linkShape(link).skippedFrames);
}

export function readOgg(parse: Parse): Header {
  const { link, audio } = firstAudio(parse);
  const { codec, headers } = link;
  if (headers[0].length < codec.leastBytes)
    throw parse.refusal('it is damaged: its first packet is too short');
  const end = endBeforeTags(parse, parse.start);
  parse.log(`Ogg stream ${link.serial} holds ${codec.name}`);
  const describe = ({ sampleRate, channelCount }: Shape, payload: CodedPayload): Header => ({
    container: 'ogg',
    sampleRate,
    channelCount,
    payload,
    readMetadata: () => readVorbisComment(headers[1].subarray(codec.commentAt), sampleRate),
  });
  if (codec.name === 'flac') {
    const stream = readStreamInfo(parse, headers[0].subarray(FLAC_STREAM_INFO_AT));
    const blocks = async function* (): AsyncGenerator<Buffer> {
      for await (const { packets } of audioPages(parse, end))
        yield Buffer.concat(packets.filter(([first]) => first === 0xff));
    };
    return describe(stream, flacPayload(parse, stream, blocks));
  }
  const shapeOf = (part: OggLink): Shape =>
    parse.shape(linkShape(part).sampleRate, linkShape(part).channelCount);
  const frames = statedFrames(parse, end, link, audio);
  let shape = shapeOf(link);
  return describe(shape, {
    encoding: codec.name,
    frames,
    async survey() {
      if (frames !== null) return {};
      let latest: OggLink | undefined;
      for await (const { link: part } of audioPages(parse, end)) {
        if (part !== latest && part.codec.name !== 'flac') shape = widestShape([shape, shapeOf(part)]);
        latest = part;
      }
      return shape;
    },
    async *decode() {
      const { decodeOgg } = await import('../codecs/ogg-decoder.ts');
      yield* conformed(parse, shape, decodeOgg(parse, audioPages(parse, end)));
    },
  });
}
