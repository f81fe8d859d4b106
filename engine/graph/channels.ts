import { kernels } from '../kernels/instance.ts';
import { panGain } from './pan-law.ts';

export type Channels = readonly Float32Array[];

export function clearChannels(channels: Channels, frames: number): void {
  for (let index = 0; index < channels.length; index++) kernels().clear(channels[index].byteOffset, frames);
}

/** Writes the sources to the targets, whatever their counts, as a panner at rest would. */
export function remix(
  targets: Channels,
  sources: Channels,
  frames: number,
  sourceMask?: number,
  targetMask?: number,
): void {
  if (targets.length === sources.length) {
    for (let index = 0; index < targets.length; index++)
      kernels().copy(targets[index].byteOffset, sources[index].byteOffset, frames);
    return;
  }
  clearChannels(targets, frames);
  addRemixed(targets, sources, frames, sourceMask, targetMask);
}

export function addRemixed(
  targets: Channels,
  sources: Channels,
  frames: number,
  sourceMask?: number,
  targetMask?: number,
): void {
  for (let target = 0; target < targets.length; target++) {
    for (let source = 0; source < sources.length; source++) {
      const gain = panGain(source, sources.length, target, targets.length, 0, 0, 1, sourceMask, targetMask);
      kernels().addScaled(targets[target].byteOffset, sources[source].byteOffset, frames, gain);
    }
  }
}
