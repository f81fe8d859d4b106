// SoundTool, for DOS: mono, in unsigned bytes.
import { decodeText } from '../io/text.ts';
import { packedFormat } from '../samples/format.ts';
import { tagsFrom } from '../tags/names.ts';
import { audioBytes } from './extent.ts';
import type { Header, Parse } from './header.ts';

const HEADER_BYTES = 124;

export function readSndtool(parse: Parse): Header {
  const head = parse.need(parse.start, HEADER_BYTES);
  const start = parse.start + HEADER_BYTES;
  const bytes = audioBytes(parse, start, head.readUInt32LE(8) || null);
  return {
    container: 'sndt',
    ...parse.shape(head.readUInt16LE(20), 1),
    payload: { format: packedFormat('unsigned', 1), start, bytes },
    readMetadata: () => ({ tags: tagsFrom([['comment', decodeText(head.subarray(28))]]) }),
  };
}
