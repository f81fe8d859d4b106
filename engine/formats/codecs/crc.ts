/** The table of a checksum that takes each byte's top bit first, as FLAC's and Ogg's do. */
export function crcTable(bits: 8 | 16 | 32, polynomial: number): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let sum = byte << 24;
    for (let bit = 0; bit < 8; bit++) sum = sum < 0 ? (sum << 1) ^ (polynomial << (32 - bits)) : sum << 1;
    return sum;
  });
}

/** Carries `sum` on over some bytes. A sum narrower than 32 bits lies at the top. */
export function crc(table: Int32Array, bytes: Uint8Array, start: number, end: number, sum = 0): number {
  for (let at = start; at < end; at++) sum = (sum << 8) ^ table[(sum >>> 24) ^ bytes[at]];
  return sum;
}
