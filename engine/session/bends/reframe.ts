// Keeping a clip on the same sound when its source's time changes.
import type { Clip } from '../types.ts';
import { ownAtPlayed } from './maps.ts';
import { NO_BENDS, type Bends } from './types.ts';

/** Moves all that is measured along the source. `frameFor` gives the new frame for each of the source's. */
export function reframed(clip: Clip, frameFor: (frame: number) => number): Clip {
  const { offset, length, fadeIn, fadeOut, loop } = clip;
  const at = (frame: number): number => Math.round(frameFor(frame));
  const [start, end] = [at(offset), at(offset + length)];
  return {
    ...clip,
    offset: Math.max(0, start),
    length: length && Math.max(1, end - start),
    fadeIn: at(offset + fadeIn) - start,
    fadeOut: end - at(offset + length - fadeOut),
    fadeInBefore: start - at(offset - clip.fadeInBefore),
    fadeOutAfter: at(offset + length + clip.fadeOutAfter) - end,
    loop: loop && {
      start: Math.max(0, at(loop.start)),
      end: Math.max(1, at(loop.start) + 1, at(loop.end)),
    },
  };
}

/** The clip at its own tempo. After the edit it is laid on the tempo map again. */
export function unpaced(clip: Clip): Clip {
  if (clip.pace.length === 0) return clip;
  return { ...reframed(clip, (frame) => ownAtPlayed(clip, frame)), pace: NO_BENDS.pace };
}

/** For a file that has become `factor` times as many frames long. */
export function rescaledBends({ kit, speedCurve, warp, pace }: Bends, factor: number): Bends {
  const scaled = <Item>(list: Item[], scale: (item: Item) => Item): Item[] =>
    factor === 1 || list.length === 0 ? list : list.map(scale);
  return {
    kit: scaled(kit, (member) => ({ ...member, delay: member.delay * factor })),
    speedCurve: scaled(speedCurve, ({ at, speed }) => ({ at: at * factor, speed })),
    warp: scaled(warp, ({ source, at }) => ({ source: source * factor, at: at * factor })),
    pace: scaled(pace, (point) => ({ ...point, from: point.from * factor })),
  };
}
