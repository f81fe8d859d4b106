// Which speaker each channel of a file is for.
import { BACK_PAIR, LOW_FREQUENCY, NO_SPEAKERS, SIDE_PAIR, SPEAKERS, speakersIn } from '../dsp/speakers.ts';

const SURROUND_WEIGHT = 1.41;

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
