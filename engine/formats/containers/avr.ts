// Audio Visual Research, from the Atari ST.
import { decodeText } from '../io/text.ts';
import { packedFormat } from '../samples/format.ts';
import { tagsFrom } from '../tags/names.ts';
import { audioBytes } from './extent.ts';
import type { Header, Parse } from './header.ts';

const HEADER_BYTES = 128;

export function readAvr(parse: Parse): Header {
  const head = parse.need(parse.start, HEADER_BYTES);
  const [isStereo, bits, isSigned] = [12, 14, 16].map((at) => head.readUInt16BE(at));
  const length = head.readUInt32BE(26);
  parse.log(`${bits} bits, length ${length}`);
  if (bits !== 8 && bits !== 16) throw parse.unsupported(`samples of ${bits} bits`);
  const shape = parse.shape(head.readUIntBE(23, 3), isStereo ? 2 : 1);
  const start = parse.start + HEADER_BYTES;
  // Some programs count frames and others samples, so the length only tells whether the file is cut off.
  const isCutOff = start + (length * bits) / 8 > parse.source.size;
  const bytes = audioBytes(parse, start, isCutOff ? (length * bits) / 8 : null);
  return {
    container: 'avr',
    ...shape,
    payload: { format: packedFormat(isSigned ? 'signed' : 'unsigned', bits / 8, true), start, bytes },
    readMetadata: () => ({
      tags: tagsFrom([
        ['title', decodeText(head.subarray(4, 12))],
        ['comment', decodeText(head.subarray(64))],
      ]),
    }),
  };
}
