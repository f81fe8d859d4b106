import { insertsOf } from '../graph/inserts.ts';
import type { StripPlan } from '../graph/plan-types.ts';
import { totalCostOf } from '../scheduler/cost.ts';
import { defaultSession } from '../session/defaults.ts';
import { MASTER_ID, type FrameRange, type SwitchedRange, type Track } from '../session/types.ts';
import { PLAIN_MONITOR } from './monitor/settings.ts';
import { monitoringOf } from './monitoring.ts';
import type { LiveSettings } from './protocol.ts';
import type { Programme } from './types.ts';

const LONGEST_PRE_ROLL_SECONDS = 2;
/** Seconds of pre-roll times the cost of the strips. This much takes about 60 ms, by which it delays a start. */
const PRE_ROLL_WORK = 200;

export interface ChannelNeeds {
  readonly inputChannels: number;
  readonly outputChannels: number;
}

export function rangeIfOn({ enabled, start, end }: SwitchedRange): FrameRange | null {
  return enabled && end > start ? { start, end } : null;
}

const needsInput = ({ armed, monitor, instrument }: Track): boolean =>
  !instrument && (armed || monitor === 'on');

function preRollSecondsOf(strips: readonly StripPlan[]): number {
  const hasMemory = strips.some(({ effects }) => effects.some(({ bypass }) => !bypass));
  return hasMemory ? Math.min(LONGEST_PRE_ROLL_SECONDS, PRE_ROLL_WORK / totalCostOf(strips)) : 0;
}

export function liveSettingsOf(
  programme: Programme | null,
  strips: readonly StripPlan[],
  recordingIds: readonly string[],
): LiveSettings {
  const { tracks, loop, punch, tempo, metronome, sampleRate } = programme?.session ?? defaultSession();
  return {
    isListening: tracks.some(needsInput),
    monitoring: monitoringOf(tracks, strips, programme?.patches?.tappedIds),
    recordingIds,
    loop: rangeIfOn(loop),
    punch: rangeIfOn(punch),
    tempo,
    metronome,
    masterOutputs: strips.find(({ id }) => id === MASTER_ID)?.deviceOutputs ?? [],
    monitor: programme?.monitor ?? PLAIN_MONITOR,
    referenceFile: programme?.session.reference?.file ?? null,
    preRollFrames: Math.round(preRollSecondsOf(strips) * sampleRate),
  };
}

/** At least stereo, so that arming another track seldom means opening the input again. With nothing that listens, no input. */
export function channelNeedsOf(programme: Programme | null): ChannelNeeds {
  const countFor = (channels: readonly number[]): number =>
    channels.reduce((count, channel) => Math.max(count, channel + 1), 2);
  if (programme?.channelsOf) return channelNeedsOf(programme.channelsOf);
  const inserts = programme ? insertsOf(programme.plan) : [];
  const listeners = [
    ...(programme?.session.tracks.filter((track) => needsInput(track) && track.subDevice === null) ?? []),
    ...inserts,
  ];
  const outputs = programme?.plan.strips.flatMap(({ deviceOutputs }) => deviceOutputs) ?? [];
  return {
    inputChannels: listeners.length && countFor(listeners.flatMap(({ inputs }) => inputs)),
    outputChannels: countFor([...outputs, ...inserts.flatMap((insert) => insert.outputs)]),
  };
}
