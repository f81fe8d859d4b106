// What the instrument chunks of WAV, AIFF and CAF have in common.
import { u8 } from '../io/bytes.ts';
import type { SamplerSettings } from '../types.ts';

/** What a file says that has to have the chunk for its loops. */
export const PLAIN_SAMPLER: SamplerSettings = {
  rootKey: 60,
  cents: 0,
  gainDb: 0,
  lowKey: 0,
  highKey: 127,
  lowVelocity: 1,
  highVelocity: 127,
};

export const rangeBytes = ({ lowKey, highKey, lowVelocity, highVelocity }: SamplerSettings): Buffer =>
  u8(lowKey, highKey, lowVelocity, highVelocity);

/** The root key, and the cents by which playback must be detuned to reach it. */
export const detunedKey = ({ rootKey, cents }: SamplerSettings): Buffer => u8(rootKey, -Math.round(cents));

/** `pitch` is the recording's, as a key with a fraction. Undefined if the settings say nothing. */
export function samplerOf(
  pitch: number,
  ranges: Uint8Array = rangeBytes(PLAIN_SAMPLER),
  gainDb = 0,
): SamplerSettings | undefined {
  if (!(pitch >= -0.5 && pitch < 127.5 && Number.isFinite(gainDb))) return undefined;
  const [lowKey, highKey, lowVelocity, highVelocity] = ranges;
  const totalCents = Math.round(100 * pitch);
  const rootKey = Math.floor((totalCents + 50) / 100);
  const sampler = {
    rootKey,
    cents: totalCents - 100 * rootKey,
    gainDb,
    lowKey,
    highKey,
    lowVelocity,
    highVelocity,
  };
  return JSON.stringify(sampler) === JSON.stringify(PLAIN_SAMPLER) ? undefined : sampler;
}
