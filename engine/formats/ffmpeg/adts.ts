// Bare AAC has no timestamps. FFmpeg makes them up from the first packet's rate, which is wrong in a joined file.
import { FileSource, readBytes } from '../io/source.ts';

const PIECE_BYTES = 2 ** 20;
const HEADER_BYTES = 7;

const isHeaderAt = (bytes: Buffer, at: number): boolean =>
  bytes[at] === 0xff && (bytes[at + 1] & 0xf6) === 0xf0;
const rateCodeAt = (bytes: Buffer, at: number): number => (bytes[at + 2] >> 2) & 15;

/** Only a packet that is followed by one like it counts, since damage can look like a header. */
export function changesRate(path: string): boolean {
  const source = FileSource.open(path);
  const rates = new Set<number>();
  try {
    for (let position = 0; position < source.size && rates.size < 2; position += PIECE_BYTES) {
      const bytes = readBytes(source, position, PIECE_BYTES);
      for (let at = 0; at + HEADER_BYTES <= bytes.length;) {
        const next = isHeaderAt(bytes, at) ? at + ((bytes.readUIntBE(at + 3, 3) >> 5) & 0x1fff) : at;
        const isPacket =
          next >= at + HEADER_BYTES && isHeaderAt(bytes, next) && bytes[next + 2] === bytes[at + 2];
        if (isPacket) rates.add(rateCodeAt(bytes, at));
        at = isPacket ? next : at + 1;
      }
    }
    return rates.size > 1;
  } finally {
    source.close();
  }
}
