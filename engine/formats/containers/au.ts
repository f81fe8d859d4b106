// Sun and NeXT audio, and DEC's little-endian form of it.
import { hasText, joinFields, readUint, u32be, utf8, zeros } from '../io/bytes.ts';
import { decodeText } from '../io/text.ts';
import { encodingName, parseEncoding } from '../samples/format.ts';
import { fromTextEntries, textEntries, type TextEntry } from '../tags/text-entries.ts';
import type { AudioMetadata } from '../types.ts';
import { audioBytes, unwrapSize } from './extent.ts';
import { UNFINISHED, type Header, type HeaderWriter, type Parse } from './header.ts';

const FIELD_BYTES = 24;
const CODES: Readonly<Record<string, number>> = {
  ulaw: 1,
  s8: 2,
  s16: 3,
  s24: 4,
  s32: 5,
  f32: 6,
  f64: 7,
  alaw: 27,
};
/** FFmpeg takes these for G.726, which gives other samples than Sun's decoder, so they are not handed to it. */
const REFUSED_CODES: Readonly<Record<number, string>> = { 23: 'G.721', 25: 'G.723', 26: 'G.723' };
const G722_CODE = 24;

/**
 * SoX and FFmpeg keep `name=value` lines in the annotation. Any other line goes on with the value before it, or is a
 * comment. We put a space before a line of a value that could be taken for a tag, or that starts with a space.
 */
function annotationEntries(text: string): TextEntry[] {
  return text.split(/\n(?=[^\s=][^\n=]*=)/).map((entry) => {
    const [, name = 'comment', value = entry] = /^([^\s=][^\n=]*)=(.*)$/s.exec(entry) ?? [];
    return [name, value.replaceAll('\n ', '\n')];
  });
}

const annotationLine = ([name, value]: TextEntry): string =>
  `${name}=${value.replace(/\n(?= |[^\n]*=|$)/g, '\n ')}`;

export function readAu(parse: Parse): Header {
  const head = parse.need(parse.start, FIELD_BYTES);
  const isBigEndian = hasText(head, 0, '.snd');
  const [offset, size, code, rate, channels] = [4, 8, 12, 16, 20].map((at) =>
    readUint(head, at, 4, isBigEndian),
  );
  parse.log(`encoding ${code}, ${size} bytes of audio at ${offset}`);
  const encoding = Object.keys(CODES).find((name) => CODES[name] === code);
  if (code in REFUSED_CODES)
    throw parse.refusal(`its audio is encoded as ${REFUSED_CODES[code]}, which Wavedesk does not read`);
  if (encoding === undefined) throw parse.unsupported(code === G722_CODE ? 'G.722' : `AU encoding ${code}`);
  const start = parse.start + offset;
  if (offset < FIELD_BYTES || start > parse.source.size)
    throw parse.refusal('it is damaged or cut off: its audio starts outside the file');
  const annotation = parse.readTagBytes(parse.start + FIELD_BYTES, offset - FIELD_BYTES);
  const isUnfinished = size === 0 && start < parse.source.size;
  if (isUnfinished && !parse.isPipe) parse.warn(UNFINISHED);
  const bytes = audioBytes(parse, start, isUnfinished ? null : unwrapSize(parse, start, size));
  return {
    container: 'au',
    ...parse.shape(rate, channels),
    payload: { format: { ...parseEncoding(encoding), isBigEndian }, start, bytes },
    readMetadata: () => fromTextEntries(annotationEntries(decodeText(annotation).replace(/\n$/, ''))),
  };
}

export function auWriter(metadata: AudioMetadata): HeaderWriter {
  const text = utf8(textEntries(metadata).map(annotationLine).join('\n'));
  const annotation = joinFields(text, zeros(8 - (text.length % 8)));
  return {
    build({ format, channelCount, sampleRate, frames }) {
      const dataBytes = (frames ?? Infinity) * format.bytes * channelCount;
      const fields = [
        FIELD_BYTES + annotation.length,
        dataBytes,
        CODES[encodingName(format)],
        sampleRate,
        channelCount,
      ];
      return joinFields('.snd', fields.map(u32be), annotation);
    },
  };
}
