// MacroSystem's MAUD, from the Amiga.
import { packedFormat, type SampleFormat } from '../samples/format.ts';
import { listChunks, requireChunk } from './chunks.ts';
import type { Header, Parse } from './header.ts';

const FIELD_BYTES = 20;
/** By compression, and by the bits that a sample takes in the file. */
const FORMATS: Readonly<Record<string, SampleFormat>> = {
  '0 8': packedFormat('unsigned', 1),
  '0 16': packedFormat('signed', 2, true),
  '2 8': packedFormat('alaw', 1),
  '3 8': packedFormat('ulaw', 1),
};

export function readMaud(parse: Parse): Header {
  const chunks = listChunks(parse, { isBigEndian: true, formatId: 'MHDR', audioId: 'MDAT' });
  const fields = parse.need(requireChunk(parse, chunks, 'MHDR', FIELD_BYTES).start, FIELD_BYTES);
  const [bits, clockDivisor, channelCount, compression] = [4, 12, 16, 18].map((at) =>
    fields.readUInt16BE(at),
  );
  const format = FORMATS[`${compression} ${bits}`];
  if (!format) throw parse.unsupported(`MAUD compression ${compression} of ${bits} bits`);
  const shape = parse.shape(fields.readUInt32BE(8) / clockDivisor, channelCount);
  const { start, size } = requireChunk(parse, chunks, 'MDAT');
  return {
    container: 'maud',
    ...shape,
    payload: { format, start, bytes: size },
    readMetadata: async () =>
      (await import('../tags/aiff-chunks.ts')).readIffMetadata(parse, chunks, shape.sampleRate),
  };
}
