import { defaultSession } from '../session/defaults.ts';
import { MASTER_ID, type FrameRange, type SwitchedRange } from '../session/types.ts';
import type { LiveSettings } from './protocol.ts';
import type { Programme } from './types.ts';

export interface ChannelNeeds {
  readonly inputChannels: number;
  readonly outputChannels: number;
}

export function rangeIfOn({ enabled, start, end }: SwitchedRange): FrameRange | null {
  return enabled && end > start ? { start, end } : null;
}

export function liveSettingsOf(programme: Programme | null): LiveSettings {
  const { tracks, loop, punch, tempo, metronome } = programme?.session ?? defaultSession();
  const strips = programme?.plan.strips ?? [];
  return {
    tracks: tracks
      .filter(({ armed, monitor }) => armed || monitor === 'on')
      .map(({ id, inputs, armed, monitor }) => ({ id, inputs, armed, monitor })),
    loop: rangeIfOn(loop),
    punch: rangeIfOn(punch),
    tempo,
    metronome,
    masterOutputs: strips.find(({ id }) => id === MASTER_ID)?.deviceOutputs ?? [],
    meterCount: strips.length,
  };
}

/** At least stereo, so that arming another track seldom means opening the input again. With none armed or monitored, no input. */
export function channelNeedsOf(programme: Programme | null): ChannelNeeds {
  const countFor = (channels: readonly number[]): number =>
    channels.reduce((count, channel) => Math.max(count, channel + 1), 2);
  const { tracks } = liveSettingsOf(programme);
  return {
    inputChannels: tracks.length && countFor(tracks.flatMap(({ inputs }) => inputs)),
    outputChannels: countFor(programme?.plan.strips.flatMap(({ deviceOutputs }) => deviceOutputs) ?? []),
  };
}
