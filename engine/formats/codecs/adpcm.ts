// Four-bit ADPCM: IMA's in WAV's and in Apple's blocks, and Microsoft's.
import { clamp } from '../../dsp/units.ts';
import { CUT_OFF, type CodedPayload, type Parse } from '../containers/header.ts';
import { piecesOf } from '../io/source.ts';

export interface AdpcmCodec {
  readonly name: string;
  readonly blockBytes: number;
  /** How many frames a block gives, even one that is cut short. */
  framesIn(bytes: number): number;
  decodeBlock(block: Buffer, channel: number, target: Float32Array): void;
}

const IMA_INDEX_STEPS = [-1, -1, -1, -1, 2, 4, 6, 8];
const IMA_STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97,
  107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724,
  796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026,
  4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500,
  20350, 22385, 24623, 27086, 29794, 32767,
];
const MS_ADAPTATION = [230, 230, 230, 230, 307, 409, 512, 614, 768, 614, 512, 409, 307, 230, 230, 230];
const MS_PREDICTORS = [256, 0, 512, -256, 0, 0, 192, 64, 240, 0, 460, -208, 392, -232];
const FULL_SCALE = 32_768;

const clip = (sample: number): number => clamp(sample, -FULL_SCALE, FULL_SCALE - 1);

class ImaState {
  sample = 0;
  index = 0;

  start(sample: number, index: number): void {
    this.sample = sample;
    this.index = Math.min(index, IMA_STEPS.length - 1);
  }

  next(code: number): number {
    const step = IMA_STEPS[this.index];
    const change =
      (step >> 3) + (code & 4 ? step : 0) + (code & 2 ? step >> 1 : 0) + (code & 1 ? step >> 2 : 0);
    this.sample = clip(code & 8 ? this.sample - change : this.sample + change);
    this.index = clamp(this.index + IMA_INDEX_STEPS[code & 7], 0, IMA_STEPS.length - 1);
    return this.sample / FULL_SCALE;
  }
}

/** Each channel has a four-byte header, and then takes turns of eight samples. */
export function imaAdpcm(channelCount: number, blockBytes: number): AdpcmCodec {
  const turnBytes = 4 * channelCount;
  const state = new ImaState();
  return {
    name: 'ima-adpcm',
    blockBytes,
    framesIn: (bytes) =>
      bytes < turnBytes ? 0 : channelCount === 1 ? 2 * bytes - 7 : 8 * Math.floor(bytes / turnBytes) - 7,
    decodeBlock(block, channel, target) {
      state.start(block.readInt16LE(4 * channel), block[4 * channel + 2]);
      target[0] = state.sample / FULL_SCALE;
      for (let code = 0; code < target.length - 1; code++) {
        const byte = block[((code >> 3) + 1) * turnBytes + 4 * channel + ((code >> 1) & 3)];
        target[code + 1] = state.next(code & 1 ? byte >> 4 : byte & 15);
      }
    },
  };
}

/** Each channel has a packet of 34 bytes for 64 samples. */
export function appleIma4(channelCount: number): AdpcmCodec {
  const states = Array.from({ length: channelCount }, () => new ImaState());
  return {
    name: 'ima4',
    blockBytes: 34 * channelCount,
    framesIn: (bytes) => (bytes < 34 * channelCount ? 0 : 64),
    decodeBlock(block, channel, target) {
      const state = states[channel];
      const header = block.readInt16BE(34 * channel);
      // A header keeps only nine bits of the sample, so a running state that agrees with it is the better one.
      if (state.index !== (header & 127) || Math.abs((header & ~127) - state.sample) > 127)
        state.start(header & ~127, header & 127);
      for (let code = 0; code < 64; code++) {
        const byte = block[34 * channel + 2 + (code >> 1)];
        target[code] = state.next(code & 1 ? byte >> 4 : byte & 15);
      }
    },
  };
}

/** `statedPredictors` are pairs of weights from the file's header. */
export function msAdpcm(
  channelCount: number,
  blockBytes: number,
  statedPredictors: readonly number[],
): AdpcmCodec {
  const predictors = statedPredictors.length >= MS_PREDICTORS.length ? statedPredictors : MS_PREDICTORS;
  const headerBytes = 7 * channelCount;
  return {
    name: 'ms-adpcm',
    blockBytes,
    framesIn: (bytes) =>
      bytes < headerBytes ? 0 : 2 + Math.floor((2 * (bytes - headerBytes)) / channelCount),
    decodeBlock(block, channel, target) {
      const latestWeight = predictors[2 * block[channel]] ?? 0;
      const olderWeight = predictors[2 * block[channel] + 1] ?? 0;
      let step = block.readInt16LE(channelCount + 2 * channel);
      let latest = block.readInt16LE(3 * channelCount + 2 * channel);
      let older = block.readInt16LE(5 * channelCount + 2 * channel);
      target[0] = older / FULL_SCALE;
      target[1] = latest / FULL_SCALE;
      for (let frame = 2, at = channel; frame < target.length; frame++, at += channelCount) {
        const code = (block[headerBytes + (at >> 1)] >> (at & 1 ? 0 : 4)) & 15;
        const predicted = (latest * latestWeight + older * olderWeight) >> 8;
        older = latest;
        latest = clip(predicted + ((code << 28) >> 28) * step);
        step = clamp((MS_ADAPTATION[code] * step) >> 8, 16, 2 ** 21);
        target[frame] = latest / FULL_SCALE;
      }
    },
  };
}

/** `statedFrames` is believed if it ends within the last block. */
export function adpcmPayload(
  parse: Parse,
  codec: AdpcmCodec,
  channelCount: number,
  extent: { start: number; bytes: number; statedFrames?: number },
): CodedPayload {
  const { start, bytes, statedFrames = 0 } = extent;
  const { blockBytes } = codec;
  const blockFrames = codec.framesIn(blockBytes);
  if (blockFrames <= 0) throw parse.refusal('it is damaged: its ADPCM blocks are too short');
  const held =
    bytes === Infinity
      ? bytes
      : Math.floor(bytes / blockBytes) * blockFrames + codec.framesIn(bytes % blockBytes);
  const frames =
    statedFrames > 0 && statedFrames < held && statedFrames > held - blockFrames ? statedFrames : held;
  return {
    encoding: codec.name,
    bits: 16,
    frames,
    async *decode() {
      const blocksPerPiece = Math.ceil(2 ** 15 / blockBytes);
      let left = frames;
      for await (const piece of piecesOf(parse.source, start, start + bytes, blocksPerPiece * blockBytes)) {
        const channels = Array.from(
          { length: channelCount },
          () => new Float32Array(blocksPerPiece * blockFrames),
        );
        let done = 0;
        for (let at = 0; at < piece.length; at += blockBytes) {
          const block = piece.subarray(at, at + blockBytes);
          const count = codec.framesIn(block.length);
          if (count > 0)
            channels.forEach((target, index) =>
              codec.decodeBlock(block, index, target.subarray(done, done + count)),
            );
          done += count;
        }
        done = Math.min(done, left);
        left -= done;
        yield channels.map((channel) => channel.subarray(0, done));
      }
      if (left > 0 && left < Infinity) parse.warn(CUT_OFF);
    },
  };
}
