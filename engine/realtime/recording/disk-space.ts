import { statfsSync, type StatsFs } from 'node:fs';
import type { ArmedTrack } from '../../store/pending-takes.ts';

/** Left free, so that the session can still be saved with the take in it. */
const RESERVE_BYTES = 256 * 1024;
const SAMPLE_BYTES = 4;

/** How many more frames of these tracks a disk can take. */
export function framesThatFit({ bavail, bsize, blocks }: StatsFs, tracks: readonly ArmedTrack[]): number {
  // Some network drives report no size at all.
  if (blocks === 0) return Infinity;
  const channelCount = tracks.reduce((sum, { inputs }) => sum + inputs.length, 0);
  return Math.max(0, Math.floor((bavail * bsize - RESERVE_BYTES) / (SAMPLE_BYTES * channelCount)));
}

/** A disk that will not say is written to until it refuses. */
export function framesThatFitIn(folder: string, tracks: readonly ArmedTrack[]): number {
  try {
    return framesThatFit(statfsSync(folder), tracks);
  } catch {
    return Infinity;
  }
}
