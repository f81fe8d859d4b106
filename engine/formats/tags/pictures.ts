// Cover art, and FLAC's picture block, which Ogg carries too.
import { hasText, joinFields, u32be, utf8 } from '../io/bytes.ts';
import type { Picture } from '../types.ts';

const FRONT_COVER = 3;
const SIGNATURES = {
  '\xff\xd8': 'image/jpeg',
  '\x89PNG': 'image/png',
  GIF8: 'image/gif',
  BM: 'image/bmp',
  RIFF: 'image/webp',
};

/** A picture from a place that may not say what it is. Its bytes are more to be trusted than a stated type. */
export function pictureOf(
  bytes: Buffer,
  { type = FRONT_COVER, mimeType = 'image/', description = '' }: Partial<Picture> = {},
): Picture {
  const known = Object.entries(SIGNATURES).find(([signature]) => hasText(bytes, 0, signature));
  return { type, mimeType: known?.[1] ?? mimeType, description, bytes };
}

/** Nothing, if the block is damaged. */
export function readPictureBlock(block: Buffer): Picture[] {
  let at = 4;
  const sized = (): Buffer => {
    const length = at + 4 <= block.length ? block.readUInt32BE(at) : Infinity;
    return block.subarray(at + 4, (at += 4 + length));
  };
  const [mimeType, description] = [sized().toString('latin1'), sized().toString()];
  at += 16;
  const bytes = sized();
  return at <= block.length
    ? [pictureOf(bytes, { type: block.readUInt32BE(0) & 0xff, mimeType, description })]
    : [];
}

/** Width, height and bits for a pixel, of PNG and JPEG. Zeros mean that they are not known. */
function dimensionsOf(bytes: Buffer): number[] {
  if (hasText(bytes, 12, 'IHDR') && bytes.length >= 26)
    return [
      bytes.readUInt32BE(16),
      bytes.readUInt32BE(20),
      bytes[24] * ([1, 0, 3, 3, 2, 0, 4][bytes[25]] ?? 0),
    ];
  for (let at = 2; bytes[at] === 0xff && at + 10 <= bytes.length; at += 2 + bytes.readUInt16BE(at + 2)) {
    if (bytes[at + 1] >= 0xc0 && bytes[at + 1] <= 0xc3)
      return [bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5), bytes[at + 4] * bytes[at + 9]];
  }
  return [0, 0, 0];
}

export function pictureBlock({ type, mimeType, description, bytes }: Picture): Buffer {
  const sized = (field: Uint8Array): Uint8Array[] => [u32be(field.length), field];
  const dimensions = [...dimensionsOf(Buffer.from(bytes)), 0].map(u32be);
  return joinFields(u32be(type), sized(utf8(mimeType)), sized(utf8(description)), dimensions, sized(bytes));
}
