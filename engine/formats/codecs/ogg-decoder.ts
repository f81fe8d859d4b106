import { dbToGain } from '../../dsp/units.ts';
import { CUT_OFF, type Parse } from '../containers/header.ts';
import { linkShape, type OggAudio, type OggLink } from '../containers/ogg-links.ts';
import { atRate, type RatedBlock } from './conform.ts';
import { PAGE_FLAGS } from './ogg-pages.ts';
import { DAMAGED, LONGEST_GAP_FRAMES, silence } from './silence.ts';
import { tryDecoding } from './try-decoding.ts';

interface Decoded {
  readonly channelData: Float32Array[];
  readonly samplesDecoded: number;
}

interface PacketDecoder {
  decode(packet: Buffer): Decoded;
  free(): void;
  /** Whether the channels come in Vorbis's order. */
  readonly hasSpeakerOrder: boolean;
}

/** The library's packet level. Its own Ogg parser cannot resume after damage, or follow a chain. */
interface VorbisCore {
  sendSetupHeader(packet: Uint8Array): void;
  initDsp(): void;
  decodePackets(packets: Uint8Array[]): Decoded;
}

/** For each channel in WAV's order, its place in Vorbis's. */
const VORBIS_ORDER: Readonly<Record<number, readonly number[]>> = {
  3: [0, 2, 1],
  5: [0, 2, 1, 3, 4],
  6: [0, 2, 1, 5, 3, 4],
  7: [0, 2, 1, 6, 5, 3, 4],
  8: [0, 2, 1, 7, 5, 6, 3, 4],
};

async function vorbisDecoder([identification, , setup]: readonly Buffer[]): Promise<PacketDecoder> {
  const decoder = new (await import('@wasm-audio-decoders/ogg-vorbis')).OggVorbisDecoder();
  await decoder.ready;
  const core = (decoder as unknown as { _decoder: VorbisCore })._decoder;
  core.sendSetupHeader(identification);
  core.sendSetupHeader(setup);
  core.initDsp();
  return {
    decode: (packet) => core.decodePackets([packet]),
    free: () => decoder.free(),
    hasSpeakerOrder: true,
  };
}

async function opusDecoder([head]: readonly Buffer[]): Promise<PacketDecoder> {
  const family = head[18];
  const mapping = {
    streamCount: head[19],
    coupledStreamCount: head[20],
    channelMappingTable: [...head.subarray(21, 21 + head[9])],
  };
  const decoder = new (await import('opus-decoder')).OpusDecoder({
    channels: head[9],
    preSkip: 0,
    ...(family !== 0 && mapping),
  });
  await decoder.ready;
  const gain = dbToGain(head.readInt16LE(16) / 256);
  return {
    decode(packet) {
      const { channelData, samplesDecoded } = decoder.decodeFrame(packet);
      return {
        samplesDecoded,
        channelData:
          gain === 1 ? channelData : channelData.map((channel) => channel.map((sample) => sample * gain)),
      };
    },
    free: () => decoder.free(),
    hasSpeakerOrder: family === 1,
  };
}

/** Decodes one logical stream, trimmed at both ends as its page positions say. */
class LinkDecoder {
  readonly link: OggLink;
  hasEnded = false;
  readonly #parse: Parse;
  readonly #decoder: PacketDecoder;
  readonly #channelCount: number;
  #skippedFrames: number;
  /** On the scale of the pages' positions. */
  #position: number | undefined;

  constructor(parse: Parse, link: OggLink, decoder: PacketDecoder) {
    this.link = link;
    this.#parse = parse;
    this.#decoder = decoder;
    ({ channelCount: this.#channelCount, skippedFrames: this.#skippedFrames } = linkShape(link));
  }

  async *decodePage({ page, packets, hasGap }: OggAudio): AsyncGenerator<Float32Array[]> {
    const blocks: Float32Array[][] = [];
    let isDamaged = hasGap;
    let frames = 0;
    for (const packet of packets.filter(({ length }) => length > 0)) {
      const decoded = await tryDecoding(() => this.#decoder.decode(packet));
      if (decoded === null) isDamaged = true;
      else if (decoded.samplesDecoded > 0) {
        blocks.push(decoded.channelData);
        frames += decoded.samplesDecoded;
      }
    }
    this.hasEnded = (page.flags & PAGE_FLAGS.last) !== 0;
    const lead = page.granule < 0 ? 0 : page.granule - frames - (this.#position ?? 0);
    if (this.#position === undefined && (lead > 0 || !this.hasEnded) && !isDamaged) {
      // A first page may say that the stream starts later, or that some of its frames are to be dropped.
      this.#position = lead;
      this.#skippedFrames += Math.max(0, -lead);
    } else if (isDamaged) {
      this.#parse.warn(DAMAGED);
      if (lead <= LONGEST_GAP_FRAMES) yield* silence(this.#channelCount, lead);
      this.#position = (this.#position ?? 0) + Math.max(0, lead);
    }
    let left = this.hasEnded && page.granule >= 0 ? page.granule - (this.#position ?? 0) : frames;
    this.#position = (this.#position ?? 0) + frames;
    const order = this.#decoder.hasSpeakerOrder ? VORBIS_ORDER[this.#channelCount] : undefined;
    for (const block of blocks) {
      const { length } = block[0];
      const start = Math.min(length, this.#skippedFrames);
      if (left > start) yield block.map((_, index) => block[order?.[index] ?? index].subarray(start, left));
      this.#skippedFrames -= start;
      left -= length;
    }
  }

  free(): void {
    this.#decoder.free();
  }
}

export async function* decodeOgg(parse: Parse, pages: AsyncIterable<OggAudio>): AsyncGenerator<RatedBlock> {
  let current: LinkDecoder | undefined;
  try {
    for await (const audio of pages) {
      const { link } = audio;
      if (link.headers.length < link.codec.headerCount) continue;
      if (link !== current?.link) {
        if (link.codec.name === 'flac')
          return parse.warn('The file goes on as FLAC. That part was left out.');
        const decoder = await (link.codec.name === 'opus' ? opusDecoder : vorbisDecoder)(link.headers);
        current?.free();
        current = new LinkDecoder(parse, link, decoder);
      }
      yield* atRate(linkShape(link).sampleRate, current.decodePage(audio));
    }
    if (!current?.hasEnded) parse.warn(CUT_OFF);
  } finally {
    current?.free();
  }
}
