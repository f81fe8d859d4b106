import { createOggEncoder } from 'wasm-media-encoders';
import { WavedeskError } from '../../errors.ts';
import type { Shape } from '../containers/header.ts';
import { joinFields, u8 } from '../io/bytes.ts';
import type { Sink } from '../io/sink.ts';
import { vorbisComment } from '../tags/vorbis-comment.ts';
import type { AudioMetadata } from '../types.ts';
import type { WriterBackend } from '../writer.ts';
import { lossyBackend } from './lossy-backend.ts';
import { PacketJoiner, PageSplitter, headerPages, sealPage } from './ogg-pages.ts';

/** Fixed, so that the same audio gives the same file. */
const SERIAL = 0x57617665;

export async function vorbisBackend(
  sink: Sink,
  { sampleRate, channelCount, vorbisQuality = 6 }: Shape & { readonly vorbisQuality?: number },
  metadata: AudioMetadata,
): Promise<WriterBackend> {
  if (!(vorbisQuality >= -1 && vorbisQuality <= 10))
    throw new WavedeskError(`The Vorbis quality must be from -1 to 10, not ${vorbisQuality}.`);
  const encoder = await createOggEncoder();
  try {
    encoder.configure({
      sampleRate,
      channels: channelCount as 1 | 2,
      vbrQuality: vorbisQuality,
      oggSerialNo: SERIAL,
    });
  } catch (cause) {
    throw new WavedeskError(`Cannot write ${sink.path}: Vorbis cannot hold a rate of ${sampleRate} Hz.`, {
      cause,
    });
  }
  // The library cannot write tags, so its three header packets are laid out anew, with our comment as the second.
  const comment = joinFields('\x03vorbis', vorbisComment(metadata, sampleRate), u8(1));
  const splitter = new PageSplitter();
  const joiner = new PacketJoiner();
  let headerCount = 0;
  let sequence = 0;
  return lossyBackend(encoder, channelCount, (bytes) => {
    const pages = splitter.push(bytes).flatMap((page) => {
      if (headerCount === 3) return [page.bytes];
      return joiner
        .push(page)
        .flatMap((packet) => headerPages(++headerCount === 2 ? comment : packet, SERIAL, headerCount === 1));
    });
    sink.append(Buffer.concat(pages.map((page) => sealPage(page, sequence++))));
  });
}
