import { isRunAt } from '../codecs/mpeg-frames.ts';
import { FILE_LIMITS } from '../limits.ts';
import { readAiff } from './aiff.ts';
import { readAu } from './au.ts';
import { readAvr } from './avr.ts';
import { readCaf } from './caf.ts';
import { endBeforeTags, id3LengthAt } from './extent.ts';
import { readFlac } from './flac.ts';
import { FOREIGN_HEAD_BYTES, nameForeignFormat } from './foreign.ts';
import { ForeignFormatError, type Header, type Parse } from './header.ts';
import { readIrcam } from './ircam.ts';
import { findMpeg, readMpeg } from './mpeg.ts';
import { readNist } from './nist.ts';
import { readOgg } from './ogg.ts';
import { readSvx } from './svx.ts';
import { readVoc } from './voc.ts';
import { readWav, readWave64 } from './wav.ts';

const SVX = /^FORM....(8SVX|16SV)/s;
const VOC = /^Creative Voice File/;
const SIGNATURES: readonly [RegExp, (parse: Parse) => Header][] = [
  [/^(RIF[FX]|RF64|BW64)....WAVE/s, readWav],
  [/^riff\.\x91/, readWave64],
  [/^FORM....AIF[FC]/s, readAiff],
  [/^(\.snd|dns\.)/, readAu],
  [/^caff/, readCaf],
  [/^fLaC/, readFlac],
  [/^OggS/, readOgg],
  [/^NIST_1A/, readNist],
  [/^d\xa3.\0|^\0.\xa3d/s, readIrcam],
  [/^2BIT/, readAvr],
  [SVX, readSvx],
  [VOC, readVoc],
];
const SIGNATURE_BYTES = 20;

const headOf = (parse: Parse, length: number): string => parse.peek(parse.start, length).toString('latin1');

export const isBzip2 = (parse: Parse): boolean => /^BZh[1-9](1AY&SY|.rE8P)/s.test(headOf(parse, 10));

/** Whether the frames are out of order, so that a pipe has to be stored first. */
export const needsSeeking = (parse: Parse): boolean =>
  [SVX, VOC].some((signature) => signature.test(headOf(parse, SIGNATURE_BYTES)));

/** Whether it starts as a container or a tag does. MPEG frames alone do not count: samples can look like them. */
export function hasSignature(parse: Parse): boolean {
  const head = headOf(parse, SIGNATURE_BYTES);
  return (
    isBzip2(parse) || id3LengthAt(parse, 0) > 0 || SIGNATURES.some(([signature]) => signature.test(head))
  );
}

/** A quick look at the start of something that is costly to read in full. */
export function mayBeAudio(start: Buffer): boolean {
  const head = start.toString('latin1', 0, SIGNATURE_BYTES);
  if (
    start.length < 2 ** 16 ||
    head.startsWith('ID3') ||
    nameForeignFormat(start.toString('latin1', 0, FOREIGN_HEAD_BYTES))?.isForFfmpeg ||
    SIGNATURES.some(([signature]) => signature.test(head))
  )
    return true;
  return start.subarray(0, 2 ** 16).some((_, at) => isRunAt(start, at, 3));
}

function skipId3Tags(parse: Parse): void {
  for (let length, count = 1; (length = id3LengthAt(parse, parse.start)) > 0; count++) {
    parse.checkCount(count, 'chunks');
    parse.log(`ID3 tag at ${parse.start}: ${length} bytes`);
    parse.start += length;
    // Some taggers leave padding that the tag's size does not count.
    while (parse.peek(parse.start, 1)[0] === 0 && parse.start < FILE_LIMITS.junkBytes) {
      const padding = parse.peek(parse.start, 2 ** 16);
      const end = padding.findIndex((byte) => byte !== 0);
      parse.start += end < 0 ? padding.length : end;
    }
  }
}

/** Recognises a file by its content. */
export function readHeader(parse: Parse): Header {
  skipId3Tags(parse);
  const head = headOf(parse, SIGNATURE_BYTES);
  const read = SIGNATURES.find(([signature]) => signature.test(head))?.[1];
  if (read) return read(parse);
  if (head === '') throw parse.refusal(parse.start === 0 ? 'it is empty' : 'it holds a tag but no audio');

  const foreign = nameForeignFormat(headOf(parse, FOREIGN_HEAD_BYTES));
  if (foreign?.isForFfmpeg) throw new ForeignFormatError(parse.name, `it is ${foreign.name}`);
  if (foreign)
    throw parse.refusal(`it is ${foreign.name}, which Wavedesk does not read. Convert it to WAV first`);
  const end = endBeforeTags(parse, parse.start);
  const mpegStart = findMpeg(parse, parse.start, end);
  if (mpegStart !== undefined) return readMpeg(parse, mpegStart, end);
  throw new ForeignFormatError(parse.name);
}
