// Apple's Core Audio Format.
import { adpcmPayload, appleIma4 } from '../codecs/adpcm.ts';
import { f32be, f64be, i64be, joinFields, readUint, u32be, u8 } from '../io/bytes.ts';
import { isInteger, packedFormat, type SampleFormat } from '../samples/format.ts';
import { appleLayout, readAppleLayout } from './apple-layout.ts';
import { cafChunk, findChunk, requireChunk, type Chunk } from './chunks.ts';
import { audioBytes } from './extent.ts';
import { UNFINISHED, type Header, type HeaderWriter, type Parse } from './header.ts';

const FLAGS = { float: 1, littleEndian: 2 };
const EDIT_COUNT_BYTES = 4;
const FOREIGN_TYPES: Readonly<Record<string, string>> = { alac: 'Apple Lossless', 'aac ': 'AAC' };

function listChunks(parse: Parse): Chunk[] {
  const chunks: Chunk[] = [];
  for (let position = parse.start + 8; position < parse.source.size;) {
    const head = parse.peek(position, 12);
    if (head.length < 12) break;
    const id = head.toString('latin1', 0, 4);
    const start = position + 12;
    let size = Number(head.readBigInt64BE(4));
    parse.log(`"${id}" at ${position}: ${size} bytes`);
    if (id === 'data') {
      const next = parse.peek(start + EDIT_COUNT_BYTES, 8).toString('latin1');
      const isUnfinished =
        size >= 0 && size <= EDIT_COUNT_BYTES && next !== '' && !/^(\w{4}\0{4}|TAG|ID3)/.test(next);
      if (isUnfinished && !parse.isPipe) parse.warn(UNFINISHED);
      size = audioBytes(parse, start, size < 0 || isUnfinished ? null : size);
    } else if (size < 0 || size > 2 ** 48 || id === '\0\0\0\0') break;
    parse.checkCount(chunks.push({ id, start, size }), 'chunks');
    if (parse.isPipe && id === 'data') break;
    position = start + size;
  }
  return chunks;
}

function sampleFormat(parse: Parse, type: string, flags: number, bytes: number, bits: number): SampleFormat {
  if (type === 'ulaw' || type === 'alaw') return packedFormat(type, 1);
  if (type !== 'lpcm') throw parse.unsupported(FOREIGN_TYPES[type] ?? `CAF type "${type}"`);
  const kind = flags & FLAGS.float ? 'float' : 'signed';
  const widths = kind === 'float' ? [4, 8] : [1, 2, 3, 4, 5, 6, 7, 8];
  if (!widths.includes(bytes)) throw parse.unsupported(`samples of ${bits} bits in ${bytes} bytes`);
  return packedFormat(kind, bytes, !(flags & FLAGS.littleEndian));
}

export function readCaf(parse: Parse): Header {
  const chunks = listChunks(parse);
  const fields = parse.need(requireChunk(parse, chunks, 'desc', 32).start, 32);
  const type = fields.toString('latin1', 8, 12);
  const [flags, packetBytes, , channelCount, bits] = [12, 16, 20, 24, 28].map((at) =>
    fields.readUInt32BE(at),
  );
  parse.log(`type "${type}", flags ${flags}, ${bits} bits, packets of ${packetBytes} bytes`);
  const data = requireChunk(parse, chunks, 'data');
  const extent = { start: data.start + EDIT_COUNT_BYTES, bytes: Math.max(0, data.size - EDIT_COUNT_BYTES) };
  const layout = findChunk(chunks, 'chan');
  const common = {
    container: 'caf',
    ...parse.shape(fields.readDoubleBE(0), channelCount),
    ...readAppleLayout(parse, layout, channelCount),
    readMetadata: async () => (await import('../tags/caf-chunks.ts')).readCafMetadata(parse, chunks),
  };
  if (type !== 'ima4')
    return {
      ...common,
      payload: { ...extent, format: sampleFormat(parse, type, flags, packetBytes / channelCount, bits) },
    };
  const table = parse.peek(findChunk(chunks, 'pakt')?.start ?? 0, findChunk(chunks, 'pakt') ? 16 : 0);
  const statedFrames = table.length === 16 ? readUint(table, 8, 8, true) : undefined;
  return {
    ...common,
    payload: adpcmPayload(parse, appleIma4(channelCount), channelCount, { ...extent, statedFrames }),
  };
}

export function cafWriter(metadataChunks: Buffer, speakerMask?: number): HeaderWriter {
  return {
    build({ format, sampleRate, channelCount, frames, peaks }) {
      const frameBytes = format.bytes * channelCount;
      const type = isInteger(format) || format.kind === 'float' ? 'lpcm' : format.kind;
      const fields = [
        format.kind === 'float' ? FLAGS.float : 0,
        frameBytes,
        1,
        channelCount,
        8 * format.bytes,
      ];
      const layout = appleLayout(channelCount, speakerMask);
      return joinFields(
        ['caff', u8(0, 1, 0, 0)],
        cafChunk('desc', f64be(sampleRate), type, fields.map(u32be)),
        cafChunk('chan', layout),
        peaks
          ? cafChunk(
              'peak',
              u32be(0),
              peaks.map(({ value, frame }) => [f32be(value), i64be(frame)]),
            )
          : [],
        metadataChunks,
        ['data', i64be(frames === null ? -1 : EDIT_COUNT_BYTES + frames * frameBytes), u32be(0)],
      );
    },
  };
}
