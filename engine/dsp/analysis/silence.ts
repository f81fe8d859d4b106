import { checkChoice, checkRange } from '../filters/checks.ts';
import { dbToGain } from '../units.ts';

export interface TrimOptions {
  /** A frame is silent if every channel is below this. The default is -60. */
  thresholdDb?: number;
  /** The default is `both`. */
  ends?: 'both' | 'start' | 'end';
}

/** The stretch that is left once silence is cut from the ends. It is empty if all is silent. */
export function findSound(
  channels: readonly Float32Array[],
  { thresholdDb = -60, ends = 'both' }: TrimOptions = {},
): { startFrame: number; endFrame: number } {
  const threshold = dbToGain(checkRange('thresholdDb', thresholdDb, -400, 200));
  checkChoice('ends', ends, ['both', 'start', 'end']);
  const isSilent = (frame: number): boolean =>
    !channels.some((samples) => Math.abs(samples[frame]) >= threshold);
  let startFrame = 0;
  let endFrame = Math.max(0, ...channels.map(({ length }) => length));
  while (ends !== 'start' && endFrame > 0 && isSilent(endFrame - 1)) endFrame--;
  while (ends !== 'end' && startFrame < endFrame && isSilent(startFrame)) startFrame++;
  return { startFrame, endFrame };
}

/** Views of that stretch, which share the channels' memory. */
export function trimSilence(channels: readonly Float32Array[], options?: TrimOptions): Float32Array[] {
  const { startFrame, endFrame } = findSound(channels, options);
  return channels.map((samples) => samples.subarray(startFrame, endFrame));
}
