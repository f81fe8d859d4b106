// The boxes that an MPEG-4 file is made of (ISO/IEC 14496-12).
import { joinFields, u32be, type Field } from '../io/bytes.ts';

export function box(type: string, ...fields: Field[]): Buffer {
  const body = joinFields(fields);
  return joinFields(u32be(8 + body.length), type, body);
}

/** One that starts with a version, in the top byte, and flags. */
export const fullBox = (type: string, versionAndFlags: number, ...fields: Field[]): Buffer =>
  box(type, u32be(versionAndFlags), fields);

export function words(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, index) => bytes.writeUInt32BE(value, 4 * index));
  return bytes;
}
