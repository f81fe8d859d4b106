// Creative Voice, whose audio comes in a row of blocks.
import type { ByteSource } from '../io/source.ts';
import { parseEncoding } from '../samples/format.ts';
import { CUT_OFF, type Header, type Parse } from './header.ts';

export const BLOCKS = { end: 0, sound: 1, continuation: 2, silence: 3, extended: 8, newSound: 9 };
const FIELD_BYTES: Readonly<Record<number, number>> = {
  [BLOCKS.sound]: 2,
  [BLOCKS.silence]: 3,
  [BLOCKS.extended]: 4,
  [BLOCKS.newSound]: 12,
};
export const ENCODINGS: Readonly<Record<number, string>> = { 0: 'u8', 4: 's16', 6: 'alaw', 7: 'ulaw' };
const SILENT_BYTES: Readonly<Record<number, number>> = { 0: 0x80, 4: 0, 6: 0xd5, 7: 0xff };

interface Voice {
  readonly rate: number;
  readonly channelCount: number;
  readonly code: number;
}

interface Span {
  /** Null for silence. */
  readonly start: number | null;
  readonly bytes: number;
}

function joined(source: ByteSource, spans: readonly Span[], silentByte: number): ByteSource {
  let index = 0;
  let spanStart = 0;
  return {
    size: spans.reduce((sum, { bytes }) => sum + bytes, 0),
    readInto(target, position, length) {
      if (position < spanStart) index = spanStart = 0;
      let done = 0;
      while (done < length && index < spans.length) {
        const { start, bytes } = spans[index];
        const offset = position + done - spanStart;
        const count = Math.min(length - done, bytes - offset);
        if (count <= 0) spanStart += spans[index++].bytes;
        else if (start === null) target.fill(silentByte, done, done + count);
        else source.readInto(target.subarray(done), start + offset, count);
        done += Math.max(0, count);
      }
      return done;
    },
    close: () => source.close(),
  };
}

function voiceOf(type: number, fields: Buffer): Voice {
  if (type === BLOCKS.newSound)
    return { rate: fields.readUInt32LE(0), channelCount: fields[5], code: fields.readUInt16LE(6) };
  if (type === BLOCKS.sound)
    return { rate: Math.floor(1e6 / (256 - fields[0])), channelCount: 1, code: fields[1] };
  const channelCount = fields[3] + 1;
  return {
    rate: Math.floor(256e6 / (65_536 - fields.readUInt16LE(0)) / channelCount),
    channelCount,
    code: fields[2],
  };
}

export function readVoc(parse: Parse): Header {
  const fileEnd = parse.source.size;
  const blocks: { start: number | null; length: number }[] = [];
  let voice: Voice | undefined;
  let previousType = BLOCKS.end;
  for (let position = parse.start + parse.need(parse.start + 20, 2).readUInt16LE(0), count = 1; ; count++) {
    parse.checkCount(count, 'chunks');
    const head = parse.peek(position, 4);
    const type = head[0];
    if (head.length < 4 || type === BLOCKS.end || type > BLOCKS.newSound) break;
    let end = position + 4 + head.readUIntLE(1, 3);
    parse.log(`block of type ${type} at ${position}: ${end - position - 4} bytes`);
    // SoX writes a single block, whose size wraps around at 16 MiB. For the newer type it also states 8 bytes too
    // few, which other readers leave out as well.
    const shortfall = (fileEnd - 1 - end) % 2 ** 24;
    const isOnlyBlock =
      blocks.length === 0 && (shortfall === 0 || (shortfall === 8 && type === BLOCKS.newSound));
    if (isOnlyBlock) end = fileEnd - 1 - shortfall;
    const start = position + 4 + (FIELD_BYTES[type] ?? 0);
    const fields = parse.need(position + 4, start - position - 4);
    if (
      type === BLOCKS.newSound ||
      type === BLOCKS.extended ||
      (type === BLOCKS.sound && previousType !== BLOCKS.extended)
    ) {
      const next = voiceOf(type, fields);
      voice ??= next;
      if (next.code !== voice.code || next.channelCount !== voice.channelCount || next.rate !== voice.rate) {
        parse.warn('The file goes on in another format. That part was left out.');
        break;
      }
    }
    if (type === BLOCKS.silence) blocks.push({ start: null, length: fields.readUInt16LE(0) + 1 });
    if (type === BLOCKS.sound || type === BLOCKS.continuation || type === BLOCKS.newSound)
      blocks.push({ start, length: Math.max(0, Math.min(end, fileEnd) - start) });
    if (end > fileEnd) parse.warn(CUT_OFF);
    if (isOnlyBlock) break;
    previousType = type;
    position = end;
  }
  if (voice === undefined) throw parse.refusal('it holds no sound block');
  if (!(voice.code in ENCODINGS)) throw parse.unsupported('Creative ADPCM');
  const format = parseEncoding(ENCODINGS[voice.code]);
  const frameBytes = format.bytes * voice.channelCount;
  const spans = blocks.map(({ start, length }) => ({
    start,
    bytes: start === null ? length * frameBytes : length,
  }));
  const source = joined(parse.source, spans, SILENT_BYTES[voice.code]);
  return {
    container: 'voc',
    ...parse.shape(voice.rate, voice.channelCount),
    payload: { format, start: 0, bytes: source.size, source },
  };
}
