import { joinFields, u8, utf8, zeros, type Field } from '../io/bytes.ts';
import type { Tags } from '../types.ts';
import type { TagKeys } from './names.ts';

const FRAMES: TagKeys = {
  title: 'TIT2',
  artist: 'TPE1',
  album: 'TALB',
  date: 'TDRC',
  genre: 'TCON',
  copyright: 'TCOP',
  track: 'TRCK',
  software: 'TSSE',
};
const UTF8 = u8(3);

/** Seven bits to a byte, so that a size never looks like the start of a packet. */
const syncSafe = (size: number): Buffer => u8(...[21, 14, 7, 0].map((shift) => (size >> shift) & 0x7f));

function frame(id: string, ...fields: Field[]): Buffer {
  const body = joinFields(UTF8, fields);
  return joinFields(id, syncSafe(body.length), zeros(2), body);
}

/** An ID3v2.4 tag, or nothing if there are no tags. */
export function id3Tag(tags: Tags): Buffer {
  const ids = new Map(Object.entries(FRAMES));
  const body = joinFields(
    Object.entries(tags).map(([name, value]) => {
      if (name === 'comment') return frame('COMM', 'XXX\0', utf8(value));
      const id = ids.get(name);
      return id ? frame(id, utf8(value)) : frame('TXXX', utf8(name), '\0', utf8(value));
    }),
  );
  return body.length === 0 ? body : joinFields('ID3', u8(4, 0, 0), syncSafe(body.length), body);
}
