// Which speaker each channel of a file is for.
import {
  BACK_PAIR,
  LOW_FREQUENCY,
  NO_SPEAKERS,
  SIDE_PAIR,
  SPEAKERS,
  speakersIn,
  usualMask,
} from '../dsp/speakers.ts';
import { joinFields, u32be } from './io/bytes.ts';

const SURROUND_WEIGHT = 1.41;
/** Core Audio's layouts. Its bitmap has the same bits as WAV's mask. */
const LAYOUT_TAGS = { bitmap: 0x1_0000, mono: 0x64_0001, stereo: 0x65_0002 };
export const APPLE_LAYOUT_BYTES = 12;

/** Keeps a mask only if it names a speaker for each channel of a surround file, or none at all. */
export function fittingMask(mask: number | undefined, channelCount: number): number | undefined {
  const fits =
    mask !== undefined &&
    mask < 2 ** SPEAKERS.length &&
    (mask === NO_SPEAKERS || speakersIn(mask).length === channelCount);
  return fits && channelCount > 2 ? mask : undefined;
}

/** By BS.1770. Without side speakers, the back pair stands where they would. */
export function loudnessWeights(mask: number | undefined): number[] | undefined {
  if (mask === undefined || mask === NO_SPEAKERS) return undefined;
  const surround = mask & SIDE_PAIR ? SIDE_PAIR : BACK_PAIR;
  return speakersIn(mask).map(({ bit }) =>
    bit === LOW_FREQUENCY ? 0 : bit & surround ? SURROUND_WEIGHT : 1,
  );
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
