// WAV in all its forms: RIFF, big-endian RIFX, RF64 and Sony Wave64.
import { WavedeskError } from '../../errors.ts';
import { adpcmPayload, imaAdpcm, msAdpcm } from '../codecs/adpcm.ts';
import { hasText, readUint } from '../io/bytes.ts';
import { packedFormat } from '../samples/format.ts';
import type { AudioMetadata } from '../types.ts';
import { listChunks, requireChunk, type Chunk } from './chunks.ts';
import { audioBytes } from './extent.ts';
import type { Header, Parse } from './header.ts';
import { joinWavs, type PcmHeader } from './joined-wav.ts';
import { findMpeg, readMpeg } from './mpeg.ts';

export const WAVE_TAGS = {
  pcm: 1,
  msAdpcm: 2,
  float: 3,
  alaw: 6,
  ulaw: 7,
  imaAdpcm: 0x11,
  extensible: 0xfffe,
};
const AUDIO_CHUNK = /^(fmt |data|fact|ds64|JUNK|PEAK)$/;
const LEFT_OUT = 'Another WAV file is joined to its end, which is compressed or damaged, and was left out.';
const MPEG_TAGS = [0x50, 0x55];
const FOREIGN_TAGS: Readonly<Record<number, string>> = {
  0x10: 'OKI ADPCM',
  0x22: 'TrueSpeech',
  0x31: 'GSM 6.10',
  0x40: 'G.721 ADPCM',
  0x45: 'G.726 ADPCM',
  0xff: 'AAC',
  0x161: 'Windows Media Audio',
  0x2000: 'AC-3',
};
/** Room for the extensible fields, or for all 256 predictors of MS ADPCM. */
const LONGEST_FORMAT_BYTES = 22 + 4 * 256;

function readWave(parse: Parse, container: string, chunks: readonly Chunk[], isBigEndian: boolean): Header {
  const formatChunk = requireChunk(parse, chunks, 'fmt ', 16);
  const fields = parse.need(formatChunk.start, Math.min(formatChunk.size, LONGEST_FORMAT_BYTES));
  const field = (offset: number, length: 2 | 4 = 2): number => readUint(fields, offset, length, isBigEndian);
  const shape = parse.shape(field(4, 4), field(2));
  const isExtensible = field(0) === WAVE_TAGS.extensible && fields.length >= 40;
  // Programs disagree on which half of the identifier holds the tag in a big-endian file.
  const tag = isExtensible ? field(24) || field(26) : field(0);
  const blockBytes = field(12);
  const bits = field(14);
  parse.log(`format 0x${tag.toString(16)}, ${bits} bits, blocks of ${blockBytes} bytes`);
  const speakerMask = isExtensible ? field(20, 4) : undefined;
  if (isExtensible)
    parse.log(`extensible: ${field(18)} valid bits, channel mask 0x${speakerMask?.toString(16)}`);
  const { start, size } = requireChunk(parse, chunks, 'data');
  const readMetadata = async (): Promise<Partial<AudioMetadata>> =>
    chunks.some(({ id }) => !AUDIO_CHUNK.test(id))
      ? (await import('../tags/wav-chunks.ts')).readWavMetadata(parse, chunks, isBigEndian, shape.sampleRate)
      : {};
  const common = { container, ...shape, speakerMask, readMetadata };
  if (MPEG_TAGS.includes(tag))
    return {
      ...readMpeg(parse, findMpeg(parse, start, start + size) ?? start, start + size),
      container,
      readMetadata,
    };
  if (tag === WAVE_TAGS.imaAdpcm || tag === WAVE_TAGS.msAdpcm) {
    if (bits !== 4) throw parse.unsupported(`ADPCM of ${bits} bits`);
    const { channelCount } = shape;
    const predictors = Array.from(
      { length: (fields.length - 22) >> 1 },
      (_, index) => (field(22 + 2 * index) << 16) >> 16,
    );
    const codec =
      tag === WAVE_TAGS.imaAdpcm
        ? imaAdpcm(channelCount, blockBytes)
        : msAdpcm(channelCount, blockBytes, isExtensible ? [] : predictors);
    // The last block counts in full, as in libsndfile, SoX and FFmpeg: the fact chunk is often wrong.
    return { ...common, payload: adpcmPayload(parse, codec, channelCount, { start, bytes: size }) };
  }

  // Samples may lie in wider slots than their bits need, but a block size that makes no sense is ignored.
  const leastBytes = Math.ceil(bits / 8);
  const slotBytes = blockBytes / shape.channelCount;
  const fitsSlot = Number.isInteger(slotBytes) && slotBytes >= leastBytes && slotBytes <= 8;
  const bytes = fitsSlot && bits !== 8 && bits !== 16 && bits !== 32 ? slotBytes : leastBytes;
  const kind = sampleKind(parse, tag, bytes);
  return { ...common, payload: { format: packedFormat(kind, bytes, isBigEndian), start, bytes: size } };
}

