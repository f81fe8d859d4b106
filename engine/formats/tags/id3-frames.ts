// From the bytes of ID3v2 tags to their frames, as version 2.4 would have them.
import { inflateSync } from 'node:zlib';
import type { Parse } from '../containers/header.ts';
import { hasText } from '../io/bytes.ts';
import { FILE_LIMITS } from '../limits.ts';
import { RENAMED_FRAMES } from './id3-names.ts';

export interface Id3Frame {
  readonly id: string;
  readonly body: Buffer;
  /** Of the tag: 2, 3 or 4. */
  readonly version: number;
}

const HEADER_BYTES = 10;
const TAG_FLAGS = { unsynchronised: 0x80, extended: 0x40 };
const FRAME_FLAGS = {
  3: { compressed: 0x80, encrypted: 0x40, grouped: 0x20, sized: 0x80, unsynchronised: 0 },
  4: { compressed: 0x08, encrypted: 0x04, grouped: 0x40, sized: 0x01, unsynchronised: 0x02 },
};

const syncSafeAt = (bytes: Buffer, at: number): number =>
  bytes.subarray(at, at + 4).reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0);

/** Takes out the zeros that kept bytes from looking like the start of a packet. */
const resynchronised = (bytes: Buffer): Buffer =>
  Buffer.from(bytes.filter((byte, at) => byte !== 0 || bytes[at - 1] !== 0xff));

const isBoundary = (bytes: Buffer, at: number): boolean =>
  at === bytes.length || /^([A-Z][A-Z\d]{3}|\0+)$/.test(bytes.toString('latin1', at, at + 4));

function frameSize(bytes: Buffer, at: number, version: number): number {
  if (version === 2) return bytes.readUIntBE(at + 3, 3);
  const [plain, safe] = [bytes.readUInt32BE(at + 4), syncSafeAt(bytes, at + 4)];
  if (version === 3) return plain;
  // Early iTunes wrote version 2.4 with the sizes of 2.3.
  const isPlain =
    (plain & 0x80808080) !== 0 ||
    (!isBoundary(bytes, at + HEADER_BYTES + safe) && isBoundary(bytes, at + HEADER_BYTES + plain));
  return isPlain ? plain : safe;
}

/** Null for a frame that is encrypted, or does not unpack. */
function unwrap(
  parse: Parse,
  stored: Buffer,
  flags: number,
  version: 3 | 4,
  isUnsynchronised: boolean,
): Buffer | null {
  const { compressed, encrypted, grouped, sized, unsynchronised } = FRAME_FLAGS[version];
  if (flags & encrypted) return null;
  const whole = isUnsynchronised || flags & unsynchronised ? resynchronised(stored) : stored;
  const body = whole.subarray((flags & grouped ? 1 : 0) + (flags & sized ? 4 : 0));
  if (!(flags & compressed)) return body;
  let unpacked: Buffer;
  try {
    unpacked = inflateSync(body, { maxOutputLength: FILE_LIMITS.tagBytes / 16 });
  } catch {
    return null;
  }
  parse.reserveTagBytes(unpacked.length);
  return unpacked;
}

/** The frames of a tag, or of a chapter. */
export function framesIn(parse: Parse, bytes: Buffer, version: number, isUnsynchronised = false): Id3Frame[] {
  const [idBytes, headerBytes] = version === 2 ? [3, 6] : [4, HEADER_BYTES];
  const frames: Id3Frame[] = [];
  for (let at = 0, count = 1; at + headerBytes <= bytes.length; count++) {
    const id = bytes.toString('latin1', at, at + idBytes);
    if (!/^[A-Z][A-Z\d ]+$/.test(id)) break;
    parse.checkCount(count, 'chunks');
    const flags = bytes[at + HEADER_BYTES - 1];
    const stored = bytes.subarray(at + headerBytes, (at += headerBytes + frameSize(bytes, at, version)));
    const body =
      version === 3 || version === 4 ? unwrap(parse, stored, flags, version, isUnsynchronised) : stored;
    if (body === null || at > bytes.length)
      parse.warn(`Its ID3 frame ${id} is damaged or encrypted, and was left out.`);
    else frames.push({ id: RENAMED_FRAMES[id.trim()] ?? id, body, version });
  }
  return frames;
}

/** The frames of each tag in a row of them, which may have padding in between. */
export function id3Tags(parse: Parse, bytes: Buffer): Id3Frame[][] {
  const tags: Id3Frame[][] = [];
  for (
    let at = 0;
    at >= 0 && at + HEADER_BYTES <= bytes.length && hasText(bytes, at, 'ID3');
    at = bytes.indexOf('ID3', at)
  ) {
    const [version, , flags] = bytes.subarray(at + 3);
    let body = bytes.subarray(at + HEADER_BYTES, (at += HEADER_BYTES + syncSafeAt(bytes, at + 6)));
    const isUnsynchronised = (flags & TAG_FLAGS.unsynchronised) !== 0;
    if (isUnsynchronised && version < 4) body = resynchronised(body);
    if (flags & TAG_FLAGS.extended && version > 2)
      body = body.subarray(syncSafeAt(body, 0) + (version === 3 ? 4 : 0));
    if (version >= 2 && version <= 4)
      parse.checkCount(
        tags.push(framesIn(parse, body, version, isUnsynchronised && version === 4)),
        'chunks',
      );
  }
  return tags;
}
