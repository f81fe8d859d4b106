import { checkWhole } from '../filters/checks.ts';

const MOST_FRAMES = 2 ** 31 - 1;

export interface MixPart {
  channels: readonly Float32Array[];
  /** The default is 0. */
  startFrame?: number;
  /** A factor. The default is 1. */
  gain?: number;
}

/** Sums signals at their offsets into one that holds them all. A mono part goes to every channel. */
export function mixAtOffsets(parts: readonly MixPart[]): Float32Array[] {
  let frames = 0;
  let channelCount = 0;
  for (const { channels, startFrame = 0 } of parts) {
    checkWhole('startFrame', startFrame, 0, MOST_FRAMES);
    frames = Math.max(frames, ...channels.map(({ length }) => startFrame + length));
    channelCount = Math.max(channelCount, channels.length);
  }
  return Array.from({ length: channelCount }, (_, index) => {
    const sum = new Float32Array(frames);
    for (const { channels, startFrame = 0, gain = 1 } of parts) {
      channels
        .at(channels.length === 1 ? 0 : index)
        ?.forEach((sample, frame) => (sum[startFrame + frame] += gain * sample));
    }
    return sum;
  });
}

/** Puts signals one after another. */
export function joinSignals(signals: readonly (readonly Float32Array[])[]): Float32Array[] {
  let endFrame = 0;
  return mixAtOffsets(
    signals.map((channels) => {
      const startFrame = endFrame;
      endFrame += Math.max(0, ...channels.map(({ length }) => length));
      return { channels, startFrame };
    }),
  );
}

/** A copy of the same length that is `frames` later, or earlier if that is negative, with `fill` in the gap. */
export function shiftSignal(channels: readonly Float32Array[], frames: number, fill = 0): Float32Array[] {
  checkWhole('frames', frames, -MOST_FRAMES, MOST_FRAMES);
  return channels.map((samples) => samples.map((_, frame) => samples[frame - frames] ?? fill));
}
