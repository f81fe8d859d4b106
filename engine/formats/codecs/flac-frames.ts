// Cuts a FLAC stream into its coded blocks. They state no length, so their checksums show where they end.
import type { Shape } from '../containers/header.ts';
import { crc, crcTable } from './crc.ts';

const CRC8 = crcTable(8, 0x07);
const CRC16 = crcTable(16, 0x8005);
const LONGEST_HEADER_BYTES = 16;
const BITS_BY_CODE = [0, 8, 12, NaN, 16, 20, 24, 32];

export interface FlacStream extends Shape {
  readonly bits: number;
  readonly frames: number | null;
  /** The length of every block but the last, in a stream of fixed blocks. */
  readonly blockFrames: number;
}

interface BlockHeader {
  readonly firstFrame: number;
  readonly frames: number;
  readonly headerBytes: number;
  /** Whether it states its own rate and width. */
  readonly isSelfContained: boolean;
}

export interface FlacBlock extends BlockHeader {
  /** Null when the block is damaged or cut off. */
  readonly bytes: Buffer | null;
  /** Whether no other bytes come before it in the stream. */
  readonly isFirst: boolean;
}

function headerAt(bytes: Buffer, at: number, stream: FlacStream): BlockHeader | undefined {
  if (bytes[at] !== 0xff || bytes[at + 1] >> 1 !== 0x7c || at + 6 > bytes.length) return undefined;
  const sizeCode = bytes[at + 2] >> 4;
  const rateCode = bytes[at + 2] & 15;
  const layout = bytes[at + 3] >> 4;
  const bits = BITS_BY_CODE[(bytes[at + 3] >> 1) & 7];
  if (sizeCode === 0 || rateCode === 15 || layout > 10 || (bits !== 0 && bits !== stream.bits))
    return undefined;
  if ((layout < 8 ? layout + 1 : 2) !== stream.channelCount) return undefined;

  // The position is coded like a UTF-8 character.
  let next = at + 4;
  const leadingOnes = Math.clz32(~(bytes[next] << 24));
  let position = bytes[next++] & (0x7f >> leadingOnes);
  for (let index = 1; index < leadingOnes; index++) position = position * 64 + (bytes[next++] & 0x3f);
  let frames = sizeCode === 1 ? 192 : sizeCode < 6 ? 144 << sizeCode : 1 << sizeCode;
  if (sizeCode === 6) frames = bytes[next++] + 1;
  if (sizeCode === 7) frames = bytes[next++] * 256 + bytes[next++] + 1;
  if (rateCode >= 12) next += rateCode === 12 ? 1 : 2;
  if (next >= bytes.length || crc(CRC8, bytes, at, next + 1) !== 0) return undefined;
  return {
    firstFrame: bytes[at + 1] & 1 ? position : position * stream.blockFrames,
    frames,
    headerBytes: next + 1 - at,
    isSelfContained: bits !== 0 && rateCode !== 0,
  };
}

/** Finds where the block at `start` ends. Undefined means that more bytes are needed to tell. */
function blockEnd(
  bytes: Buffer,
  start: number,
  { firstFrame, frames }: BlockHeader,
  stream: FlacStream,
  isFinal: boolean,
): { end: number; isIntact: boolean } | undefined {
  // Twice what the samples take with no compression at all.
  const longest = 2 * frames * stream.channelCount * Math.ceil((stream.bits + 1) / 8) + 1024;
  if (!isFinal && bytes.length < start + longest + LONGEST_HEADER_BYTES) return undefined;
  const window = bytes.subarray(0, start + longest);
  let summedTo = start;
  let sum = 0;
  let firstCandidate: number | undefined;
  for (let at = window.indexOf(0xff, start + 6); at >= 0; at = window.indexOf(0xff, at + 1)) {
    const next = headerAt(bytes, at, stream);
    if (next === undefined) continue;
    sum = crc(CRC16, bytes, summedTo, at, sum);
    summedTo = at;
    if (sum === 0) return { end: at, isIntact: true };
    if (next.firstFrame === firstFrame + frames) return { end: at, isIntact: false };
    firstCandidate ??= at;
  }
  // No good block follows directly: this is the last one, perhaps before a tag, or the next is damaged.
  let end: number | undefined;
  sum = 0;
  for (let at = start; at < window.length; at++) {
    const previous = sum;
    sum = crc(CRC16, bytes, at, at + 1, sum);
    if (sum === 0 && (previous !== 0 || end === at)) end = at + 1;
  }
  const isLast = firstCandidate === undefined && isFinal;
  const isPlausible =
    end !== undefined &&
    (end === bytes.length || (isLast && firstFrame + frames === stream.frames) || bytes[end] === 0xff);
  return isPlausible && end !== undefined
    ? { end, isIntact: true }
    : { end: firstCandidate ?? window.length, isIntact: false };
}

export async function* flacBlocks(
  pieces: AsyncIterable<Buffer>,
  stream: FlacStream,
): AsyncGenerator<FlacBlock> {
  let held: Buffer = Buffer.alloc(0);
  let hasStarted = false;
  function* cut(isFinal: boolean): Generator<FlacBlock> {
    let at = 0;
    while (at < held.length - (isFinal ? 0 : LONGEST_HEADER_BYTES)) {
      const header = headerAt(held, at, stream);
      if (header === undefined) {
        at++;
        continue;
      }
      const found = blockEnd(held, at, header, stream, isFinal);
      if (found === undefined) break;
      yield {
        ...header,
        bytes: found.isIntact ? held.subarray(at, found.end) : null,
        isFirst: !hasStarted && at === 0,
      };
      at = found.end;
    }
    hasStarted ||= at > 0;
    held = held.subarray(at);
  }
  for await (const piece of pieces) {
    held = Buffer.concat([held, piece]);
    yield* cut(false);
  }
  yield* cut(true);
}
