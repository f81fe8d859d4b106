// Which inputs are heard, and by which way: dry in the driver, or through their strips, just in time.
import type { StripPlan } from '../graph/plan-types.ts';
import { suppliersOf } from '../graph/variants.ts';
import { inputIdsOf, isDeviceInput } from '../session/sub-devices.ts';
import type { Track } from '../session/types.ts';
import type { MonitoredTrack } from './protocol.ts';
import { isUnheard, type LiveSpan } from './rings/span-log.ts';

export function isMonitored(
  track: MonitoredTrack | undefined,
  isRecording: boolean,
  { phase, isInPunch }: Pick<LiveSpan, 'phase' | 'isInPunch'>,
): boolean {
  if (track === undefined || isUnheard(phase)) return false;
  return track.monitor === 'on' || phase !== 'rolling' || (isRecording && isInPunch);
}

/** The strips that these tracks' signals reach, by inputs or as keys, with the tracks themselves. */
export function stripsReachedBy(trackIds: readonly string[], strips: readonly StripPlan[]): StripPlan[] {
  const reached = new Set(trackIds);
  if (reached.size === 0) return [];
  for (const strip of strips) if (suppliersOf(strip).some((id) => reached.has(id))) reached.add(strip.id);
  return strips.filter(({ id }) => reached.has(id));
}

export interface Monitoring {
  /** These meet an effect, a modulator or another program, so their strips have to be rendered as the input arrives. */
  readonly wetTracks: readonly MonitoredTrack[];
  readonly dryTracks: readonly MonitoredTrack[];
  /** All that lies between the dry tracks and the device, which comes to a matrix of gains. */
  readonly dryStrips: readonly StripPlan[];
}

/** `tappedIds` are the strips that other programs record. */
export function monitoringOf(
  tracks: readonly Track[],
  strips: readonly StripPlan[],
  tappedIds: readonly string[] = [],
): Monitoring {
  const monitored = tracks
    .filter(
      ({ inputs, armed, monitor, instrument }) =>
        !instrument && inputs.length > 0 && (monitor === 'on' || (monitor === 'auto' && armed)),
    )
    .map((track) => {
      const { id, monitor, layout } = track;
      const speakerMask = layout === null ? undefined : strips.find((strip) => strip.id === id)?.speakerMask;
      return { id, inputs: inputIdsOf(track), monitor, speakerMask };
    });
  const isWet = ({ id, inputs }: MonitoredTrack): boolean =>
    !inputs.every(isDeviceInput) ||
    stripsReachedBy([id], strips).some(
      ({ id: reached, effects, modulators }) =>
        tappedIds.includes(reached) || modulators.length > 0 || effects.some(({ bypass }) => !bypass),
    );
  const wetTracks = monitored.filter(isWet);
  const dryTracks = monitored.filter((track) => !wetTracks.includes(track));
  const reached = stripsReachedBy(
    dryTracks.map(({ id }) => id),
    strips,
  );
  const dryStrips = reached.map((strip) => ({
    ...strip,
    inputs: strip.inputs.filter(({ from }) => reached.some(({ id }) => id === from)),
    effects: [],
  }));
  return { wetTracks, dryTracks, dryStrips };
}
