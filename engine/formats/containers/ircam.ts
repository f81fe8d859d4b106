// The sound files of IRCAM, Berkeley and CARL (BICSF).
import { readUint } from '../io/bytes.ts';
import { parseEncoding } from '../samples/format.ts';
import { audioBytes } from './extent.ts';
import type { Header, Parse } from './header.ts';

const HEADER_BYTES = 1024;
const ENCODINGS: Readonly<Record<number, string>> = {
  0x1: 's8',
  0x2: 's16',
  0x3: 's24',
  0x4: 'f32',
  0x8: 'f64',
  0x10001: 'alaw',
  0x20001: 'ulaw',
  0x40004: 's32',
};

export function readIrcam(parse: Parse): Header {
  const head = parse.need(parse.start, HEADER_BYTES);
  // Programs disagree on which magic number means which byte order, but the channel count is always small.
  const isBigEndian = head.readUInt32BE(8) < head.readUInt32LE(8);
  const code = readUint(head, 12, 4, isBigEndian);
  parse.log(`${isBigEndian ? 'big' : 'little'}-endian, encoding 0x${code.toString(16)}`);
  if (!(code in ENCODINGS)) throw parse.unsupported(`IRCAM encoding 0x${code.toString(16)}`);
  const start = parse.start + HEADER_BYTES;
  return {
    container: 'ircam',
    ...parse.shape(
      isBigEndian ? head.readFloatBE(4) : head.readFloatLE(4),
      readUint(head, 8, 4, isBigEndian),
    ),
    payload: {
      format: { ...parseEncoding(ENCODINGS[code]), isBigEndian },
      start,
      bytes: audioBytes(parse, start, null),
    },
  };
}
