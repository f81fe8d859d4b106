// The sound files of IRCAM, Berkeley and CARL (BICSF).
import { f32le, joinFields, readUint, u32le } from '../io/bytes.ts';
import { encodingName, parseEncoding } from '../samples/format.ts';
import { audioBytes } from './extent.ts';
import type { Header, HeaderWriter, Parse } from './header.ts';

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

/** Little-endian, under the magic number of MIPS machines, on which all readers agree. */
export const ircamWriter: HeaderWriter = {
  build({ format, sampleRate, channelCount }) {
    const code = Number(
      Object.keys(ENCODINGS).find((key) => ENCODINGS[Number(key)] === encodingName(format)),
    );
    const fields = joinFields('d\xa3\x03\0', f32le(sampleRate), u32le(channelCount), u32le(code));
    return Buffer.concat([fields], HEADER_BYTES);
  },
};
