// The MIDI Sample Dump Standard: a header message, then packets of mono samples in bytes of seven bits.
import { piecesOf } from '../io/source.ts';
import type { SampleLoop } from '../types.ts';
import { CUT_OFF, type Header, type Parse } from './header.ts';

const HEADER_BYTES = 21;
const PACKET = { bytes: 127, dataStart: 5, dataBytes: 120, checksum: 125 };
const LOOP_TYPES = { forward: 0, alternating: 1 };
/** Three bytes of seven bits count no further. */
const COUNT_LIMIT = 2 ** 21;
const USUAL_RATES = [11_025, 22_050, 24_000, 44_100, 48_000, 88_200, 96_000, 176_400, 192_000];

/** The period is in whole nanoseconds, which would turn 44100 Hz into 44101. */
const rateOf = (periodNanoseconds: number): number =>
  USUAL_RATES.find((rate) => Math.abs(1e9 / rate - periodNanoseconds) < 1) ?? 1e9 / periodNanoseconds;

function isSound(packet: Buffer): boolean {
  const checksum = packet.subarray(1, PACKET.checksum).reduce((sum, byte) => sum ^ byte);
  return packet[0] === 0xf0 && (checksum & 0x7f) === packet[PACKET.checksum];
}

/** Samples are unsigned, and lie at the top of their bytes. */
function unpack(packet: Buffer, bits: number, frames: number): Float64Array {
  const width = Math.ceil(bits / 7);
  return Float64Array.from({ length: frames }, (_, frame) => {
    let word = 0;
    for (let index = 0; index < width; index++)
      word = (word << 7) | (packet[PACKET.dataStart + frame * width + index] & 0x7f);
    return (word >> (7 * width - bits)) / 2 ** (bits - 1) - 1;
  });
}

function loopsOf(type: number, startFrame: number, lastFrame: number, frames: number): SampleLoop[] {
  if (type > LOOP_TYPES.alternating || startFrame >= lastFrame || lastFrame > frames) return [];
  const loop = { startFrame, endFrame: Math.min(lastFrame + 1, frames) };
  return [type === LOOP_TYPES.forward ? loop : { ...loop, direction: 'alternating' }];
}

export function readSampleDump(parse: Parse): Header {
  const head = parse.need(parse.start, HEADER_BYTES);
  const bits = head[6];
  const [period, statedFrames, loopStart, loopLast] = [7, 10, 13, 16].map(
    (at) => head[at] + (head[at + 1] << 7) + (head[at + 2] << 14),
  );
  parse.log(`${statedFrames} samples of ${bits} bits, ${period} ns apart`);
  if (bits < 8 || bits > 28)
    throw parse.refusal(`it is damaged: a MIDI sample dump has 8 to 28 bits, not ${bits}`);
  const start = parse.start + HEADER_BYTES;
  const packetFrames = PACKET.dataBytes / Math.ceil(bits / 7);
  const heldFrames = Math.floor((parse.source.size - start) / PACKET.bytes) * packetFrames;
  if (heldFrames < statedFrames) parse.warn(CUT_OFF);
  // libsndfile goes on writing past the limit, and lets the count wrap around.
  const frames = heldFrames - Math.max(0, (heldFrames - statedFrames) % COUNT_LIMIT);
  const end = start + Math.ceil(frames / packetFrames) * PACKET.bytes;
  return {
    container: 'sds',
    ...parse.shape(rateOf(period), 1),
    payload: {
      encoding: `s${bits}`,
      bits,
      frames,
      async *decode() {
        let left = frames;
        for await (const packet of piecesOf(parse.source, start, end, PACKET.bytes)) {
          if (!isSound(packet)) parse.warn('Some packets fail their checksum, so the audio may be damaged.');
          yield [unpack(packet, bits, Math.min(left, packetFrames))];
          left -= packetFrames;
        }
      },
    },
    readMetadata: () => ({ loops: loopsOf(head[19], loopStart, loopLast, frames) }),
  };
}
