import { createOggEncoder } from 'wasm-media-encoders';
import { WavedeskError } from '../../errors.ts';
import { joinFields, u8 } from '../io/bytes.ts';
import type { Sink } from '../io/sink.ts';
import { vorbisComment } from '../tags/vorbis-comment.ts';
import type { AudioMetadata } from '../types.ts';
import type { WriterBackend } from '../writer.ts';
import { channelBackend, type LossyOptions } from './lossy-backend.ts';
import { PacketJoiner, PageSplitter, headerPages } from './ogg-pages.ts';
import { OggStream } from './ogg-stream.ts';

/** Where the first packet states the nominal bit rate. libvorbis has none for rates above 50 kHz. */
const NOMINAL_RATE_AT = 20;
const HIGHEST_RATED_HZ = 48_000;

/** libvorbis's nominal rate runs in a straight line from one whole quality to the next. */
function qualityFor(
  bitrateKbps: number,
  nominalKbpsAt: (quality: number) => number,
): { quality: number; warnings: string[] } {
  let [quality, kbps] = [-1, nominalKbpsAt(-1)];
  while (kbps < bitrateKbps && quality < 10) {
    const below = kbps;
    kbps = nominalKbpsAt(++quality);
    if (kbps >= bitrateKbps)
      return { quality: quality - (kbps - bitrateKbps) / (kbps - below), warnings: [] };
  }
  const reached = `Vorbis cannot reach ${bitrateKbps} kbit/s with this audio's rate and channels, so it has about ${Math.round(kbps)}.`;
  return { quality, warnings: Math.round(kbps) === bitrateKbps ? [] : [reached] };
}

export async function vorbisBackend(
  sink: Sink,
  {
    sampleRate,
    channelCount,
    bitrateKbps,
    vorbisQuality = 6,
  }: LossyOptions & { readonly vorbisQuality?: number },
  metadata: AudioMetadata,
): Promise<WriterBackend> {
  if (!(vorbisQuality >= -1 && vorbisQuality <= 10))
    throw new WavedeskError(`The Vorbis quality must be from -1 to 10, not ${vorbisQuality}.`);
  if (bitrateKbps !== undefined && !(bitrateKbps > 0))
    throw new WavedeskError(`The bit rate must be above 0 kbit/s, not ${bitrateKbps}.`);
  const encoder = await createOggEncoder();
  const configure = (vbrQuality: number, rate: number): void => {
    try {
      encoder.configure({ sampleRate: rate, channels: channelCount as 1 | 2, vbrQuality, oggSerialNo: 0 });
    } catch (cause) {
      throw new WavedeskError(`Cannot write ${sink.path}: Vorbis cannot hold a rate of ${sampleRate} Hz.`, {
        cause,
      });
    }
  };
  const nominalKbpsAt = (quality: number): number => {
    configure(quality, Math.min(sampleRate, HIGHEST_RATED_HZ));
    return new PageSplitter().push(encoder.finalize())[0].body.readInt32LE(NOMINAL_RATE_AT) / 1000;
  };
  const { quality, warnings } =
    bitrateKbps === undefined
      ? { quality: vorbisQuality, warnings: [] }
      : qualityFor(bitrateKbps, nominalKbpsAt);
  configure(quality, sampleRate);

  // The library cannot write tags, so its three header packets are laid out anew, with our comment as the second.
  const comment = joinFields('\x03vorbis', vorbisComment(metadata, sampleRate), u8(1));
  const splitter = new PageSplitter();
  const joiner = new PacketJoiner();
  const stream = new OggStream(sink);
  let headerCount = 0;
  const write = (bytes: Uint8Array): void => {
    for (const page of splitter.push(bytes)) {
      if (headerCount === 3) stream.write([page.bytes]);
      else
        for (const packet of joiner.push(page))
          stream.write(headerPages(++headerCount === 2 ? comment : packet, headerCount === 1));
    }
  };
  return channelBackend(encoder, channelCount, write, { warnings, afterFinish: () => stream.finish() });
}
