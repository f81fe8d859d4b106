// The Amiga's 8SVX, and its 16-bit form.
import { hasText } from '../io/bytes.ts';
import { interleavedSource } from '../io/planes.ts';
import { packedFormat } from '../samples/format.ts';
import { findChunk, listChunks, requireChunk } from './chunks.ts';
import type { Header, Parse } from './header.ts';

export function readSvx(parse: Parse): Header {
  const sampleBytes = hasText(parse.need(parse.start, 12), 8, '16SV') ? 2 : 1;
  const chunks = listChunks(parse, { isBigEndian: true, formatId: 'VHDR', audioId: 'BODY' });
  const fields = parse.need(requireChunk(parse, chunks, 'VHDR', 16).start, 16);
  if (fields[15] !== 0) throw parse.unsupported('8SVX delta compression');
  const speakers = findChunk(chunks, 'CHAN');
  const speakerMask = speakers ? parse.need(speakers.start, 4)[3] : 0;
  const channelCount = Math.max(1, [...speakerMask.toString(2)].filter((bit) => bit === '1').length);
  const { start, size } = requireChunk(parse, chunks, 'BODY');
  const planeFrames = Math.floor(size / sampleBytes / channelCount);
  const source = interleavedSource(parse.source, { start, planeFrames, channelCount, sampleBytes });
  const shape = parse.shape(fields.readUInt16BE(12), channelCount);
  return {
    container: '8svx',
    ...shape,
    payload: { format: packedFormat('signed', sampleBytes, true), start: 0, bytes: source.size, source },
    readMetadata: async () =>
      (await import('../tags/aiff-chunks.ts')).readIffMetadata(parse, chunks, shape.sampleRate),
  };
}
