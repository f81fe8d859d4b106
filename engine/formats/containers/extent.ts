// Where the audio really lies, whatever the header claims.
import { hasText } from '../io/bytes.ts';
import { FILE_LIMITS } from '../limits.ts';
import { CUT_OFF, UNFINISHED, type Parse } from './header.ts';

const ID3V1_BYTES = 128;
/** What a chunk of no audio states: nothing in WAV, and its own fields in AIFF. */
const UNFINISHED_BYTES = 8;

/** The whole length of the ID3v2 tag whose header or footer this is. */
export function id3Length(header: Buffer): number {
  const size = header.subarray(6, 10).reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0);
  return 10 + size + (header[5] & 0x10 ? 10 : 0);
}

/** The length of the ID3v2 tag at `position`, or 0. */
export function id3LengthAt(parse: Parse, position: number): number {
  const header = parse.peek(position, 10);
  return header.length === 10 && hasText(header, 0, 'ID3') && header[3] < 5 ? id3Length(header) : 0;
}

/** Where the file ends, without the ID3 and APE tags behind it. */
export function endBeforeTags(parse: Parse, audioStart: number): number {
  let end = parse.source.size;
  if (parse.isPipe) return end;
  const tail = (length: number): Buffer =>
    parse.peek(Math.max(0, end - length), end - length < audioStart ? 0 : length);
  if (hasText(tail(ID3V1_BYTES), 0, 'TAG')) end -= ID3V1_BYTES;
  const ape = tail(32);
  if (hasText(ape, 0, 'APETAGEX')) end -= ape.readUInt32LE(12) + (ape[23] & 0x80 ? 32 : 0);
  if (hasText(tail(10), 0, '3DI\x04')) end -= id3Length(tail(10));
  return Math.max(audioStart, end);
}

/** Whether a 32-bit size is one that programs write to a pipe, where they cannot know: about 2^31, or 2^32. */
function isPlaceholder(size: number): boolean {
  const isNear = (value: number, below: number): boolean => size >= value - below && size <= value + 64;
  return isNear(2 ** 32, 2 ** 12) || isNear(2 ** 31, 2 ** 14) || isNear(0x7f000000, 2 ** 13);
}

/** The true value of a 32-bit size, which may be a placeholder (giving null) or have wrapped around. */
export function unwrapSize(parse: Parse, start: number, size: number): number | null {
  const beyond = parse.source.size - start - size;
  const fitsTheFile = beyond >= 0 && beyond < 2 ** 20;
  if (isPlaceholder(size) && !fitsTheFile) return null;
  if (parse.isPipe || beyond < 2 ** 32) return size;
  // Only tags follow audio whose size has wrapped. If more does, the size was never brought up to date.
  const rest = beyond % 2 ** 32;
  const next = parse.peek(parse.source.size - rest, 5).toString('latin1');
  if (
    rest < 2 ||
    (/^\0?(\w[\w ]{3}|ID3|TAG)/.test(next) && rest < FILE_LIMITS.tagBytes && size > UNFINISHED_BYTES)
  )
    return size + beyond - rest;
  parse.warn(UNFINISHED);
  return null;
}

/** How many bytes of audio there are from `start`, given what the header states, if it does. */
export function audioBytes(parse: Parse, start: number, stated: number | null): number {
  if (stated !== null && start + stated <= parse.source.size) return stated;
  if (stated === null) parse.log('no length is stated, so the audio runs to the end');
  else parse.warn(CUT_OFF);
  return Math.max(0, endBeforeTags(parse, start) - start);
}
