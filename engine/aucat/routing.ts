// Which channel goes where, and how loud.
import type { SampleArray } from '../formats/types.ts';
import { kernels } from '../kernels/instance.ts';
import type { ChannelRange, Placement } from './types.ts';

export const FULL_VOLUME = 127;
const STEPS_PER_HALVING = 18;

export interface Route {
  readonly from: number;
  readonly to: number;
  readonly gain: number;
}

/** Steps of a third of a decibel, and 0 is silence. */
export function volumeGain(volume: number): number {
  return volume === 0 ? 0 : 2 ** ((volume - FULL_VOLUME) / STEPS_PER_HALVING);
}

export function channelsSpanned(files: readonly ChannelRange[]): number {
  return Math.max(0, ...files.map(({ firstChannel, channelCount }) => firstChannel + channelCount));
}

/** A sound server would mix stereo down to give one channel, so a side of a device that is used has two at least. */
export const atLeastStereo = (channelCount: number): number => channelCount && Math.max(2, channelCount);

/** Joining repeats a file across the bus as often as it fits. Channels that then meet are averaged. */
export function routesOf(file: Placement, busChannels: number, direction: 'play' | 'record'): Route[] {
  const { firstChannel, channelCount, joins } = file;
  if (busChannels === 0) return [];
  const length = joins
    ? channelCount * Math.max(1, Math.floor(busChannels / channelCount))
    : Math.min(channelCount, busChannels - firstChannel);
  const links = Array.from({ length }, (_, index) => {
    const [inFile, onBus] = [index % channelCount, (firstChannel + index) % busChannels];
    return direction === 'play' ? { from: inFile, to: onBus } : { from: onBus, to: inFile };
  });
  return links.map((link) => ({ ...link, gain: 1 / links.filter(({ to }) => to === link.to).length }));
}

/** The gain at which no channel can pass full scale, whatever the files hold. */
export function safeGain(files: readonly { routes: readonly Route[]; gain: number }[]): number {
  const sums = new Map<number, number>();
  for (const file of files)
    for (const { to, gain } of file.routes) sums.set(to, (sums.get(to) ?? 0) + gain * file.gain);
  return 1 / Math.max(1, ...sums.values());
}

/** Adds `frames` from `sourceStart` to the start of `targets`. 32-bit channels must lie in kernel memory. */
export function addRouted(
  targets: readonly SampleArray[],
  sources: readonly SampleArray[],
  routes: readonly Route[],
  { sourceStart = 0, frames, gain = 1 }: { sourceStart?: number; frames: number; gain?: number },
): void {
  for (const route of routes) {
    const [target, source, scale] = [targets[route.to], sources[route.from], route.gain * gain];
    if (target instanceof Float32Array && source instanceof Float32Array)
      kernels().addScaled(target.byteOffset, source.byteOffset + 4 * sourceStart, frames, scale);
    else for (let frame = 0; frame < frames; frame++) target[frame] += scale * source[sourceStart + frame];
  }
}
