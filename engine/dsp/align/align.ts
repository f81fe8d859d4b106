import type { MemoryScope } from '../../kernels/memory.ts';
import type { SeekableAudio } from '../listening/held-audio.ts';
import { along, bestFit, type Fit, type Line, type Match } from './line.ts';
import { OUTLINE_HOP_FRAMES, OutlineSearch } from './outlines.ts';
import { WaveMatcher } from './wave-matcher.ts';

/** Sounds are compared in mono at this rate. */
export const ALIGNING_RATE_HZ = 16_000;
export const SHORTEST_ALIGNED_SECONDS = 1;

/** How many of the lines that the outlines suggest are tried on the waveforms. */
const CANDIDATES = 6;
const WINDOWS = 64;
/** Each window goes to the loudest of this many places in its share of the overlap. */
const PLACES_PER_WINDOW = 8;
const LEAST_MATCHES = 4;
/** Two drum machines at one tempo give the same chance peak on every beat, but a low one. */
const CONVINCING_PROMINENCE = 9;
/** 2 ms. Less may be a reflection from a desk. */
const LEAST_JUMP_FRAMES = 32;
/** A clock's rate wanders with its temperature, so long recordings stray from any line by about this share. */
const WANDER = 5e-7;

export interface Alignment {
  /** The time in the reference at which the other sound starts. */
  readonly offsetSeconds: number;
  /** How much faster the other sound must play to stay in step. */
  readonly speed: number;
  /** The first and the last time in the other sound at which it was found in step. */
  readonly matchedSeconds: readonly [number, number];
  /** Whether its other parts belong elsewhere, as after a dropout, or all of it fits elsewhere about as well. */
  readonly doubt: 'jumps' | 'repeats' | null;
}

/** Is told how far the work is, from 0 to 1, and may throw to end it. */
export type Pause = (fraction: number) => Promise<void>;

interface Trial {
  readonly fit: Fit | null;
  /** All that were found, on the line or not. */
  readonly matches: readonly Match[];
  readonly windows: number;
}

type Winner = Trial & { readonly fit: Fit };

function tryLine(matcher: WaveMatcher, line: Line, shortFrames: number, longFrames: number): Trial {
  const { windowFrames } = matcher;
  const start = Math.max(0, -line.offset / line.slope);
  const span = Math.min(shortFrames, (longFrames - line.offset) / line.slope) - start - windowFrames;
  const count = Math.min(WINDOWS, Math.floor((2 * span) / windowFrames));
  const places = Math.max(1, Math.min(PLACES_PER_WINDOW, Math.floor(span / count / windowFrames)));
  const matches: Match[] = [];
  let windows = 0;
  for (let window = 0; window < count; window++) {
    let [best, bestStrength] = [0, 0];
    for (let place = 0; place < places; place++) {
      const frame = Math.round(start + (span * (window + (place + 0.5) / places)) / count);
      const strength = matcher.strengthAt(frame, line);
      if (strength > bestStrength) [best, bestStrength] = [frame, strength];
    }
    if (bestStrength === 0) continue;
    const match = matcher.matchAt(best, line);
    windows++;
    if (match) matches.push(match);
  }
  return { fit: bestFit(matches, 1 + WANDER * span), matches, windows };
}

function isConvincing(trial: Trial): trial is Winner {
  const { fit, windows } = trial;
  if (fit === null || fit.matches.length < Math.max(LEAST_MATCHES, windows / 8)) return false;
  return fit.weight / fit.matches.length >= CONVINCING_PROMINENCE ** 2;
}

/** What the other lines say of the best one. One over other times is a jump, and one as good a repeat. */
function doubtOf({ fit, matches }: Winner, rivals: readonly Fit[]): 'jumps' | 'repeats' | null {
  const isBeyond = ({ from }: Match): boolean =>
    from < fit.matches[0].from || from > fit.matches[fit.matches.length - 1].from;
  const isApart = ({ from, to }: Match): boolean => Math.abs(to - along(fit, from)) > LEAST_JUMP_FRAMES;
  const near = bestFit(
    matches.filter((match) => isBeyond(match) && isApart(match)),
    2,
  );
  if (
    (near?.matches.length ?? 0) >= LEAST_MATCHES ||
    rivals.some((rival) => rival.matches.filter(isBeyond).length > 0.75 * rival.matches.length)
  )
    return 'jumps';
  return rivals.some((rival) => rival.weight > 0.9 * fit.weight && rival.matches.every(isApart))
    ? 'repeats'
    : null;
}

/** Where `other` lies in `reference`, or null if they do not hold the same sound. Memory does not grow with length. */
export async function alignSounds(
  reference: SeekableAudio,
  other: SeekableAudio,
  scope: MemoryScope,
  pause: Pause,
): Promise<Alignment | null> {
  const isOtherShort = other.inputFrames <= reference.inputFrames;
  const [short, long] = isOtherShort ? [other, reference] : [reference, other];
  const search = scope.run(() => new OutlineSearch(short, long));
  for (let block = 0; block < search.blockCount; block++) {
    await pause((0.8 * block) / search.blockCount);
    search.searchBlock(block);
  }
  const matcher = scope.run(
    () => new WaveMatcher(short, long, short.inputFrames < 4 * ALIGNING_RATE_HZ ? 2048 : 8192),
  );
  const tryOn = (line: Line): Trial => tryLine(matcher, line, short.inputFrames, long.inputFrames);
  const winners: Winner[] = [];
  let places = search.matches;
  for (let candidate = 0; candidate < CANDIDATES; candidate++) {
    await pause(0.8 + (0.2 * candidate) / CANDIDATES);
    const rough = bestFit(places, 2 * OUTLINE_HOP_FRAMES);
    if (rough === null) break;
    places = places.filter((place) => !rough.matches.includes(place));
    // Each trial follows the last one's line, and so sees sharper peaks.
    let trial = tryOn(rough);
    for (let round = 0; round < 2 && trial.fit; round++) trial = tryOn(trial.fit);
    if (isConvincing(trial)) winners.push(trial);
  }
  if (winners.length === 0) return null;
  const [best, ...rivals] = winners.sort((first, second) => second.fit.weight - first.fit.weight);
  const { fit } = best;
  const secondsOf = ({ from, to }: Match): number => (isOtherShort ? from : to) / ALIGNING_RATE_HZ;
  return {
    offsetSeconds: (isOtherShort ? fit.offset : -fit.offset / fit.slope) / ALIGNING_RATE_HZ,
    // To a part in a thousand million, which is a sixth of a frame in an hour.
    speed: Number((isOtherShort ? 1 / fit.slope : fit.slope).toFixed(9)),
    matchedSeconds: [secondsOf(fit.matches[0]), secondsOf(fit.matches[fit.matches.length - 1])],
    doubt: doubtOf(
      best,
      rivals.map((rival) => rival.fit),
    ),
  };
}
