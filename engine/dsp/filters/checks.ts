import { WavedeskError } from '../../errors.ts';

export function checkSampleRate(sampleRate: number): number {
  return checkRange('sampleRate', sampleRate, 1, 1e8);
}

/** Returns `value`, or refuses it by name. */
export function checkRange(name: string, value: number, lowest: number, highest: number): number {
  if (typeof value === 'number' && value >= lowest && value <= highest) return value;
  throw new WavedeskError(`${name} must be a number from ${lowest} to ${highest}, not ${value}.`);
}

export function checkWhole(name: string, value: number, lowest: number, highest: number): number {
  if (Number.isInteger(value) && value >= lowest && value <= highest) return value;
  throw new WavedeskError(`${name} must be a whole number from ${lowest} to ${highest}, not ${value}.`);
}

export function checkChoice<Value>(name: string, value: Value, allowed: readonly Value[]): Value {
  if (allowed.includes(value)) return value;
  throw new WavedeskError(`${name} must be one of ${allowed.join(', ')}, not ${value}.`);
}

export function checkChannelCount(channelCount: number): number {
  return checkWhole('channelCount', channelCount, 1, 1024);
}

/** Refuses audio that does not fit a processor, which a kernel would otherwise read beyond. */
export function checkBlock(channels: readonly Float32Array[], frames: number, channelCount: number): void {
  if (channels.length !== channelCount) {
    throw new WavedeskError(`The processor was made for ${channelCount} channels, not ${channels.length}.`);
  }
  for (let index = 0; index < channelCount; index++) checkWhole('frames', frames, 0, channels[index].length);
}
