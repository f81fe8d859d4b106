// A capture has no start or stop of the performer's choosing, so it goes by where the inputs heard something.
import type { Pass } from '../../store/take-clips.ts';
import { readHistory } from '../rings/input-history.ts';
import { continues, type PlayedPass } from './passes.ts';

/** How long the last note, and the key that stopped the song, may sound on after a stop. */
export const RING_OUT_SECONDS = 0.5;
const WINDOW_SECONDS = 0.1;
/** A stretch that stays 24 dB below the loudest one, or below -80 dBFS, is only the room. */
const ROOM_POWER_RATIO = 10 ** (-24 / 10);
const SILENT_POWER = 10 ** (-80 / 10);

export interface Heard {
  readonly histories: readonly Float32Array[];
  readonly fromFrame: number;
  readonly toFrame: number;
  /** Where the song was rolling, with offsets from `fromFrame`. */
  readonly played: readonly PlayedPass[];
  /** The playhead, where whatever was heard between those passes lands. */
  readonly restFrame: number;
}

interface Stretch extends PlayedPass {
  readonly isRest: boolean;
}

/** The passes, and the standstills between them. */
export function stretchesOf({ played, restFrame, fromFrame, toFrame }: Omit<Heard, 'histories'>): Stretch[] {
  const stretches: Stretch[] = [];
  let cursor = 0;
  const restUntil = (offset: number): void => {
    if (offset > cursor)
      stretches.push({ start: restFrame, offset: cursor, length: offset - cursor, isRest: true });
  };
  for (const pass of played) {
    restUntil(pass.offset);
    stretches.push({ ...pass, isRest: false });
    cursor = pass.offset + pass.length;
  }
  restUntil(toFrame - fromFrame);
  return stretches;
}

/** The mean square of the loudest window. Unlike a peak, it makes little of a click. */
function highestPower(
  history: Float32Array,
  fromFrame: number,
  toFrame: number,
  window: Float32Array,
): number {
  let highest = 0;
  for (let frame = fromFrame; frame < toFrame; frame += window.length) {
    const frames = Math.min(window.length, toFrame - frame);
    readHistory(history, frame, window, frames);
    let energy = 0;
    for (let index = 0; index < frames; index++) energy += window[index] * window[index];
    if (energy > highest) highest = energy;
  }
  return highest / window.length;
}

/**
 * What was played along with the song lands where it was played, and the latest idea from a standstill at the
 * playhead. Earlier ideas, and passes in which only the room was heard, are spare. Empty if all was silent.
 */
export function capturedPasses(heard: Heard, sampleRate: number): Pass[] {
  const { histories, fromFrame } = heard;
  const ringOutFrames = Math.round(RING_OUT_SECONDS * sampleRate);
  const window = new Float32Array(Math.round(WINDOW_SECONDS * sampleRate));
  const stretches = stretchesOf(heard);
  const powers = stretches.map(({ offset, length, isRest }) => {
    const first = fromFrame + offset + (isRest && offset > 0 ? ringOutFrames : 0);
    return Math.max(
      ...histories.map((history) => highestPower(history, first, fromFrame + offset + length, window)),
    );
  });
  const floor = Math.max(SILENT_POWER, ROOM_POWER_RATIO * Math.max(0, ...powers));
  const lastSounding = powers.findLastIndex((power) => power > floor);
  if (lastSounding < 0) return [];

  const passes: Pass[] = [];
  stretches.forEach(({ isRest, ...place }, index) => {
    const isSounding = powers[index] > floor;
    if (isRest && !isSounding) return;
    const isSpare = isRest ? index !== lastSounding : !isSounding;
    const pass = isRest || isSpare ? { ...place, spare: isSpare } : place;
    const last = passes.at(-1);
    // The playhead has stayed where the song stopped, so what was played across the stop is left in one piece.
    const runsOn = last && isRest && !last.spare && !isSpare && continues(last, pass, ringOutFrames);
    if (runsOn) passes[passes.length - 1] = { ...last, length: pass.offset + pass.length - last.offset };
    else passes.push(pass);
  });
  return passes;
}
