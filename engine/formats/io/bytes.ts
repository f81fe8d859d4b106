/** A field of a header: ASCII text, bytes, or a list of fields. */
export type Field = string | Uint8Array | readonly Field[];

export function joinFields(...fields: readonly Field[]): Buffer {
  const toBytes = (field: Field): Uint8Array =>
    typeof field === 'string'
      ? Buffer.from(field, 'latin1')
      : field instanceof Uint8Array
        ? field
        : Buffer.concat(field.map(toBytes));
  return Buffer.concat(fields.map(toBytes));
}

function filled(length: number, fill: (bytes: Buffer) => unknown): Buffer {
  const bytes = Buffer.alloc(length);
  fill(bytes);
  return bytes;
}

export const zeros = (length: number): Buffer => Buffer.alloc(length);
export const u8 = (...values: number[]): Buffer => Buffer.from(values);
export const u16le = (value: number): Buffer => filled(2, (bytes) => bytes.writeUInt16LE(value));
export const u16be = (value: number): Buffer => filled(2, (bytes) => bytes.writeUInt16BE(value));
/** Saturates, since the largest value means "unknown" or "see elsewhere" in every header that we write. */
export const u32le = (value: number): Buffer =>
  filled(4, (bytes) => bytes.writeUInt32LE(Math.min(value, 0xffffffff)));
export const u32be = (value: number): Buffer => u32le(value).reverse();
export const i16le = (value: number): Buffer => u16le(value & 0xffff);
export const u24be = (value: number): Buffer => u32be(value).subarray(1);
export const i64le = (value: number): Buffer => filled(8, (bytes) => bytes.writeBigInt64LE(BigInt(value)));
export const i64be = (value: number): Buffer => i64le(value).reverse();
export const f32le = (value: number): Buffer => filled(4, (bytes) => bytes.writeFloatLE(value));
export const f32be = (value: number): Buffer => f32le(value).reverse();
export const f64be = (value: number): Buffer => filled(8, (bytes) => bytes.writeDoubleBE(value));

export function readUint(bytes: Buffer, offset: number, length: 2 | 4 | 8, isBigEndian: boolean): number {
  if (length === 8)
    return Number(isBigEndian ? bytes.readBigUInt64BE(offset) : bytes.readBigUInt64LE(offset));
  return isBigEndian ? bytes.readUIntBE(offset, length) : bytes.readUIntLE(offset, length);
}

export function hasText(bytes: Buffer, offset: number, text: string): boolean {
  return bytes.toString('latin1', offset, offset + text.length) === text;
}

/** UTF-8 text that cannot end a zero-terminated field early. */
export const utf8 = (text: string): Buffer => Buffer.from(text.replaceAll('\0', ''));
