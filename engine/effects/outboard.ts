import type { Block, EffectContext } from './definition.ts';
import type { ParamValues } from './parameters.ts';

/** How a hardware insert is plugged in. Device channels count from 0, and there is one of each kind for each of its own. */
export interface Cables {
  readonly outputs: readonly number[];
  readonly inputs: readonly number[];
  /** Beyond the device's round trip. */
  readonly delayFrames: number;
}

/** What lies at the other end: the sound device in playback, and recordings of it in a print. */
export interface Outboard {
  latencyOf(cables: Cables): number;
  /** Sends a block, and puts in its place what has come back of the audio that was sent that latency earlier. */
  exchange(cables: Cables, block: Block): void;
}

export function cablesOf(
  { output, input, delay }: ParamValues,
  { channelCount, sampleRate }: EffectContext,
): Cables {
  const runFrom = (first: number): number[] =>
    Array.from({ length: channelCount }, (_, index) => first - 1 + index);
  return {
    outputs: runFrom(Number(output)),
    inputs: runFrom(Number(input)),
    delayFrames: Math.round(Number(delay) * sampleRate),
  };
}

/** Such as `3` or `3–4`. */
export const describeRun = (channels: readonly number[]): string =>
  [...new Set([channels[0] + 1, channels[channels.length - 1] + 1])].join('–');
