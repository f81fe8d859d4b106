// The Amiga's 8SVX, and its 16-bit form.
import { hasText } from '../io/bytes.ts';
import { readBytes, type ByteSource } from '../io/source.ts';
import { packedFormat } from '../samples/format.ts';
import { findChunk, listChunks, requireChunk } from './chunks.ts';
import type { Header, Parse } from './header.ts';

/** Presents channels that are stored one after another as interleaved frames. Reads start and end at whole frames. */
function interleaved(
  source: ByteSource,
  start: number,
  frames: number,
  channelCount: number,
  sampleBytes: number,
): ByteSource {
  const frameBytes = channelCount * sampleBytes;
  return {
    size: frames * frameBytes,
    readInto(target, position, length) {
      for (let channel = 0; channel < channelCount; channel++) {
        const plane = readBytes(
          source,
          start + channel * frames * sampleBytes + position / channelCount,
          length / channelCount,
        );
        for (let at = 0; at < plane.length; at++)
          target[Math.floor(at / sampleBytes) * frameBytes + channel * sampleBytes + (at % sampleBytes)] =
            plane[at];
      }
      return length;
    },
    close: () => source.close(),
  };
}

export function readSvx(parse: Parse): Header {
  const sampleBytes = hasText(parse.need(parse.start, 12), 8, '16SV') ? 2 : 1;
  const chunks = listChunks(parse, { isBigEndian: true, formatId: 'VHDR', audioId: 'BODY' });
  const fields = parse.need(requireChunk(parse, chunks, 'VHDR', 16).start, 16);
  if (fields[15] !== 0) throw parse.unsupported('8SVX delta compression');
  const speakers = findChunk(chunks, 'CHAN');
  const speakerMask = speakers ? parse.need(speakers.start, 4)[3] : 0;
  const channelCount = Math.max(1, [...speakerMask.toString(2)].filter((bit) => bit === '1').length);
  const { start, size } = requireChunk(parse, chunks, 'BODY');
  const source = interleaved(
    parse.source,
    start,
    Math.floor(size / sampleBytes / channelCount),
    channelCount,
    sampleBytes,
  );
  const shape = parse.shape(fields.readUInt16BE(12), channelCount);
  return {
    container: '8svx',
    ...shape,
    payload: { format: packedFormat('signed', sampleBytes, true), start: 0, bytes: source.size, source },
    readMetadata: async () =>
      (await import('../tags/aiff-chunks.ts')).readIffMetadata(parse, chunks, shape.sampleRate),
  };
}
