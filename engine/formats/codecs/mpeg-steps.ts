// Walks through MPEG audio, which may be several files joined, with tags and damage in between.
import { id3Length } from '../containers/extent.ts';
import { hasText } from '../io/bytes.ts';
import { isRunAt, isSameStream, mpegHeaderAt, type MpegHeader } from './mpeg-frames.ts';

/** What every decoder adds in front, besides the encoder's own delay. */
const DECODER_DELAY_FRAMES = 529;
const LONGEST_PACKET_BYTES = 2881;
/** So many packets in a row are no accident: of the stream so far, or of another. */
const RUNS = { same: 3, other: 8 };

/** What the Xing, Info or VBRI tag says, which takes the place of a first packet. */
export interface LengthTag {
  /** Or 0. */
  readonly statedPackets: number;
  /** Ranges of decoded frames that the encoder added, in order. */
  readonly trims: readonly (readonly [start: number, end: number])[];
}

export type MpegStep =
  | ({ readonly kind: 'part'; readonly header: MpegHeader } & LengthTag)
  | { readonly kind: 'packet'; readonly header: MpegHeader; readonly bytes: Buffer }
  /** Bytes between two packets of one part, counted in packets of the mean size so far. */
  | { readonly kind: 'gap'; readonly packets: number }
  | { readonly kind: 'cut-off' };

const UNTAGGED: LengthTag = { statedPackets: 0, trims: [] };
const LENGTH_TAGS = ['Xing', 'Info'].map((name) => Buffer.from(name).readUInt32BE());

export function readLengthTag(packet: Buffer, { tagOffset, frames }: MpegHeader): LengthTag | undefined {
  if (packet[36] === 0x56 && hasText(packet, 36, 'VBRI')) return UNTAGGED;
  if (packet.length < tagOffset + 12 || !LENGTH_TAGS.includes(packet.readUInt32BE(tagOffset)))
    return undefined;
  const flags = packet[tagOffset + 7];
  const statedPackets = flags & 1 ? packet.readUInt32BE(tagOffset + 8) : 0;
  const encoderAt = [4, 4, 100, 4].reduce(
    (at, length, bit) => (flags & (1 << bit) ? at + length : at),
    tagOffset + 8,
  );
  if (
    packet.length < encoderAt + 24 ||
    !/^[A-Za-z]/.test(packet.toString('latin1', encoderAt, encoderAt + 1))
  )
    return { statedPackets, trims: [] };
  const gaps = packet.readUIntBE(encoderAt + 21, 3);
  const [delay, padding] = [gaps >> 12, gaps & 0xfff];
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

/** The length of an ID3 or APE tag that starts here, or 0. */
function tagBytesAt(bytes: Buffer, at: number): number {
  if (at + 32 > bytes.length) return 0;
  if (hasText(bytes, at, 'ID3') && bytes[at + 3] < 5) return id3Length(bytes.subarray(at));
  if (hasText(bytes, at, 'APETAGEX')) return 32 + bytes.readUInt32LE(at + 12);
  return hasText(bytes, at, 'TAG') ? 128 : 0;
}

/** Yields the steps of each piece. The first piece starts with a packet. */
export async function* mpegSteps(pieces: AsyncIterable<Buffer>): AsyncGenerator<MpegStep[]> {
  let held: Buffer = Buffer.alloc(0);
  /** May lie beyond what is held, while a tag is skipped. */
  let at = 0;
  let junkBytes = 0;
  let part: { header: MpegHeader; packets: number; bytes: number } | undefined;

  function isPacketAt(header: MpegHeader | undefined): header is MpegHeader {
    if (header === undefined || part === undefined) return header !== undefined;
    if (isSameStream(part.header, header)) return junkBytes === 0 || isRunAt(held, at, RUNS.same);
    return header.layer > 1 && isRunAt(held, at, RUNS.other);
  }

  function take(header: MpegHeader, steps: MpegStep[]): void {
    const bytes = held.subarray(at, at + header.bytes);
    if (bytes.length < header.bytes) return void steps.push({ kind: 'cut-off' });
    const tag = readLengthTag(bytes, header);
    if (tag || !part || !isSameStream(part.header, header)) {
      part = { header, packets: 0, bytes: 0 };
      steps.push({ kind: 'part', header, ...(tag ?? UNTAGGED) });
    } else if (junkBytes > 0)
      steps.push({ kind: 'gap', packets: junkBytes / (part.bytes / part.packets || header.bytes) });
    if (tag) return;
    steps.push({ kind: 'packet', header, bytes });
    part.packets++;
    part.bytes += bytes.length;
  }

  function cut(isFinal: boolean): MpegStep[] {
    const steps: MpegStep[] = [];
    while (at < held.length - (isFinal ? 0 : (RUNS.other + 1) * LONGEST_PACKET_BYTES)) {
      const header = mpegHeaderAt(held, at);
      if (isPacketAt(header)) {
        take(header, steps);
        at += header.bytes;
        junkBytes = 0;
      } else {
        const tagBytes = junkBytes === 0 ? tagBytesAt(held, at) : 0;
        at += tagBytes || 1;
        if (tagBytes === 0) junkBytes++;
      }
    }
    [held, at] = [held.subarray(at), Math.max(0, at - held.length)];
    return steps;
  }

  for await (const piece of pieces) {
    held = Buffer.concat([held, piece]);
    yield cut(false);
  }
  yield cut(true);
}
