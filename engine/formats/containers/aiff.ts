// AIFF and AIFF-C.
import { adpcmPayload, appleIma4 } from '../codecs/adpcm.ts';
import { f32be, hasText, joinFields, u16be, u32be, u8, zeros } from '../io/bytes.ts';
import { packedFormat, type SampleFormat } from '../samples/format.ts';
import { appleLayout, readAppleLayout } from './apple-layout.ts';
import { findChunk, iffChunk, listChunks, requireChunk } from './chunks.ts';
import { CUT_OFF, type Header, type HeaderWriter, type Parse } from './header.ts';

const EXTENDED_BIAS = 16_383;
const AIFC_VERSION = 0xa2805140;
/** What SoX writes to a pipe. */
const PIPE_DATA_BYTES = 0x7f000000;

/** The rate is an 80-bit float. */
function readExtended(bytes: Buffer): number {
  return Number(bytes.readBigUInt64BE(2)) * 2 ** (bytes.readUInt16BE(0) - EXTENDED_BIAS - 63);
}

function extended(wholeNumber: number): Buffer {
  const shift = Math.clz32(wholeNumber);
  return joinFields(u16be(EXTENDED_BIAS + 31 - shift), u32be(wholeNumber * 2 ** shift), zeros(4));
}

function sampleFormat(parse: Parse, compression: string, bits: number): SampleFormat {
  const fixed: Record<string, SampleFormat | undefined> = {
    in24: packedFormat('signed', 3, true),
    in32: packedFormat('signed', 4, true),
    '42ni': packedFormat('signed', 3),
    '42n1': packedFormat('signed', 3),
    '23ni': packedFormat('signed', 4),
    fl32: packedFormat('float', 4, true),
    fl64: packedFormat('float', 8, true),
    ulaw: packedFormat('ulaw', 1),
    alaw: packedFormat('alaw', 1),
  };
  const type = compression.toLowerCase();
  if (fixed[type]) return fixed[type];
  if (!['none', 'twos', 'sowt', 'raw '].includes(type))
    throw parse.unsupported(`AIFF-C type "${compression}"`);
  if (bits < 1 || bits > 64) throw parse.unsupported(`samples of ${bits} bits`);
  return packedFormat(type === 'raw ' ? 'unsigned' : 'signed', Math.ceil(bits / 8), type !== 'sowt');
}

export function readAiff(parse: Parse): Header {
  const isAifc = hasText(parse.need(parse.start, 12), 8, 'AIFC');
  const chunks = listChunks(parse, {
    isBigEndian: true,
    formatId: 'COMM',
    audioId: 'SSND',
    audioPrefixBytes: 8,
  });
  const formatChunk = requireChunk(parse, chunks, 'COMM', 18);
  const fields = parse.need(formatChunk.start, Math.min(formatChunk.size, 22));
  const shape = parse.shape(readExtended(fields.subarray(8)), fields.readUInt16BE(0));
  const statedFrames = fields.readUInt32BE(2);
  const bits = fields.readUInt16BE(6);
  const compression = isAifc && fields.length === 22 ? fields.toString('latin1', 18) : 'NONE';
  parse.log(`type "${compression}", ${bits} bits, ${statedFrames} frames`);

  // A file of no frames needs no sound chunk.
  const sound = statedFrames > 0 ? requireChunk(parse, chunks, 'SSND') : findChunk(chunks, 'SSND');
  const prefix = sound && sound.size >= 8 ? parse.need(sound.start, 8) : zeros(8);
  const skipped = 8 + prefix.readUInt32BE(0);
  const start = sound ? sound.start + skipped : 0;
  let bytes = Math.max(0, (sound?.size ?? 0) - skipped);
  const layout = findChunk(chunks, 'CHAN');
  const common = {
    container: isAifc ? 'aifc' : 'aiff',
    ...shape,
    ...readAppleLayout(parse, layout, shape.channelCount),
    readMetadata: async () =>
      (await import('../tags/aiff-chunks.ts')).readIffMetadata(parse, chunks, shape.sampleRate),
  };
  if (compression === 'ima4')
    return {
      ...common,
      payload: adpcmPayload(parse, appleIma4(shape.channelCount), shape.channelCount, { start, bytes }),
    };

  const format = sampleFormat(parse, compression, bits);
  // The chunk's size decides, as in Apple's reader, unless it merely counts padding.
  const statedBytes = statedFrames * format.bytes * shape.channelCount;
  if (bytes > statedBytes && bytes - statedBytes <= Math.max(statedBytes % 2, prefix.readUInt32BE(4) - 1))
    bytes = statedBytes;
  if (bytes === 0 && statedFrames > 0) parse.warn(CUT_OFF);
  return { ...common, payload: { format, start, bytes } };
}

function compressionOf({ kind, bits }: SampleFormat): string {
  return kind === 'float' ? `fl${bits}` : kind === 'ulaw' || kind === 'alaw' ? kind : 'NONE';
}

/** Plain AIFF holds only integers, so any other encoding makes the file AIFF-C. */
export function aiffWriter(wantsAifc: boolean, metadataChunks: Buffer, speakerMask?: number): HeaderWriter {
  return {
    isPadded: true,
    maxFileBytes: 2 ** 32 - 2,
    build({ format, channelCount, sampleRate, frames: knownFrames, peaks }) {
      const frameBytes = format.bytes * channelCount;
      const frames = knownFrames ?? Math.floor(PIPE_DATA_BYTES / frameBytes);
      const dataBytes = frames * frameBytes;
      const compression = compressionOf(format);
      const isAifc = wantsAifc || compression !== 'NONE';
      const common = [u16be(channelCount), u32be(frames), u16be(format.bits), extended(sampleRate)];
      const layout = appleLayout(channelCount, speakerMask);
      const body = joinFields(
        isAifc ? ['AIFC', iffChunk('FVER', u32be(AIFC_VERSION))] : 'AIFF',
        iffChunk('COMM', common, isAifc ? [compression, u8(0, 0)] : []),
        iffChunk('CHAN', layout),
        peaks
          ? iffChunk(
              'PEAK',
              u32be(1),
              u32be(0),
              peaks.map(({ value, frame }) => [f32be(value), u32be(frame)]),
            )
          : [],
        metadataChunks,
        ['SSND', u32be(8 + dataBytes), zeros(8)],
      );
      return joinFields('FORM', u32be(body.length + dataBytes + (dataBytes % 2)), body);
    },
  };
}
