// AAC-LC in an M4A file, from libavcodec's encoder. The package offers that only behind a worker, which a synchronous
// writer cannot wait for, so its WebAssembly module is called directly. The version is pinned for that reason.
import createModule from '../../../node_modules/@mediabunny/aac-encoder/dist/modules/build/aac.js';
import { layoutName, usualMask } from '../../dsp/speakers.ts';
import { WavedeskError, describeError } from '../../errors.ts';
import { AAC_PACKET_FRAMES, MOST_M4A_BYTES, MOST_M4A_FRAMES, m4aHeader } from '../containers/m4a-writer.ts';
import type { Sink } from '../io/sink.ts';
import { Spool } from '../io/spool.ts';
import type { AudioMetadata } from '../types.ts';
import type { WriterBackend } from '../writer.ts';
import { chooseBitrate, lossyBackend, type LossyOptions } from './lossy-backend.ts';

/** 5.0 and 5.1, with either pair as their surrounds. */
const SURROUND_MASKS = [0x37, 0x607, 0x3f, 0x60f];

interface Libavcodec {
  readonly HEAPU8: Uint8Array;
  _init_encoder(channelCount: number, sampleRate: number, bitsPerSecond: number): number;
  _get_encoder_extradata(encoder: number): number;
  _get_encoder_extradata_size(encoder: number): number;
  _get_encode_input_ptr(encoder: number, bytes: number): number;
  _send_frame(encoder: number, frame: bigint): number;
  _receive_packet(encoder: number): number;
  _get_encoded_data(encoder: number): number;
  _flush_encoder_start(encoder: number): void;
  _close_encoder(encoder: number): void;
}

let loading: Promise<Libavcodec> | undefined;

export async function aacBackend(
  sink: Sink,
  options: LossyOptions,
  metadata: AudioMetadata,
): Promise<WriterBackend> {
  const { sampleRate, channelCount } = options;
  const refusal = (reason: string): WavedeskError =>
    new WavedeskError(`Cannot write ${sink.path}: ${reason}.`);
  const { speakerMask = usualMask(channelCount) } = metadata;
  // AAC always names its speakers, and keeps only the bass of what it takes for the LFE.
  if (channelCount > 2 && !SURROUND_MASKS.includes(speakerMask))
    throw refusal(
      `AAC takes mono, stereo, 5.0 or 5.1, not ${layoutName(speakerMask) || `${channelCount} channels with no speaker layout`}`,
    );
  const bitsPerSecond = Math.round(1000 * chooseBitrate('aac', options));
  const library = await (loading ??= createModule() as Promise<Libavcodec>);
  const encoder = library._init_encoder(channelCount, sampleRate, bitsPerSecond);
  if (encoder === 0) throw refusal('the AAC encoder did not start');
  const bytesAt = (address: number, length: number): Uint8Array =>
    library.HEAPU8.slice(address, address + length);
  const config = bytesAt(
    library._get_encoder_extradata(encoder),
    library._get_encoder_extradata_size(encoder),
  );

  // The index goes before the audio, so that the file plays while it downloads, and can be written to a pipe.
  const audio = new Spool((error) => refusal(describeError(error)));
  const packetSizes: number[] = [];
  let sentFrames = 0;
  const drain = (): void => {
    for (let size; (size = library._receive_packet(encoder)) !== 0;) {
      if (size < 0) throw refusal('the AAC encoder failed');
      audio.append(bytesAt(library._get_encoded_data(encoder), size));
      packetSizes.push(size);
    }
  };
  const encode = (block: Float32Array): void => {
    if (sentFrames > MOST_M4A_FRAMES || audio.size > MOST_M4A_BYTES)
      throw refusal('it would pass the limit of M4A, which is about 4 GB or 2^32 frames');
    const address = library._get_encode_input_ptr(encoder, block.byteLength);
    library.HEAPU8.set(new Uint8Array(block.buffer), address);
    if (library._send_frame(encoder, BigInt(sentFrames)) < 0) throw refusal('the AAC encoder failed');
    sentFrames += AAC_PACKET_FRAMES;
    drain();
  };
  const finish = (frames: number): void => {
    library._flush_encoder_start(encoder);
    drain();
    sink.append(m4aHeader({ sampleRate, channelCount, frames, config, packetSizes }, metadata));
    for (const piece of audio.pieces()) sink.append(piece);
  };
  const dispose = (): void => {
    library._close_encoder(encoder);
    audio.close();
  };
  return lossyBackend({ blockFrames: AAC_PACKET_FRAMES, encode, finish, dispose }, channelCount);
}
