// The fades that clips have, and those that they get from overlapping.
import { areInStep, clipEnd } from './clips.ts';
import { areEqual } from './diff.ts';
import type { Clip, FadeShape, Fades } from './types.ts';

/** A fade-in's gain at `position`, from 0 to 1. A fade-out is the same curve backwards. */
export function fadeGain(shape: FadeShape, position: number): number {
  switch (shape) {
    case 'linear':
      return position;
    case 'equal-power':
      return Math.sin((Math.PI / 2) * position);
    case 'fast':
      return 1 - (1 - position) ** 3;
    case 'slow':
      return position ** 3;
    case 's-curve':
      return 0.5 - 0.5 * Math.cos(Math.PI * position);
  }
}

/** The gain of both fades, `elapsed` frames into a clip. */
export function fadeAt(clip: Fades & { readonly length: number }, elapsed: number): number {
  const { fadeIn, fadeInBefore, fadeOut, fadeOutAfter } = clip;
  const remaining = clip.length - elapsed;
  const rising =
    elapsed < fadeIn ? fadeGain(clip.fadeInShape, (fadeInBefore + elapsed) / (fadeInBefore + fadeIn)) : 1;
  return remaining < fadeOut
    ? rising * fadeGain(clip.fadeOutShape, (fadeOutAfter + remaining) / (fadeOutAfter + fadeOut))
    : rising;
}

export function fadesOf({
  fadeIn,
  fadeInBefore,
  fadeInShape,
  fadeOut,
  fadeOutAfter,
  fadeOutShape,
}: Fades): Fades {
  return { fadeIn, fadeInBefore, fadeInShape, fadeOut, fadeOutAfter, fadeOutShape };
}

/** Visits each pair that crossfades, in a list that is in order of start. */
function eachCrossfade(
  clips: readonly Clip[],
  visit: (first: number, second: number, frames: number) => void,
): void {
  for (const [first, earlier] of clips.entries()) {
    for (let second = first + 1; second < clips.length && clips[second].start < clipEnd(earlier); second++) {
      const later = clips[second];
      const overlapsPartly = later.start > earlier.start && clipEnd(later) > clipEnd(earlier);
      if (overlapsPartly && !earlier.mute && !later.mute && (earlier.crossfade || later.crossfade))
        visit(first, second, clipEnd(earlier) - later.start);
    }
  }
}

const crossfaded = new WeakMap<readonly Clip[], readonly Clip[]>();

/** A track's clips with the fades that their overlaps give them. */
export function withCrossfades(clips: readonly Clip[]): readonly Clip[] {
  const known = crossfaded.get(clips);
  if (known) return known;
  const result = [...clips];
  eachCrossfade(clips, (first, second, frames) => {
    // Equal power would swell by 3 dB where both sides hold the same samples.
    const shape = areInStep(clips[first], clips[second]) ? 'linear' : 'equal-power';
    if (frames > result[first].fadeOut)
      result[first] = { ...result[first], fadeOut: frames, fadeOutAfter: 0, fadeOutShape: shape };
    if (frames > result[second].fadeIn)
      result[second] = { ...result[second], fadeIn: frames, fadeInBefore: 0, fadeInShape: shape };
  });
  crossfaded.set(clips, result);
  return result;
}

/**
 * Cuts or joins a track's clips, and leaves what remains sounding as it did. Which clips crossfade depends on their
 * edges, so a crossfade that the new edges would change becomes the clips' own fades, and one that they would add is
 * switched off. `reshape` runs twice, and must not go by the fades. The result is in order of start.
 */
export function keepingFades(clips: readonly Clip[], reshape: (clips: readonly Clip[]) => Clip[]): Clip[] {
  const [plain, wanted] = [clips, withCrossfades(clips)].map((list) =>
    reshape(list).sort((first, second) => first.start - second.start),
  );
  const summing = new Set<number>();
  eachCrossfade(plain, (first, second, frames) => {
    if (frames > Math.min(wanted[first].fadeOut, wanted[second].fadeIn)) summing.add(first).add(second);
  });
  const switched = plain.map((clip, index) => (summing.has(index) ? { ...clip, crossfade: false } : clip));
  return withCrossfades(switched).map((heard, index) =>
    heard === wanted[index] || areEqual(fadesOf(heard), fadesOf(wanted[index]))
      ? switched[index]
      : { ...switched[index], ...fadesOf(wanted[index]) },
  );
}
