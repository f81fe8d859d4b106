import { WavedeskError } from '../../errors.ts';
import { withScratchMemory } from '../../kernels/memory.ts';
import { clamp } from '../units.ts';
import { PullResampler, type ResampleSource } from './pull.ts';
import { WIDEST_VARIABLE_RATIO, resampledFrames, type ResampleQuality } from './resampler.ts';

function sourceOf(input: readonly Float32Array[]): ResampleSource {
  if (input.some((channel) => channel.length !== input[0].length)) {
    throw new WavedeskError('The channels must all be equally long.');
  }
  let start = 0;
  return (channels, maxFrames) => {
    const frames = Math.min(maxFrames, input[0].length - start);
    input.forEach((channel, index) => channels[index].set(channel.subarray(start, start + frames)));
    start += frames;
    return frames;
  };
}

/** Converts a whole signal. The result is in time with it, and `resampledFrames` long. */
export function resample(
  input: readonly Float32Array[],
  fromRate: number,
  toRate: number,
  quality: ResampleQuality = 'best',
): Float32Array[] {
  return withScratchMemory(() => {
    const resampler = new PullResampler(
      { channelCount: input.length, fromRate, toRate, quality },
      sourceOf(input),
    );
    const output = input.map(({ length }) => new Float32Array(resampledFrames(length, fromRate, toRate)));
    resampler.read(output);
    return output;
  });
}

export interface ChangeSpeedOptions {
  quality?: ResampleQuality;
  /** Added to the speed at each output frame, and sets the output's length. The sum never changes direction. */
  modulation?: ArrayLike<number>;
}

/** Plays a whole signal `speed` times as fast, like a tape. A negative speed plays it backwards. */
export function changeSpeed(
  input: readonly Float32Array[],
  speed: number,
  { quality, modulation }: ChangeSpeedOptions = {},
): Float32Array[] {
  const pace = Math.abs(speed);
  if (!(pace >= 1 / WIDEST_VARIABLE_RATIO && pace <= WIDEST_VARIABLE_RATIO)) {
    throw new WavedeskError(
      `speed must be from 1/${WIDEST_VARIABLE_RATIO} to ${WIDEST_VARIABLE_RATIO}, forwards or backwards, not ${speed}.`,
    );
  }
  const forwards = speed < 0 ? input.map((channel) => channel.slice().reverse()) : input;
  if (!modulation) return resample(forwards, pace, 1, quality);
  return withScratchMemory(() => {
    const options = { channelCount: input.length, fromRate: pace, toRate: 1, quality, variable: true };
    const resampler = new PullResampler(options, sourceOf(forwards));
    const output = input.map(() => new Float32Array(modulation.length));
    for (let frame = 0; frame < modulation.length; frame++) {
      const now = Math.sign(speed) * (speed + modulation[frame]);
      resampler.setRatio(1 / clamp(now, 1 / WIDEST_VARIABLE_RATIO, WIDEST_VARIABLE_RATIO));
      if (resampler.read(output, 1, frame) === 0) break;
    }
    return output;
  });
}
