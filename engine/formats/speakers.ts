// Which speaker each channel is for, as WAV's mask: a bit for each speaker, with the channels in the order of the bits.
import { joinFields, u32be } from './io/bytes.ts';

const LOW_FREQUENCY = 0x8;
const BACK_PAIR = 0x30;
const SIDE_PAIR = 0x600;
const SPEAKER_BITS = Array.from({ length: 18 }, (_, index) => 1 << index);
/** Mono, stereo, 3.0, quadraphonic, 5.0, 5.1, 6.1 and 7.1. */
const USUAL_MASKS = [0x4, 0x3, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f];
const SURROUND_WEIGHT = 1.41;
/** Core Audio's layouts. Its bitmap has the same bits as WAV's mask. */
const LAYOUT_TAGS = { bitmap: 0x1_0000, mono: 0x64_0001, stereo: 0x65_0002 };
export const APPLE_LAYOUT_BYTES = 12;

const speakersIn = (mask: number): number[] => SPEAKER_BITS.filter((bit) => mask & bit);

/** 0 where no layout is usual. */
export const usualMask = (channelCount: number): number => USUAL_MASKS[channelCount - 1] ?? 0;

/** Keeps a mask only if it names a speaker for each channel of a surround file. */
export function fittingMask(mask: number | undefined, channelCount: number): number | undefined {
  const fits =
    mask !== undefined && mask < 2 ** SPEAKER_BITS.length && speakersIn(mask).length === channelCount;
  return fits && channelCount > 2 ? mask : undefined;
}

/** By BS.1770. Without side speakers, the back pair stands where they would. */
export function loudnessWeights(mask: number | undefined): number[] | undefined {
  if (mask === undefined) return undefined;
  const surround = mask & SIDE_PAIR ? SIDE_PAIR : BACK_PAIR;
  return speakersIn(mask).map((bit) => (bit === LOW_FREQUENCY ? 0 : bit & surround ? SURROUND_WEIGHT : 1));
}

/** From the layout chunk of CAF or AIFF. */
export function maskOfAppleLayout(body: Buffer): number | undefined {
  const isBitmap = body.length >= APPLE_LAYOUT_BYTES && body.readUInt32BE(0) === LAYOUT_TAGS.bitmap;
  return isBitmap ? body.readUInt32BE(4) : undefined;
}

/** The body of that chunk, or null if there is no layout to state. */
export function appleLayout(channelCount: number, mask = usualMask(channelCount)): Buffer | null {
  if (mask === 0) return null;
  const named = [LAYOUT_TAGS.mono, LAYOUT_TAGS.stereo].at(channelCount - 1);
  return joinFields((named ? [named, 0, 0] : [LAYOUT_TAGS.bitmap, mask, 0]).map(u32be));
}
