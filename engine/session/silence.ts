// Finds the pauses in tracks, from their waveforms.
import { dbToGain } from '../dsp/units.ts';
import { clipEnd, sourceFrameAt } from './clips.ts';
import { betweenGaps, unionOf } from './timed/kind.ts';
import type { Clip, FrameRange } from './types.ts';

export const FRAMES_PER_LEVEL = 256;

/** The highest sample in each FRAMES_PER_LEVEL of a clip's source, from the one numbered `first` on. */
export interface Levels {
  readonly first: number;
  readonly peaks: Float32Array;
}

export interface PauseRules {
  /** Counting the clip's gain. */
  readonly thresholdDb: number;
  /** A shorter pause is left alone. */
  readonly shortestFrames: number;
  /** How much of a pause stays after a sound, and how much before the next. */
  readonly afterFrames: number;
  readonly beforeFrames: number;
}

/** The levels that a clip plays, by number. */
export function levelsPlayedBy(clip: Clip): FrameRange {
  const loops = clip.loop !== null && clip.offset + clip.length > clip.loop.end;
  const [start, end] =
    loops && clip.loop
      ? [Math.min(clip.offset, clip.loop.start), clip.loop.end]
      : [clip.offset, clip.offset + clip.length];
  return { start: Math.floor(start / FRAMES_PER_LEVEL), end: Math.ceil(end / FRAMES_PER_LEVEL) };
}

/** Where a clip passes the threshold. */
function soundsOf(clip: Clip, { first, peaks }: Levels, thresholdDb: number): FrameRange[] {
  const threshold = dbToGain(thresholdDb - clip.gainDb);
  const sounds: FrameRange[] = [];
  for (let done = 0, frames; done < clip.length; done += frames) {
    const from = sourceFrameAt(clip, done);
    frames = Math.min(
      FRAMES_PER_LEVEL - (from % FRAMES_PER_LEVEL),
      clip.length - done,
      (clip.loop?.end ?? Infinity) - from,
    );
    if (!(peaks[Math.floor(from / FRAMES_PER_LEVEL) - first] > threshold)) continue;
    const [start, last] = [clip.start + done, sounds.at(-1)];
    if (last?.end === start) last.end += frames;
    else sounds.push({ start, end: start + frames });
  }
  return sounds;
}

/**
 * What to take out of the pauses that all of some clips share, within `searched`, whose ranges are in order and
 * apart. Where a pause runs to the edge of one of those, no sound is near and none of it stays.
 */
export function pausesIn(
  clips: readonly Clip[],
  levelsOf: (clip: Clip) => Levels,
  searched: readonly FrameRange[],
  { thresholdDb, shortestFrames, afterFrames, beforeFrames }: PauseRules,
): FrameRange[] {
  const sounds = unionOf(
    clips.filter(({ mute }) => !mute).flatMap((clip) => soundsOf(clip, levelsOf(clip), thresholdDb)),
  );
  const [starts, ends] = [new Set(sounds.map(({ start }) => start)), new Set(sounds.map(({ end }) => end))];
  const unsearched = betweenGaps(searched).filter(({ start, end }) => end > start);
  return betweenGaps(unionOf([...sounds, ...unsearched]))
    .filter(({ start, end }) => end - start >= shortestFrames)
    .map(({ start, end }) => ({
      start: ends.has(start) ? start + afterFrames : start,
      end: starts.has(end) ? end - beforeFrames : end,
    }))
    .filter(({ start, end }) => end > start);
}

export const spanOf = (clip: Clip): FrameRange => ({ start: clip.start, end: clipEnd(clip) });
