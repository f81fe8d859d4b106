// Which of a source's bends can be heard, and a short name for them.
import type { SourceRef } from '../types.ts';
import { onceEach } from './maps.ts';
import { NO_BENDS, type KitMember, type PacePoint, type SpeedPoint, type WarpMarker } from './types.ts';

/** Two 32-bit hashes in the manner of FNV-1a. It tells lists apart, and need not withstand an attack. */
function digestOf(values: unknown): string {
  const text = JSON.stringify(values);
  let [first, second] = [0x811c9dc5, 0x9e3779b9];
  for (let index = 0; index < text.length; index++) {
    first = Math.imul(first ^ text.charCodeAt(index), 0x01000193);
    second = Math.imul((second >>> 13) ^ second ^ text.charCodeAt(index), 0x5bd1e995);
  }
  return [first, second].map((hash) => (hash >>> 0).toString(36)).join('-');
}

// Each is empty for a list that changes nothing.
const nameOfWarp = onceEach((warp: readonly WarpMarker[]) =>
  warp.every(({ source, at }) => source === at) ? '' : digestOf(warp.map(({ source, at }) => [source, at])),
);
const nameOfCurve = onceEach((points: readonly SpeedPoint[]) =>
  points.every(({ speed }) => speed === 1) ? '' : digestOf(points.map(({ at, speed }) => [at, speed])),
);
const nameOfPace = onceEach((pace: readonly PacePoint[]) =>
  pace.length === 0
    ? ''
    : digestOf(pace.map(({ from, rate, ramp, rampRate }) => [from, rate, ramp, rampRate])),
);
const nameOfKit = onceEach((kit: readonly KitMember[]) =>
  digestOf(kit.map(({ file, delay }) => [file, delay])),
);

export const hasSpeedCurve = ({ speedCurve = NO_BENDS.speedCurve }: SourceRef): boolean =>
  speedCurve.length > 0 && nameOfCurve(speedCurve) !== '';

/** Whether its length or its pitch is changed without the other. */
export function needsStretcher({ stretch, semitones = 0, warp, pace }: SourceRef): boolean {
  return stretch !== 1 || semitones !== 0 || Boolean(pace?.length || (warp?.length && nameOfWarp(warp)));
}

export const ownDelayOf = ({ kit }: SourceRef): number =>
  kit?.find(({ file }) => file === undefined)?.delay ?? 0;

/** Empty unless its time is uneven, or is that of a kit. */
export function nameOfBends(source: SourceRef): string {
  const {
    kit = NO_BENDS.kit,
    speedCurve = NO_BENDS.speedCurve,
    warp = NO_BENDS.warp,
    pace = NO_BENDS.pace,
  } = source;
  if (kit.length + speedCurve.length + warp.length + pace.length === 0) return '';
  const isKitHeard = kit.length > 0 && (needsStretcher(source) || source.reverse || ownDelayOf(source) > 0);
  const names = [
    isKitHeard ? nameOfKit(kit) : '',
    nameOfCurve(speedCurve),
    nameOfWarp(warp),
    nameOfPace(pace),
  ];
  return names.some(Boolean) ? names.join('+') : '';
}

export const isBent = (source: SourceRef): boolean => nameOfBends(source) !== '';
