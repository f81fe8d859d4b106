// From one of a source's times to another.
import { SpeedCurve } from '../../dsp/resample/speed-curve.ts';
import { TimeMap } from '../../dsp/stretch/time-map.ts';
import { TempoMap } from '../../tempo/tempo-map.ts';
import type { SourceRef } from '../types.ts';
import { NO_BENDS, type PacePoint, type SpeedPoint, type WarpMarker } from './types.ts';

/** Works a thing out once for each list. Sessions never change one in place. */
export function onceEach<List extends object, Result>(make: (list: List) => Result): (list: List) => Result {
  const known = new WeakMap<List, Result>();
  return (list) => known.get(list) ?? (known.set(list, make(list)).get(list) as Result);
}

export const speedCurveOf = onceEach((points: readonly SpeedPoint[]) => new SpeedCurve(points));

export const warpMapOf = onceEach((warp: readonly WarpMarker[]) => {
  const last = warp.at(-1) ?? { source: 0, at: 0 };
  const markers = [{ source: 0, at: 0 }, ...warp, { source: last.source + 2 ** 20, at: last.at + 2 ** 20 }];
  return new TimeMap(markers.map(({ source, at }) => ({ inputFrame: source, outputFrame: at })));
});

/** A pace is a tempo map whose beats are the source's own frames, and whose minute is one played frame. */
const paceMapOf = onceEach((pace: readonly PacePoint[]) => {
  const changes = pace.map(({ from, rate, ramp, rampRate }) => ({
    beat: from,
    bpm: rate,
    ramp,
    rampBpm: rampRate,
  }));
  return new TempoMap({ bpm: pace[0]?.rate ?? 1, beatsPerBar: 4, beatUnit: 4, changes }, 1 / 60);
});

type Paced = Pick<SourceRef, 'pace'>;

export const ownAtPlayed = ({ pace = NO_BENDS.pace }: Paced, frame: number): number =>
  paceMapOf(pace).beatAt(frame);

export const playedAtOwn = ({ pace = NO_BENDS.pace }: Paced, frame: number): number =>
  paceMapOf(pace).frameAt(frame);

/** The frame of the tape that is heard at a frame of the source as it is played. */
export function tapeAtPlayed(source: SourceRef, frame: number): number {
  return warpMapOf(source.warp ?? NO_BENDS.warp).inputAt(ownAtPlayed(source, frame) / source.stretch);
}

export function playedAtTape(source: SourceRef, frame: number): number {
  return playedAtOwn(source, source.stretch * warpMapOf(source.warp ?? NO_BENDS.warp).outputAt(frame));
}

/**
 * The played frames, in order, between which the tape runs evenly. Through a ramp that holds to within
 * `toleranceFrames`.
 */
export function cornersOf(source: SourceRef, toleranceFrames: number): number[] {
  const { warp = [], pace = [] } = source;
  const paced = pace.flatMap(({ from, rate, ramp, rampRate = rate }, index) => {
    const end = playedAtOwn(source, from);
    if (!ramp || index === 0) return end;
    const start = playedAtOwn(source, pace[index - 1].from);
    // A chord strays from an exponential by an eighth of its length times the growth along it.
    const growth = Math.abs(Math.log(rampRate / pace[index - 1].rate));
    const count = Math.ceil(Math.sqrt(((end - start) * growth) / (8 * toleranceFrames))) || 1;
    return Array.from({ length: count }, (_, piece) => start + ((piece + 1) * (end - start)) / count);
  });
  const corners = [0];
  for (const frame of [...paced, ...warp.map((marker) => playedAtTape(source, marker.source))].sort(
    (a, b) => a - b,
  ))
    if (frame > corners[corners.length - 1] + 0.5) corners.push(frame);
  return corners;
}

/** The warp, the stretch and the pace as one map. */
export function timeMapOf(source: SourceRef): TimeMap {
  if (!source.warp?.length && !source.pace?.length) return TimeMap.steady(source.stretch);
  const corners = cornersOf(source, 0.1);
  corners.push(corners[corners.length - 1] + 2 ** 20);
  return new TimeMap(
    corners.map((frame) => ({ inputFrame: tapeAtPlayed(source, frame), outputFrame: frame })),
  );
}
