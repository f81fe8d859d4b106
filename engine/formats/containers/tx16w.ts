// The waves of Yamaha's TX16W sampler: mono, with two samples of 12 bits in three bytes.
import { piecesOf } from '../io/source.ts';
import { audioBytes } from './extent.ts';
import type { Header, Parse } from './header.ts';

const HEADER_BYTES = 32;
const LOOP_OFF = 0x80;
/** A file states its rate by a code, or else by the spare bits of its two lengths. */
const RATES = [
  { code: 1, spareBits: 0x0652, hertz: 100_000 / 3 },
  { code: 2, spareBits: 0x1000, hertz: 50_000 },
  { code: 3, spareBits: 0xf652, hertz: 50_000 / 3 },
];

function rateOf(parse: Parse, head: Buffer): number {
  const spare = ((head[26] << 8) | head[29]) & 0xfefe;
  const rate =
    RATES.find(({ code }) => code === head[23]) ?? RATES.find(({ spareBits }) => spareBits === spare);
  if (!rate) parse.warn('The file states no sample rate, so the usual 33333 Hz was taken.');
  return (rate ?? RATES[0]).hertz;
}

/** The middle byte holds the low four bits of both samples. */
function unpack(bytes: Buffer, frames: number): Float32Array {
  return Float32Array.from({ length: frames }, (_, frame) => {
    const at = 3 * (frame >> 1);
    const low = frame % 2 === 0 ? bytes[at + 1] >> 4 : bytes[at + 1] & 0xf;
    return (16 * bytes.readInt8(at + 2 * (frame % 2)) + low) / 2048;
  });
}

export function readTx16w(parse: Parse): Header {
  const head = parse.need(parse.start, HEADER_BYTES);
  const [attackFrames, repeatFrames] = [24, 27].map((at) => head.readUIntLE(at, 3) & 0x1ffff);
  parse.log(`attack of ${attackFrames} frames, repeat of ${repeatFrames}`);
  const start = parse.start + HEADER_BYTES;
  const statedFrames = attackFrames + repeatFrames;
  const bytes = audioBytes(parse, start, 3 * Math.ceil(statedFrames / 2) || null);
  const frames = Math.min(statedFrames || Infinity, 2 * Math.floor(bytes / 3));
  const isLooped = !(head[22] & LOOP_OFF) && repeatFrames > 0 && frames === statedFrames;
  return {
    container: 'txw',
    ...parse.shape(rateOf(parse, head), 1),
    payload: {
      encoding: 's12',
      bits: 12,
      frames,
      async *decode() {
        let left = frames;
        for await (const piece of piecesOf(parse.source, start, start + bytes, 3 * 2 ** 12)) {
          const count = Math.min(left, 2 * Math.floor(piece.length / 3));
          left -= count;
          yield [unpack(piece, count)];
        }
      },
    },
    readMetadata: () => ({ loops: isLooped ? [{ startFrame: attackFrames, endFrame: frames }] : [] }),
  };
}
