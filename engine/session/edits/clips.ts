import { clamp } from '../../dsp/units.ts';
import { WavedeskError } from '../../errors.ts';
import { areInStep, clipEnd, cropClip, sourceFrameAt } from '../clips.ts';
import { merged } from '../defaults.ts';
import { clipIdSequence, inOrderOfStart, makeClip } from '../parts.ts';
import { findClips, trackById, type PlacedClip } from '../queries.ts';
import type { Clip, Session } from '../types.ts';
import type { Handlers } from './handler.ts';

/** Like `findClips`, but an unknown id is refused. */
export function requireClips(session: Session, ids: readonly string[]): PlacedClip[] {
  const placed = findClips(session, ids);
  const found = new Set(placed.map(({ clip }) => clip.id));
  const unknown = ids.find((id) => !found.has(id));
  if (unknown !== undefined) throw new WavedeskError(`There is no clip "${unknown}".`);
  return placed;
}

/** Replaces each named clip with what `change` makes of it: one clip, several, or none. */
export function changeClips(
  draft: Session,
  base: Session,
  ids: readonly string[],
  change: (clip: Clip) => Clip | Clip[],
): void {
  const wanted = new Set(ids);
  for (const trackIndex of new Set(requireClips(base, ids).map((placed) => placed.trackIndex))) {
    const clips = base.tracks[trackIndex].clips.flatMap((clip) =>
      wanted.has(clip.id) ? change(clip) : clip,
    );
    draft.tracks[trackIndex].clips = inOrderOfStart(clips);
  }
}

function withFadesInside(clip: Clip): Clip {
  if (clip.length === 0) return clip;
  return {
    ...clip,
    fadeIn: Math.min(clip.fadeIn, clip.length),
    fadeOut: Math.min(clip.fadeOut, clip.length),
  };
}

function trim(clip: Clip, edge: 'start' | 'end', byFrames: number): Clip {
  if (clip.length === 0) return clip;
  if (edge === 'end') return { ...clip, length: Math.max(1, clip.length + byFrames) };
  const frames = clamp(byFrames, -Math.min(clip.start, clip.offset), clip.length - 1);
  return {
    ...clip,
    start: clip.start + frames,
    offset: sourceFrameAt(clip, frames),
    length: clip.length - frames,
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
    loop: loop && { start: scale(loop.start), end: Math.max(scale(loop.start) + 1, scale(loop.end)) },
  };
}

function reverse(clip: Clip, sourceFrames: number): Clip {
  const { loop } = clip;
  const mirroredLoop =
    loop && loop.start < sourceFrames
      ? { start: Math.max(0, sourceFrames - loop.end), end: sourceFrames - loop.start }
      : null;
  const lastFrame = sourceFrameAt(clip, Math.max(0, clip.length - 1));
  return {
    ...clip,
    reverse: !clip.reverse,
    offset: Math.max(0, sourceFrames - 1 - lastFrame),
    loop: mirroredLoop,
  };
}

function heal(clips: readonly Clip[]): Clip[] {
  const healed: Clip[] = [];
  for (const clip of clips) {
    const last = healed.at(-1);
    if (
      last &&
      areInStep(last, clip) &&
      last.gainDb === clip.gainDb &&
      last.mute === clip.mute &&
      clipEnd(clip) >= clipEnd(last)
    ) {
      healed[healed.length - 1] = {
        ...last,
        length: clipEnd(clip) - last.start,
        fadeOut: clip.fadeOut,
        fadeOutShape: clip.fadeOutShape,
      };
    } else {
      healed.push(clip);
    }
  }
  return healed;
}

export const clipEdits: Handlers<
  | 'addClips'
  | 'trimClips'
  | 'slipClips'
  | 'splitClips'
  | 'joinClips'
  | 'setClips'
  | 'retimeClips'
  | 'reverseClip'
> = {
  addClips(draft, edit, base) {
    const nextId = clipIdSequence(base.tracks);
    const added = edit.clips.map((clip) => makeClip({ crossfade: true, ...clip }, nextId()));
    trackById(draft, edit.track).clips = inOrderOfStart([...trackById(base, edit.track).clips, ...added]);
  },

  trimClips(draft, { clips, edge, byFrames }, base) {
    changeClips(draft, base, clips, (clip) =>
      withFadesInside({ ...trim(clip, edge, byFrames), crossfade: true }),
    );
  },

  slipClips(draft, { clips, byFrames }, base) {
    changeClips(draft, base, clips, (clip) => ({ ...clip, offset: Math.max(0, clip.offset - byFrames) }));
  },

  splitClips(draft, { clips, at }, base) {
    const nextId = clipIdSequence(base.tracks);
    changeClips(draft, base, clips, (clip) => {
      const before = cropClip(clip, { start: 0, end: at });
      const after = cropClip(clip, { start: at, end: Infinity });
      return before && after ? [before, { ...after, id: nextId() }] : clip;
    });
  },

  joinClips(draft, { clips }, base) {
    const placed = requireClips(base, clips);
    const healed = [...new Set(placed.map(({ track }) => track))].flatMap((track) =>
      heal(placed.filter((other) => other.track === track).map(({ clip }) => clip)),
    );
    if (healed.length === placed.length) {
      throw new WavedeskError('These clips do not continue one another. Consolidate them to make one clip.');
    }
    const healedById = new Map(healed.map((clip) => [clip.id, clip]));
    changeClips(draft, base, clips, ({ id }) => healedById.get(id) ?? []);
  },

  setClips(draft, { clips, changes }, base) {
    changeClips(draft, base, clips, (clip) => withFadesInside(merged(clip, changes)));
  },

  retimeClips(draft, edit, base) {
    changeClips(draft, base, edit.clips, (clip) => {
      const { speed = clip.speed, stretch = clip.stretch } = edit;
      return { ...rescaleClip(clip, (stretch / clip.stretch) * (clip.speed / speed)), speed, stretch };
    });
  },

  reverseClip(draft, { clip, sourceFrames }, base) {
    changeClips(draft, base, [clip], (original) => reverse(original, sourceFrames));
  },
};
