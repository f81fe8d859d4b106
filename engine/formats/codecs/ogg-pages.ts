import { hasText, i64le, joinFields, u8, zeros, type Field } from '../io/bytes.ts';
import { crc, crcTable } from './crc.ts';

export const CRC32 = crcTable(32, 0x04c11db7);
const HEADER_BYTES = 27;
const CHECKSUM_AT = 22;
export const LONGEST_PAGE_BYTES = HEADER_BYTES + 255 + 255 * 255;
export const PAGE_FLAGS = { continued: 1, first: 2, last: 4 };

export interface OggPage {
  readonly bytes: Buffer;
  readonly flags: number;
  /** The codec's position after the last packet that ends here, or -1. */
  readonly granule: number;
  readonly serial: number;
  readonly sequence: number;
  /** The lengths of the body's segments. One below 255 ends a packet. */
  readonly lacing: Buffer;
  readonly body: Buffer;
}

function checksum(page: Buffer): number {
  const head = crc(CRC32, zeros(4), 0, 4, crc(CRC32, page, 0, CHECKSUM_AT));
  return crc(CRC32, page, CHECKSUM_AT + 4, page.length, head);
}

/** Finds the pages in a stream of bytes, and skips whatever fails its checksum. */
export class PageSplitter {
  #held: Buffer = Buffer.alloc(0);

  /** With `isFinal`, nothing waits for more bytes. */
  push(piece: Uint8Array, isFinal = false): OggPage[] {
    const held = Buffer.concat([this.#held, piece]);
    const pages: OggPage[] = [];
    let at = 0;
    for (; at + HEADER_BYTES <= held.length; at++) {
      if (held[at] !== 0x4f || !hasText(held, at, 'OggS\0')) continue;
      const bodyStart = at + HEADER_BYTES + held[at + 26];
      const lacing = held.subarray(at + HEADER_BYTES, bodyStart);
      const end = lacing.reduce((sum, length) => sum + length, bodyStart);
      if (end > held.length && !isFinal) break;
      const bytes = held.subarray(at, end);
      if (end > held.length || checksum(bytes) !== bytes.readInt32LE(CHECKSUM_AT)) continue;
      pages.push({
        bytes,
        flags: bytes[5],
        granule: Number(bytes.readBigInt64LE(6)),
        serial: bytes.readUInt32LE(14),
        sequence: bytes.readUInt32LE(18),
        lacing,
        body: held.subarray(bodyStart, end),
      });
      at = end - 1;
    }
    this.#held = held.subarray(at);
    return pages;
  }
}

/** Joins the segments of one logical stream's pages into packets. */
export class PacketJoiner {
  /** Whether pages are missing before the latest one. */
  hasGap = false;
  /** The bytes of a packet that has not ended yet. */
  pendingBytes = 0;
  #parts: Buffer[] = [];
  #sequence: number | undefined;

  push({ flags, sequence, lacing, body }: OggPage): Buffer[] {
    this.hasGap = this.#sequence !== undefined && sequence !== this.#sequence + 1;
    this.#sequence = sequence;
    const isContinued = (flags & PAGE_FLAGS.continued) !== 0;
    if (this.hasGap || !isContinued) this.#clear();
    let isHeadless = isContinued && this.#parts.length === 0;
    const packets: Buffer[] = [];
    let start = 0;
    let end = 0;
    for (const length of lacing) {
      end += length;
      if (length === 255) continue;
      if (!isHeadless) packets.push(Buffer.concat([...this.#parts, body.subarray(start, end)]));
      this.#clear();
      isHeadless = false;
      start = end;
    }
    if (end > start && !isHeadless) {
      this.#parts.push(body.subarray(start));
      this.pendingBytes += end - start;
    }
    return packets;
  }

  #clear(): void {
    this.#parts = [];
    this.pendingBytes = 0;
  }
}

/** Gives a page its place in the stream, and the checksum to match. */
export function sealPage(page: Buffer, sequence: number): Buffer {
  page.writeUInt32LE(sequence, 18);
  page.writeInt32LE(checksum(page), CHECKSUM_AT);
  return page;
}

/** The lengths of the segments that carry a packet. */
export const lacingOf = ({ length }: Uint8Array): Buffer =>
  joinFields(Buffer.alloc(Math.floor(length / 255), 255), u8(length % 255));

/** A page that still lacks its serial number, its place and its checksum. */
export function unsealedPage(flags: number, granule: number, lacing: Buffer, body: Field): Buffer {
  return joinFields('OggS', u8(0, flags), i64le(granule), zeros(12), u8(lacing.length), lacing, body);
}

/** The unsealed pages of one header packet. */
export function headerPages(packet: Buffer, isFirst: boolean): Buffer[] {
  const lacing = lacingOf(packet);
  const count = Math.ceil(lacing.length / 255);
  return Array.from({ length: count }, (_, index) =>
    unsealedPage(
      index > 0 ? PAGE_FLAGS.continued : isFirst ? PAGE_FLAGS.first : 0,
      index === count - 1 ? 0 : -1,
      lacing.subarray(255 * index, 255 * (index + 1)),
      packet.subarray(255 * 255 * index, 255 * 255 * (index + 1)),
    ),
  );
}
