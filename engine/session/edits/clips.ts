// Edits that change clips where they lie.
import { clamp } from '../../dsp/units.ts';
import { WavedeskError } from '../../errors.ts';
import { areInStep, clipEnd, cropClip, sourceFrameAt } from '../clips.ts';
import { merged } from '../defaults.ts';
import { clipIdSequence, inOrderOfStart, makeClip } from '../parts.ts';
import { trackById } from '../queries.ts';
import * as part from '../schema.ts';
import { byFrames, frame, id, ids } from '../schema.ts';
import { FADE_SHAPES, type Clip } from '../types.ts';
import { fields, oneOf } from '../validation.ts';
import { changeTracksOf, defineClipEdit } from './clip-lists.ts';
import { defineEdit } from './define.ts';
import type { ClipChanges } from './types.ts';
import { count } from './words.ts';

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

function verbOf(changes: ClipChanges): string {
  const fields = Object.keys(changes);
  if (fields.every((field) => field.startsWith('fade'))) return 'Fade';
  if (fields.length > 1) return 'Change';
  if (changes.mute !== undefined) return changes.mute ? 'Mute' : 'Unmute';
  if (changes.loop !== undefined) return changes.loop ? 'Loop' : 'Stop looping';
  return { name: 'Rename', gainDb: 'Change gain of' }[fields[0]] ?? 'Change';
}

export const clipEdits = {
  addClips: defineEdit({
    fields: fields({ track: id, clips: part.clips }),
    label: ({ clips }) => `Add ${count(clips, 'clip')}`,
    apply(draft, edit, base) {
      const nextId = clipIdSequence(base.tracks);
      const added = edit.clips.map((clip) => makeClip({ crossfade: true, ...clip }, nextId()));
      trackById(draft, edit.track).clips = inOrderOfStart([...trackById(base, edit.track).clips, ...added]);
    },
    example: (draw) => ({ track: draw.track().id, clips: [draw.newClip()] }),
  }),

  /** The sender keeps an end within its source; past it a clip is silent. */
  trimClips: defineClipEdit({
    fields: fields({ clips: ids, edge: oneOf(['start', 'end']), byFrames }),
    label: ({ clips }) => `Trim ${count(clips, 'clip')}`,
    change: (clip, edit) => withFadesInside({ ...trim(clip, edit.edge, edit.byFrames), crossfade: true }),
    example: (draw) => ({
      clips: draw.clips(),
      edge: draw.pick(['start', 'end'] as const),
      byFrames: draw.shift(),
    }),
  }),

  /** Positive moves the audio later under clips that stay put. */
  slipClips: defineClipEdit({
    fields: fields({ clips: ids, byFrames }),
    label: ({ clips }) => `Slip ${count(clips, 'clip')}`,
    change: (clip, edit) => ({ ...clip, offset: Math.max(0, clip.offset - edit.byFrames) }),
    example: (draw) => ({ clips: draw.clips(), byFrames: draw.shift() }),
  }),

  splitClips: defineEdit({
    fields: fields({ clips: ids, at: frame }),
    label: ({ clips }) => `Split ${count(clips, 'clip')}`,
    apply(draft, { clips: named, at }, base) {
      const nextId = clipIdSequence(base.tracks);
      changeTracksOf(draft, base, named, (clips, isNamed) =>
        clips.flatMap((clip) => {
          const before = isNamed(clip) && cropClip(clip, { start: 0, end: at });
          const after = before && cropClip(clip, { start: at, end: Infinity });
          return before && after ? [before, { ...after, id: nextId() }] : clip;
        }),
      );
    },
    example: (draw) => ({ clips: draw.clips(), at: draw.frame() }),
  }),

  /** Heals neighbours that continue one source. Other clips join by a bounce. */
  joinClips: defineEdit({
    fields: fields({ clips: ids }),
    label: ({ clips }) => `Join ${count(clips, 'clip')}`,
    apply(draft, edit, base) {
      let isHealed = false;
      changeTracksOf(draft, base, edit.clips, (clips, isNamed) => {
        const joined = [...clips.filter((clip) => !isNamed(clip)), ...heal(clips.filter(isNamed))];
        isHealed ||= joined.length < clips.length;
        return joined;
      });
      if (!isHealed)
        throw new WavedeskError(
          'These clips do not continue one another. Consolidate them to make one clip.',
        );
    },
    example(draw) {
      const { clips } = draw.track();
      const first = draw.pick(clips);
      return { clips: clips.filter((clip) => areInStep(first, clip)).map((clip) => clip.id) };
    },
  }),

  setClips: defineClipEdit({
    fields: fields({ clips: ids, changes: fields({}, part.clipSettings) }),
    label: ({ clips, changes }) => `${verbOf(changes)} ${count(clips, 'clip')}`,
    change: (clip, { changes }) => withFadesInside(merged(clip, changes)),
    example: (draw) => ({
      clips: draw.clips(),
      changes: draw.pick<ClipChanges>([
        { fadeIn: draw.frame(), fadeInShape: draw.pick(FADE_SHAPES) },
        { fadeOut: draw.frame(), fadeOutShape: draw.pick(FADE_SHAPES) },
        { gainDb: -draw.upTo(12) },
        { loop: draw.range() },
        { mute: draw.maybe() },
        { crossfade: draw.maybe() },
        { name: 'Named' },
      ]),
    }),
  }),

  /** Each clip keeps its start and its stretch of the file, so its length changes. */
  retimeClips: defineClipEdit({
    fields: fields({ clips: ids }, part.clipTiming),
    label: ({ clips, speed }) =>
      `${speed === undefined ? 'Stretch' : 'Change speed of'} ${count(clips, 'clip')}`,
    change: (clip, { speed = clip.speed, stretch = clip.stretch }) => ({
      ...rescaleClip(clip, (stretch / clip.stretch) * (clip.speed / speed)),
      speed,
      stretch,
      crossfade: true,
    }),
    example: (draw) => ({ clips: draw.clips(), speed: draw.pick([0.5, 1, 3]), stretch: draw.pick([1, 1.7]) }),
  }),

  reverseClip: defineClipEdit({
    fields: fields({ clip: id, sourceFrames: frame }),
    label: () => 'Reverse clip',
    change: (clip, { sourceFrames }) => reverse(clip, sourceFrames),
    example: (draw) => ({ clip: draw.clips()[0], sourceFrames: draw.frame() }),
  }),
};
