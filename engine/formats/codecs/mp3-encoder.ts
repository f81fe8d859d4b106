import { createMp3Encoder } from 'wasm-media-encoders';
import { WavedeskError } from '../../errors.ts';
import { bitratesFor } from '../catalogue.ts';
import { joinFields, u16be, u32be, u8, zeros } from '../io/bytes.ts';
import type { Sink } from '../io/sink.ts';
import { id3Tag } from '../tags/id3-writer.ts';
import type { AudioMetadata } from '../types.ts';
import type { WriterBackend } from '../writer.ts';
import { channelBackend, type LossyOptions } from './lossy-backend.ts';
import { mpegHeaderAt, type MpegHeader } from './mpeg-frames.ts';

const LAME_DELAY_FRAMES = 576;
const INFO_TAG_BYTES = 156;

/** As the wrapper hands them to LAME: the bit rate, a quality that is negative for a constant rate, and the sample rate. */
function lameSettings(bitrateKbps: number, sampleRate: number): Int32Array {
  const settings = Int32Array.of(bitrateKbps, 0, sampleRate);
  new Float32Array(settings.buffer)[1] = -1;
  return settings;
}

/** LAME turns the audio down at the lower bit rates, which would make an export miss its loudness. */
function lameGain(bitrateKbps: number): number {
  return bitrateKbps <= 160 ? 0.95 : bitrateKbps === 192 ? 0.97 : bitrateKbps === 224 ? 0.98 : 1;
}

/** The LAME tag's checksum, which takes each byte's lowest bit first. */
function lameChecksum(bytes: Uint8Array, sum = 0): number {
  for (let at = 0; at < bytes.length; at++) {
    sum ^= bytes[at];
    for (let bit = 0; bit < 8; bit++) sum = (sum >> 1) ^ (0xa001 & -(sum & 1));
  }
  return sum;
}

/** The header of a packet like the first one, at a higher bit rate if the tag needs the room. */
function infoHeader(firstPacket: Uint8Array): { bytes: Buffer; header: MpegHeader } {
  const bytes = Buffer.from(firstPacket.subarray(0, 4));
  for (;;) {
    const header = mpegHeaderAt(bytes, 0);
    if (header === undefined) throw new Error('The MP3 encoder gave no valid packet.');
    if (header.bytes >= header.tagOffset + INFO_TAG_BYTES) return { bytes, header };
    bytes[2] += 0x10;
  }
}

interface Totals {
  readonly frames: number;
  readonly audioBytes: number;
  readonly checksum: number;
  readonly bitrateKbps: number;
}

/** The packet that tells players the exact length, so that they play the file without gaps. */
function infoPacket(
  { bytes, header }: ReturnType<typeof infoHeader>,
  { frames, audioBytes, checksum, bitrateKbps }: Totals,
): Buffer {
  const packets = Math.round((audioBytes * header.sampleRate) / (125 * header.frames * bitrateKbps));
  const padding = Math.max(0, packets * header.frames - LAME_DELAY_FRAMES - frames);
  const totalBytes = u32be(header.bytes + audioBytes);
  const seekTable = Uint8Array.from({ length: 100 }, (_, percent) => 2.56 * percent);
  const tag = joinFields(
    [bytes, zeros(header.tagOffset - 4)],
    ['Info', u32be(15), u32be(packets), totalBytes, seekTable, u32be(0)],
    ['LAME3.100', u8(1), zeros(10), u8(Math.min(bitrateKbps, 255))],
    [u32be(LAME_DELAY_FRAMES * 2 ** 12 + padding).subarray(1), zeros(4), totalBytes, u16be(checksum)],
  );
  return joinFields(tag, u16be(lameChecksum(tag)), zeros(header.bytes - tag.length - 2));
}

export async function mp3Backend(
  sink: Sink,
  options: LossyOptions,
  metadata: AudioMetadata,
): Promise<WriterBackend> {
  const { sampleRate, channelCount, expectedFrames = 0 } = options;
  const { choices: allowed, usual } = bitratesFor('mp3', sampleRate, channelCount);
  const { bitrateKbps = usual } = options;
  if (!allowed.includes(bitrateKbps))
    throw new WavedeskError(
      `MP3 at ${sampleRate} Hz takes ${allowed.join(', ')} kbit/s, not ${bitrateKbps}.`,
    );
  const encoder = await createMp3Encoder();
  // The wrapper's own check lacks two standard rates that LAME has.
  Object.assign(encoder, { parseParams: () => lameSettings(bitrateKbps, sampleRate) });
  encoder.configure({ sampleRate, channels: channelCount as 1 | 2 });
  sink.append(id3Tag(metadata, { sampleRate, frames: expectedFrames }));
  const infoStart = sink.size;
  let info: ReturnType<typeof infoHeader> | undefined;
  let audioBytes = 0;
  let checksum = 0;
  const write = (bytes: Uint8Array): void => {
    if (bytes.length === 0) return;
    if (info === undefined) {
      info = infoHeader(bytes);
      // On a pipe it tells the delay alone, since the length is not known yet.
      sink.append(infoPacket(info, { frames: 0, audioBytes, checksum, bitrateKbps }));
    }
    sink.append(bytes);
    audioBytes += bytes.length;
    checksum = lameChecksum(bytes, checksum);
  };
  const afterFinish = (frames: number): void => {
    if (!sink.isSeekable) return;
    // The last chapter ends with the audio.
    sink.writeAt(0, id3Tag(metadata, { sampleRate, frames }));
    if (info) sink.writeAt(infoStart, infoPacket(info, { frames, audioBytes, checksum, bitrateKbps }));
  };
  return channelBackend(encoder, channelCount, write, { gain: 1 / lameGain(bitrateKbps), afterFinish });
}
