import type { Clip, FadeShape, FrameRange } from './types.ts';

export const clipEnd = (clip: Pick<Clip, 'start' | 'length'>): number => clip.start + clip.length;

export function clipName({ name, file }: Clip): string {
  return name || file.replace(/^.*[\\/]/s, '').replace(/(?<=.)\.[^.]*$/s, '');
}

/** The frame of its source that a clip plays `clipFrame` frames after its start. */
export function sourceFrameAt({ offset, loop }: Pick<Clip, 'offset' | 'loop'>, clipFrame: number): number {
  const frame = offset + clipFrame;
  return loop && frame >= loop.end ? loop.start + ((frame - loop.start) % (loop.end - loop.start)) : frame;
}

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

/** The part of a clip within a range, or null if there is none. Only edges that remain keep their fades. */
export function cropClip(clip: Clip, range: FrameRange): Clip | null {
  const start = Math.max(clip.start, range.start);
  const length = Math.min(clipEnd(clip), range.end) - start;
  if (length <= 0) return null;
  return {
    ...clip,
    start,
    length,
    offset: sourceFrameAt(clip, start - clip.start),
    fadeIn: start === clip.start ? Math.min(clip.fadeIn, length) : 0,
    fadeOut: start + length === clipEnd(clip) ? Math.min(clip.fadeOut, length) : 0,
  };
}

/** True if the two play the same samples wherever both sound, as the halves of a split do. */
export function areInStep(earlier: Clip, later: Clip): boolean {
  const fields = ['file', 'speed', 'stretch', 'reverse', 'channel'] as const;
  const hasSameLoop = earlier.loop?.start === later.loop?.start && earlier.loop?.end === later.loop?.end;
  const lineUp = sourceFrameAt(earlier, later.start - earlier.start) === sourceFrameAt(later, 0);
  return hasSameLoop && lineUp && fields.every((field) => earlier[field] === later[field]);
}

const crossfaded = new WeakMap<readonly Clip[], readonly Clip[]>();

/** A track's clips as they sound and are drawn: with the fades that their overlaps give them. */
export function withCrossfades(clips: readonly Clip[]): readonly Clip[] {
  const known = crossfaded.get(clips);
  if (known) return known;
  const result = [...clips];
  for (const [first, earlier] of clips.entries()) {
    for (let second = first + 1; second < clips.length && clips[second].start < clipEnd(earlier); second++) {
      const later = clips[second];
      const overlapsPartly = later.start > earlier.start && clipEnd(later) > clipEnd(earlier);
      if (!overlapsPartly || earlier.mute || later.mute || !(earlier.crossfade || later.crossfade)) continue;
      const overlap = clipEnd(earlier) - later.start;
      // Equal power would swell by 3 dB where both sides hold the same samples.
      const shape = areInStep(earlier, later) ? 'linear' : 'equal-power';
      if (overlap > result[first].fadeOut)
        result[first] = { ...result[first], fadeOut: overlap, fadeOutShape: shape };
      if (overlap > result[second].fadeIn)
        result[second] = { ...result[second], fadeIn: overlap, fadeInShape: shape };
    }
  }
  crossfaded.set(clips, result);
  return result;
}
