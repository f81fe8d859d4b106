// The edits that could click. Whether they do is for the sound to show.
import { areInStep, clipEnd, repeats, sourceFrameAt } from '../clips.ts';
import { fadeAt, withCrossfades } from '../fades.ts';
import { levelToGain } from '../params.ts';
import type { Clip, SourceLookup } from '../types.ts';

/** Any fade of this length or more has done its work. */
const SHORTEST_FADE_SECONDS = 0.0005;
/** Every turn of a loop has the same seam. */
const MOST_SEAMS = 32;
/** The halves of a split fade are one frame apart on their curve. */
const SAME_GAIN = 1e-6;

const gainAt = (clip: Clip, frame: number): number => levelToGain(clip.gainDb) * fadeAt(clip, frame);

const runsOn = (earlier: Clip, later: Clip): boolean =>
  areInStep(earlier, later) && Math.abs(gainAt(earlier, earlier.length) - gainAt(later, 0)) < SAME_GAIN;

function seamsOf(clip: Clip): number[] {
  if (!clip.loop || !repeats(clip)) return [];
  const { start, end } = clip.loop;
  const first = clip.start + end - sourceFrameAt(clip, 0);
  return Array.from({ length: MOST_SEAMS }, (_, turn) => first + turn * (end - start)).filter(
    (frame) => frame < clipEnd(clip),
  );
}

/**
 * The frames, in order, at which a track's audio starts, stops or jumps with no fade. A file's own start or end is no
 * edit, unless another clip is joined to it.
 */
export function hardEdgesOf(clips: readonly Clip[], lookup: SourceLookup, sampleRate: number): number[] {
  const heard = withCrossfades(clips).filter((clip) => !clip.mute && clip.length > 0 && lookup(clip));
  const shortest = SHORTEST_FADE_SECONDS * sampleRate;
  const meetings = new Map<number, { ending: Clip[]; starting: Clip[] }>();
  const meetingAt = (frame: number): { ending: Clip[]; starting: Clip[] } => {
    const meeting = meetings.get(frame) ?? { ending: [], starting: [] };
    meetings.set(frame, meeting);
    return meeting;
  };
  for (const clip of heard) {
    if (clip.fadeIn < shortest || clip.fadeInBefore > 0) meetingAt(clip.start).starting.push(clip);
    if (clip.fadeOut < shortest || clip.fadeOutAfter > 0) meetingAt(clipEnd(clip)).ending.push(clip);
  }
  const edges = [...meetings].flatMap(([frame, { ending, starting }]) => {
    const stopped = ending.filter((clip) => !starting.some((next) => runsOn(clip, next)));
    const started = starting.filter((clip) => !ending.some((last) => runsOn(last, clip)));
    const isCut =
      (stopped.length > 0 && started.length > 0) ||
      started.some((clip) => sourceFrameAt(clip, 0) > 0) ||
      stopped.some((clip) => sourceFrameAt(clip, clip.length - 1) + 1 < (lookup(clip)?.frames ?? 0));
    return isCut ? frame : [];
  });
  return [...new Set([...edges, ...heard.flatMap(seamsOf)])].sort((one, other) => one - other);
}
