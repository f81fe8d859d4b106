// MP3, and layers I and II, on their own or inside WAV.
import { conformed, conformedFrames, widestShape } from '../codecs/conform.ts';
import { isRunAt, mpegHeaderAt } from '../codecs/mpeg-frames.ts';
import { mpegSteps, readLengthTag, type LengthTag, type MpegStep } from '../codecs/mpeg-steps.ts';
import { piecesOf } from '../io/source.ts';
import { FILE_LIMITS } from '../limits.ts';
import type { Header, Parse } from './header.ts';

const SEARCH_BYTES = 2 ** 16;
/** Room for the longest run that is looked for. */
const OVERLAP_BYTES = 2 ** 16;
const PIECE_BYTES = 2 ** 14;
/** Packets differ in size by up to this factor, so a gap's bytes tell no more than that. */
const WIDEST_SIZE_RATIO = 10;

/** Where MPEG audio starts, at `start` or behind some junk. */
export function findMpeg(parse: Parse, start: number, end: number): number | undefined {
  if (isRunAt(parse.peek(start, Math.min(SEARCH_BYTES, end - start)), 0, 3)) return start;
  const last = Math.min(end, start + (parse.isPipe ? SEARCH_BYTES : FILE_LIMITS.junkBytes));
  for (let from = start; from < last; from += SEARCH_BYTES) {
    const bytes = parse.peek(from, Math.min(SEARCH_BYTES + (parse.isPipe ? 0 : OVERLAP_BYTES), end - from));
    // Other data can look like a few packets by chance, and raw samples near -1 do so readily, as layer I.
    for (let at = bytes.indexOf(0xff); at >= 0 && at < SEARCH_BYTES; at = bytes.indexOf(0xff, at + 1)) {
      const isAfterZeros = from === start && at < 4096 && bytes.subarray(0, at).every((byte) => byte === 0);
      if (mpegHeaderAt(bytes, at)?.layer === 1 || (!isAfterZeros && at + 3000 > bytes.length)) continue;
      if (isRunAt(bytes, at, isAfterZeros ? 3 : from === start ? 8 : 16)) return from + at;
    }
  }
  return undefined;
}

interface Part extends LengthTag {
  readonly sampleRate: number;
  readonly packetFrames: number;
  readonly gaps: number[];
  channelCount: number;
  packets: number;
  smallestBytes: number;
  largestBytes: number;
}

async function listParts(parse: Parse, pieces: AsyncIterable<MpegStep[]>): Promise<Part[]> {
  const parts: Part[] = [];
  for await (const steps of pieces) {
    for (const step of steps) {
      const part = parts[parts.length - 1];
      if (step.kind === 'part') {
        const { sampleRate, channelCount, frames: packetFrames } = step.header;
        const counts = { gaps: [], packets: 0, smallestBytes: Infinity, largestBytes: 0 };
        parse.checkCount(
          parts.push({ ...step, sampleRate, channelCount, packetFrames, ...counts }),
          'chunks',
        );
      } else if (step.kind === 'gap') part.gaps.push(step.packets);
      else if (step.kind === 'packet') {
        part.packets++;
        part.channelCount = Math.max(part.channelCount, step.header.channelCount);
        part.smallestBytes = Math.min(part.smallestBytes, step.bytes.length);
        part.largestBytes = Math.max(part.largestBytes, step.bytes.length);
      }
    }
  }
  return parts;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** At a constant bit rate, a gap's bytes give its length. Otherwise, the packets that the tag misses are shared out. */
function lostPacketsOf({ gaps, packets, statedPackets, smallestBytes, largestBytes }: Part): number[] {
  const [missing, estimate] = [statedPackets - packets, sum(gaps)];
  // Nothing is missing, so the bytes were put in.
  if (statedPackets > 0 && missing === 0) return gaps.map(() => 0);
  const isShared = largestBytes > smallestBytes + 1 && missing > 0 && missing <= WIDEST_SIZE_RATIO * estimate;
  if (!isShared) return gaps.map(Math.round);
  let before = 0;
  return gaps.map(
    (gap) => -Math.round((before * missing) / estimate) + Math.round(((before += gap) * missing) / estimate),
  );
}

function framesOf(part: Part): number {
  const decoded = (part.packets + sum(lostPacketsOf(part))) * part.packetFrames;
  return part.trims.reduce((kept, [from, to]) => kept - Math.max(0, Math.min(to, decoded) - from), decoded);
}

/** `position` is what `findMpeg` gave. */
export function readMpeg(parse: Parse, position: number, end: number): Header {
  const first = mpegHeaderAt(parse.need(position, 4), 0);
  if (first === undefined) throw parse.refusal('it is damaged: its MPEG audio has no header');
  parse.log(`MPEG layer ${first.layer} at ${position}`);
  const tag = readLengthTag(parse.peek(position, first.bytes), first);
  if (tag)
    parse.log(
      `${tag.statedPackets} packets stated, ${sum(tag.trims.map(([from, to]) => to - from))} frames to trim`,
    );
  const steps = (pieceBytes: number): AsyncIterable<MpegStep[]> =>
    mpegSteps(piecesOf(parse.source, position, end, pieceBytes));
  let shape = parse.shape(first.sampleRate, first.channelCount);
  let lostPackets: number[] = [];
  return {
    container: 'mp3',
    ...shape,
    payload: {
      encoding: `mp${first.layer}`,
      frames: null,
      async survey() {
        const parts = await listParts(parse, steps(2 ** 18));
        shape = widestShape([shape, ...parts]);
        lostPackets = parts.flatMap(lostPacketsOf);
        const lengths = parts.map((part) => ({ sampleRate: part.sampleRate, frames: framesOf(part) }));
        return { ...shape, frames: conformedFrames(lengths, shape.sampleRate) };
      },
      async *decode() {
        const { decodeMpeg } = await import('../codecs/mpeg-decoder.ts');
        yield* conformed(parse, shape, decodeMpeg(parse, steps(PIECE_BYTES), lostPackets));
      },
    },
  };
}