function sampleKind(
  parse: Parse,
  tag: number,
  bytes: number,
): 'signed' | 'unsigned' | 'float' | 'ulaw' | 'alaw' {
  if (tag === WAVE_TAGS.ulaw) return 'ulaw';
  if (tag === WAVE_TAGS.alaw) return 'alaw';
  if (tag === WAVE_TAGS.float && (bytes === 4 || bytes === 8)) return 'float';
  if (tag === WAVE_TAGS.pcm && bytes >= 1 && bytes <= 8) return bytes === 1 ? 'unsigned' : 'signed';
  if (tag === WAVE_TAGS.pcm || tag === WAVE_TAGS.float)
    throw parse.unsupported(`samples of ${8 * bytes} bits`);
  throw parse.unsupported(FOREIGN_TAGS[tag] ?? `WAV format 0x${tag.toString(16)}`);
}

/** Also gives where another WAV file follows, if one does. */
function readWavPart(parse: Parse): { header: Header; next?: number } {
  const head = parse.need(parse.start, 20);
  const isBigEndian = hasText(head, 0, 'RIFX');
  const isLong = hasText(head, 12, 'ds64');
  const longSize = isLong ? readUint(parse.need(parse.start + 28, 8), 0, 8, false) : undefined;
  const audioSize = longSize !== undefined && longSize < 2 ** 53 ? longSize : undefined;
  const chunks = listChunks(parse, { isBigEndian, formatId: 'fmt ', audioId: 'data', audioSize });
  const last = chunks.at(-1);
  const isJoined = last?.id === 'RIFF' && hasText(parse.peek(last.start, 4), 0, 'WAVE');
  return {
    header: readWave(parse, isLong ? 'rf64' : 'wav', chunks, isBigEndian),
    next: isJoined ? last.start - 8 : undefined,
  };
}

export function readWav(parse: Parse): Header {
  const { start } = parse;
  const parts = [readWavPart(parse)];
  const isPcm = (header: Header): header is PcmHeader => 'format' in header.payload;
  for (let { next } = parts[0]; next !== undefined; { next } = parts[parts.length - 1]) {
    parse.checkCount(parts.length, 'chunks');
    parse.start = next;
    try {
      parts.push(readWavPart(parse));
    } catch (error) {
      if (!(error instanceof WavedeskError)) throw error;
      parse.warn(LEFT_OUT);
      break;
    } finally {
      parse.start = start;
    }
  }
  const headers = parts.map(({ header }) => header);
  if (headers.length > 1 && headers.every(isPcm)) return joinWavs(parse, headers);
  if (headers.length > 1) parse.warn(LEFT_OUT);
  return headers[0];
}

/** Wave64 names chunks by 16-byte identifiers that start with the RIFF name, and counts the header in the size. */
export function readWave64(parse: Parse): Header {
  const chunks: Chunk[] = [];
  for (let position = parse.start + 40; position < parse.source.size;) {
    const head = parse.peek(position, 24);
    if (head.length < 24) break;
    const id = head.toString('latin1', 0, 4);
    const start = position + 24;
    let size = readUint(head, 16, 8, false) - 24;
    parse.log(`"${id}" at ${position}: ${size} bytes`);
    if (id === 'data') size = audioBytes(parse, start, size <= 0 || size >= 2 ** 53 ? null : size);
    else if (size < 0 || size >= 2 ** 48) break;
    parse.checkCount(chunks.push({ id, start, size }), 'chunks');
    if (parse.isPipe && id === 'data') break;
    position = start + 8 * Math.ceil(size / 8);
  }
  return readWave(parse, 'w64', chunks, false);
}
