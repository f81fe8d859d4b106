import { checkRange } from '../filters/checks.ts';
import { dbToGain } from '../units.ts';

export interface ChannelPeak {
  /** The largest magnitude, and the first frame that has it. */
  peak: number;
  frame: number;
}

export function channelPeaks(channels: readonly Float32Array[]): ChannelPeak[] {
  return channels.map((samples) => {
    const highest = { peak: 0, frame: 0 };
    for (let frame = 0; frame < samples.length; frame++) {
      if (!(Math.abs(samples[frame]) > highest.peak)) continue;
      highest.peak = Math.abs(samples[frame]);
      highest.frame = frame;
    }
    return highest;
  });
}

/** A copy with its highest sample at `peakDb`. All channels get one gain, and silence stays silence. */
export function normalizePeak(channels: readonly Float32Array[], peakDb = 0): Float32Array[] {
  const target = dbToGain(checkRange('peakDb', peakDb, -200, 200));
  const highest = Math.max(...channelPeaks(channels).map(({ peak }) => peak)) || 1;
  return channels.map((samples) => samples.map((sample) => (sample / highest) * target));
}

/** A copy with each channel moved so that its mean is 0, or so that its `extremes` are equal and opposite. */
export function centerSignal(
  channels: readonly Float32Array[],
  on: 'mean' | 'extremes' = 'mean',
): Float32Array[] {
  return channels.map((samples) => {
    const offset =
      on === 'mean'
        ? samples.reduce((sum, sample) => sum + sample, 0) / samples.length
        : (samples.reduce((most, sample) => Math.max(most, sample), -Infinity) +
            samples.reduce((least, sample) => Math.min(least, sample), Infinity)) /
          2;
    return samples.map((sample) => sample - offset);
  });
}
