// The frames of MPEG audio, called packets here, since a frame is one sample of every channel.
import type { Shape } from '../containers/header.ts';

export interface MpegHeader extends Shape {
  readonly layer: number;
  readonly bytes: number;
  readonly frames: number;
  /** Where a Xing or Info tag would start. */
  readonly tagOffset: number;
}

const SAMPLE_RATES = [44_100, 48_000, 32_000];
const MPEG1_KBPS = [
  [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
];
const MPEG2_LAYER1_KBPS = [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256];
const MPEG2_KBPS = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

export function mpegHeaderAt(bytes: Uint8Array, at: number): MpegHeader | undefined {
  if (at + 4 > bytes.length || bytes[at] !== 0xff || bytes[at + 1] < 0xe0) return undefined;
  const version = (bytes[at + 1] >> 3) & 3;
  const layer = 4 - ((bytes[at + 1] >> 1) & 3);
  const isMpeg1 = version === 3;
  const table = isMpeg1 ? MPEG1_KBPS[layer - 1] : layer === 1 ? MPEG2_LAYER1_KBPS : MPEG2_KBPS;
  const kbps = table?.[(bytes[at + 2] >> 4) - 1];
  const sampleRate = SAMPLE_RATES[(bytes[at + 2] >> 2) & 3] / [4, NaN, 2, 1][version];
  if (layer === 4 || !kbps || !sampleRate) return undefined;
  const frames = layer === 1 ? 384 : layer === 2 || isMpeg1 ? 1152 : 576;
  const slotBytes = layer === 1 ? 4 : 1;
  const slots = Math.floor((125 * frames * kbps) / sampleRate / slotBytes) + ((bytes[at + 2] >> 1) & 1);
  const channelCount = bytes[at + 3] >> 6 === 3 ? 1 : 2;
  const sideBytes = isMpeg1 ? (channelCount === 1 ? 17 : 32) : channelCount === 1 ? 9 : 17;
  return { layer, sampleRate, channelCount, frames, bytes: slots * slotBytes, tagOffset: 4 + sideBytes };
}

export const isSameStream = (first: MpegHeader, second: MpegHeader | undefined): boolean =>
  second?.layer === first.layer && second.sampleRate === first.sampleRate;

/** Whether `count` packets of one stream follow each other from `at`, or fewer that end exactly with `bytes`. */
export function isRunAt(bytes: Uint8Array, at: number, count: number): boolean {
  const first = mpegHeaderAt(bytes, at);
  if (first === undefined) return false;
  for (let found = 1, next = at + first.bytes; found < count && next !== bytes.length; found++) {
    const header = mpegHeaderAt(bytes, next);
    if (header === undefined || !isSameStream(first, header)) return false;
    next += header.bytes;
  }
  return true;
}
