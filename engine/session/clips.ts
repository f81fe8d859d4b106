import { sourceKey } from './sources.ts';
import type { Clip, FrameRange } from './types.ts';

export const clipEnd = (clip: Pick<Clip, 'start' | 'length'>): number => clip.start + clip.length;

export function clipName({ name, file }: Pick<Clip, 'name' | 'file'>): string {
  return name || file.replace(/^.*[\\/]/s, '').replace(/(?<=.)\.[^.]*$/s, '');
}

/** The frame of its source that a clip plays `clipFrame` frames after its start. */
export function sourceFrameAt({ offset, loop }: Pick<Clip, 'offset' | 'loop'>, clipFrame: number): number {
  const frame = offset + clipFrame;
  return loop && frame >= loop.end ? loop.start + ((frame - loop.start) % (loop.end - loop.start)) : frame;
}

/** Whether it reaches the end of its loop, and goes round. */
export const repeats = ({ offset, length, loop }: Clip): boolean =>
  loop !== null && offset + length > loop.end;

/** The part of a clip within a range, or null if there is none. It sounds as it did there, even within a fade. */
export function cropClip(clip: Clip, range: FrameRange): Clip | null {
  const start = Math.max(clip.start, range.start);
  const length = Math.min(clipEnd(clip), range.end) - start;
  if (length <= 0) return null;
  const [head, tail] = [start - clip.start, clipEnd(clip) - start - length];
  return {
    ...clip,
    start,
    length,
    offset: head === 0 ? clip.offset : sourceFrameAt(clip, head),
    fadeIn: Math.max(0, clip.fadeIn - head),
    fadeInBefore: clip.fadeIn > head ? clip.fadeInBefore + head : 0,
    fadeOut: Math.max(0, clip.fadeOut - tail),
    fadeOutAfter: clip.fadeOut > tail ? clip.fadeOutAfter + tail : 0,
  };
}

/** Scales all that is measured along the source. A measured clip never shrinks to "unmeasured". */
export function rescaleClip(clip: Clip, factor: number): Clip {
  const scale = (frames: number): number => Math.round(frames * factor);
  const { offset, length, fadeIn, fadeOut, loop } = clip;
  return {
    ...clip,
    offset: scale(offset),
    length: length && Math.max(1, scale(length)),
    fadeIn: scale(fadeIn),
    fadeOut: scale(fadeOut),
    fadeInBefore: scale(clip.fadeInBefore),
    fadeOutAfter: scale(clip.fadeOutAfter),
    loop: loop && { start: scale(loop.start), end: Math.max(scale(loop.start) + 1, scale(loop.end)) },
  };
}

/** True if the two play the same samples wherever both sound, as the halves of a split do. */
export function areInStep(earlier: Clip, later: Clip): boolean {
  const hasSameLoop = earlier.loop?.start === later.loop?.start && earlier.loop?.end === later.loop?.end;
  const lineUp = sourceFrameAt(earlier, later.start - earlier.start) === sourceFrameAt(later, 0);
  return (
    hasSameLoop && lineUp && earlier.channel === later.channel && sourceKey(earlier) === sourceKey(later)
  );
}
