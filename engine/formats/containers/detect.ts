/* eslint-disable no-control-regex -- These match bytes. */
import { isRunAt } from '../codecs/mpeg-frames.ts';
import { FILE_LIMITS } from '../limits.ts';
import { readAiff } from './aiff.ts';
import { readAu } from './au.ts';
import { readAvr } from './avr.ts';
import { readCaf } from './caf.ts';
import { endBeforeTags, id3LengthAt } from './extent.ts';
import { readFlac } from './flac.ts';
import { FOREIGN_HEAD_BYTES, nameForeignFormat } from './foreign.ts';
import { readHcom } from './hcom.ts';
import { ForeignFormatError, type Header, type Parse } from './header.ts';
import { readIrcam } from './ircam.ts';
import { MAC_BINARY_BYTES } from './mac-forks.ts';
import { readMatlab4, readMatlab5 } from './matlab.ts';
import { readMaud } from './maud.ts';
import { findMpeg, readMpeg } from './mpeg.ts';
import { readNist } from './nist.ts';
import { readOgg } from './ogg.ts';
import { readPsion } from './psion.ts';
import { readSampleDump } from './sample-dump.ts';
import { readSampleVision } from './samplevision.ts';
import { MISSING_FORK, readForkedSd2, readWrappedSd2 } from './sd2.ts';
import { readSndtool } from './sndtool.ts';
import { readSvx } from './svx.ts';
import { readTx16w } from './tx16w.ts';
import { readVoc } from './voc.ts';
import { readWav, readWave64 } from './wav.ts';

type Signature = readonly [start: RegExp, read: (parse: Parse) => Header];

/** Containers that can be read from start to end. */
const STREAMED: readonly Signature[] = [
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
  [/^FORM....MAUD/s, readMaud],
  [/^ALawSoundFile\*\*/, readPsion],
  [/^SOUND\x1a/, readSndtool],
];
/** Those whose frames are out of order, or whose reader needs the end of the file. */
const SEEKING: readonly Signature[] = [
  [/^FORM....(8SVX|16SV)/s, readSvx],
  [/^Creative Voice File/, readVoc],
  [/^SOUND SAMPLE DATA /, readSampleVision],
  [/^LM8953/, readTx16w],
  [/^\xf0~.\x01.{16}\xf7/s, readSampleDump],
  [/^MATLAB 5/, readMatlab5],
  // Level 4 has no magic number. This is the header of a real matrix, in either byte order, and the start of its name.
  [/^([\0-4]\0{3}.{8}\0{4}[\x02-@]\0{3}|\0\0[\x03\x04].{9}\0{7}[\x02-@])[A-Za-z][\w\0]/s, readMatlab4],
  [/^\0.{64}FSSD.{59}HCOM/s, readHcom],
  [/^\0.{64}Sd2f/s, readWrappedSd2],
];
const SIGNATURES = [...STREAMED, ...SEEKING];
const SIGNATURE_BYTES = 22;
const WRAPPED_SIGNATURE_BYTES = MAC_BINARY_BYTES + 4;

const headOf = (parse: Parse, length: number): string => parse.peek(parse.start, length).toString('latin1');

/** A pipe is kept waiting for more bytes only if it starts as MacBinary does, with the length of a name. */
function signatureOf(parse: Parse): Signature | undefined {
  const isWrapped = /^\0[\x01-?][^\0]/.test(headOf(parse, 3));
  const head = headOf(parse, isWrapped ? WRAPPED_SIGNATURE_BYTES : SIGNATURE_BYTES);
  return SIGNATURES.find(([start]) => start.test(head));
}

export const isBzip2 = (parse: Parse): boolean => /^BZh[1-9](1AY&SY|.rE8P)/s.test(headOf(parse, 10));

/** Whether a pipe has to be stored first. */
export function needsSeeking(parse: Parse): boolean {
  const signature = signatureOf(parse);
  return signature !== undefined && SEEKING.includes(signature);
}

/** Whether it starts as a container or a tag does. MPEG frames alone do not count: samples can look like them. */
export const hasSignature = (parse: Parse): boolean =>
  isBzip2(parse) || id3LengthAt(parse, 0) > 0 || signatureOf(parse) !== undefined;

/** A quick look at the start of something that is costly to read in full. */
export function mayBeAudio(start: Buffer): boolean {
  const head = start.toString('latin1', 0, WRAPPED_SIGNATURE_BYTES);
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
  // Bare samples can look like any of the weaker signs below, so a resource fork is asked before those.
  const header = signatureOf(parse)?.[1](parse) ?? readForkedSd2(parse);
  if (header) return header;
  if (headOf(parse, 1) === '')
    throw parse.refusal(parse.start === 0 ? 'it is empty' : 'it holds a tag but no audio');

  const foreign = nameForeignFormat(headOf(parse, FOREIGN_HEAD_BYTES));
  if (foreign?.isForFfmpeg) throw new ForeignFormatError(parse.name, `it is ${foreign.name}`);
  if (foreign)
    throw parse.refusal(`it is ${foreign.name}, which Wavedesk does not read. Convert it to WAV first`);
  const end = endBeforeTags(parse, parse.start);
  const mpegStart = findMpeg(parse, parse.start, end);
  if (mpegStart !== undefined) return readMpeg(parse, mpegStart, end);
  if (/\.sd2$/i.test(parse.name)) throw parse.refusal(MISSING_FORK);
  throw new ForeignFormatError(parse.name);
}
