// Opus in Ogg, by RFC 7845.
import { Application, createEncoder } from 'libopus-wasm';
import { joinFields, u16le, u32le, u8, zeros } from '../io/bytes.ts';
import type { Sink } from '../io/sink.ts';
import { vorbisComment } from '../tags/vorbis-comment.ts';
import type { AudioMetadata } from '../types.ts';
import type { WriterBackend } from '../writer.ts';
import { chooseBitrate, lossyBackend, type LossyOptions } from './lossy-backend.ts';
import { PAGE_FLAGS, headerPages, lacingOf, unsealedPage } from './ogg-pages.ts';
import { OggStream } from './ogg-stream.ts';

const SAMPLE_RATE = 48_000;
const PACKET_FRAMES = 960;
/** A packet takes at most six segments, and a page has 255. */
const PAGE_PACKETS = 42;

export async function opusBackend(
  sink: Sink,
  options: LossyOptions,
  metadata: AudioMetadata,
): Promise<WriterBackend> {
  const { channelCount } = options;
  const encoder = await createEncoder({
    sampleRate: SAMPLE_RATE,
    channels: channelCount as 1 | 2,
    application: Application.Audio,
    bitrate: Math.round(1000 * chooseBitrate('opus', options)),
    frameSize: PACKET_FRAMES,
    complexity: 10,
    vbr: true,
    vbrConstraint: false,
  });
  const delayFrames = encoder.getLookahead();
  const stream = new OggStream(sink);
  stream.write([
    ...headerPages(
      joinFields('OpusHead', u8(1, channelCount), u16le(delayFrames), u32le(SAMPLE_RATE), zeros(3)),
      true,
    ),
    ...headerPages(joinFields('OpusTags', vorbisComment(metadata, SAMPLE_RATE)), false),
  ]);
  const packets: Uint8Array[] = [];
  let encodedFrames = 0;
  const writePage = (flags: number, granule: number): void =>
    stream.write([unsealedPage(flags, granule, joinFields(packets.map(lacingOf)), packets.splice(0))]);
  const encode = (block: Float32Array): void => {
    // A full page waits for the next packet, so that the last page is never empty.
    if (packets.length === PAGE_PACKETS) writePage(0, encodedFrames);
    packets.push(encoder.encodeFloat(block, { maxPacketBytes: 1276 }));
    encodedFrames += PACKET_FRAMES;
  };
  const finish = (frames: number): void => {
    while (encodedFrames < delayFrames + frames) encode(new Float32Array(PACKET_FRAMES * channelCount));
    writePage(PAGE_FLAGS.last, delayFrames + frames);
    stream.finish();
  };
  return lossyBackend(
    { blockFrames: PACKET_FRAMES, encode, finish, dispose: () => encoder.free() },
    channelCount,
  );
}
