// The recordings of Psion's Series 3, which are always mono A-law at 8 kHz.
import { packedFormat } from '../samples/format.ts';
import { audioBytes } from './extent.ts';
import type { Header, Parse } from './header.ts';

const HEADER_BYTES = 32;

export function readPsion(parse: Parse): Header {
  const frames = parse.need(parse.start, HEADER_BYTES).readUInt32BE(18);
  const start = parse.start + HEADER_BYTES;
  return {
    container: 'wve',
    ...parse.shape(8000, 1),
    payload: { format: packedFormat('alaw', 1), start, bytes: audioBytes(parse, start, frames || null) },
  };
}
