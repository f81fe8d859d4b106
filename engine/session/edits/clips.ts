// Edits that change clips where they lie.
import { clamp } from '../../dsp/units.ts';
import { WavedeskError } from '../../errors.ts';
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import { ownAtPlayed } from '../bends/maps.ts';
import { hasSpeedCurve } from '../bends/names.ts';
import { unpaced } from '../bends/reframe.ts';
import { checkedWarp, mirroredWarp } from '../bends/warp.ts';
import { areInStep, clipEnd, clipName, sourceFrameAt } from '../clips.ts';
import { merged } from '../defaults.ts';
import { keepingFades } from '../fades.ts';
import { joinNoteClips, slipNoteClip, trimNoteClip } from '../notes/clips.ts';
import { endBeatOf } from '../notes/parts.ts';
import { beatMovedBy, inFrames, type AnyClip } from '../notes/placed.ts';
import { clipIdSequence, inOrderOfStart, makeClip } from '../parts.ts';
import { trackById } from '../queries.ts';
import * as part from '../schema.ts';
import { byFrames, frame, id, ids } from '../schema.ts';
import { piecesOutside, withOwnIds } from '../timed/clips.ts';
import { notesOutside } from '../timed/note-clips.ts';
import { FADE_SHAPES, type Clip, type Session } from '../types.ts';
import { fields, listOf, oneOf } from '../validation.ts';
import { changeNoteClipsOf, changeTracksOf, defineClipEdit, refuseNotes } from './clip-lists.ts';
import { areEqual } from '../diff.ts';
import { defineEdit } from './define.ts';
import type { ClipChanges } from './types.ts';
import { count } from './words.ts';

/** A fade is no longer than its clip, unless a cut has left it so. */
function withFadesInside(clip: Clip, before: Clip): Clip {
  if (clip.length === 0) return clip;
  const inside = (fade: 'fadeIn' | 'fadeOut'): number =>
    Math.min(clip[fade], Math.max(clip.length, before[fade] > before.length ? before[fade] : 0));
  return { ...clip, fadeIn: inside('fadeIn'), fadeOut: inside('fadeOut') };
}

/** A fade moves with its edge. One that was cut through stays in place, and the edge uncovers more or less of it. */
function trimmedFade(inside: number, outside: number, inwards: number): [inside: number, outside: number] {
  if (outside === 0) return [inside, 0];
  const frames = Math.max(inwards, -outside);
  return inside > frames ? [inside - frames, outside + frames] : [0, 0];
}

function trim(clip: Clip, edge: 'start' | 'end', byFrames: number): Clip {
  if (clip.length === 0) return clip;
  if (edge === 'end') {
    const length = Math.max(1, clip.length + byFrames);
    const [fadeOut, fadeOutAfter] = trimmedFade(clip.fadeOut, clip.fadeOutAfter, clip.length - length);
    return { ...clip, length, fadeOut, fadeOutAfter };
  }
  const frames = clamp(byFrames, -Math.min(clip.start, clip.offset), clip.length - 1);
  const [fadeIn, fadeInBefore] = trimmedFade(clip.fadeIn, clip.fadeInBefore, frames);
  const offset = sourceFrameAt(clip, frames);
  return { ...clip, start: clip.start + frames, offset, length: clip.length - frames, fadeIn, fadeInBefore };
}

/** A fade that is given a length is a whole one, unless it is also said how much of it lies outside. */
function changed(clip: Clip, changes: ClipChanges): Clip {
  if (changes.fadeInBefore !== undefined || changes.fadeOutAfter !== undefined) return merged(clip, changes);
  const cleared = {
    ...clip,
    ...(changes.fadeIn !== undefined && { fadeIn: 0, fadeInBefore: 0 }),
    ...(changes.fadeOut !== undefined && { fadeOut: 0, fadeOutAfter: 0 }),
  };
  return withFadesInside(merged(cleared, changes), cleared);
}

function reverse(given: Clip, playedFrames: number): Clip {
  if (hasSpeedCurve(given))
    throw new WavedeskError(
      `"${clipName(given)}" has a speed curve. Remove that, or consolidate the clip, to reverse it.`,
    );
  const [clip, sourceFrames] = [unpaced(given), Math.round(ownAtPlayed(given, playedFrames))];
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
    warp: checkedWarp(clip, mirroredWarp(clip, sourceFrames)),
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
      areEqual(last.effects, clip.effects) &&
      last.bpm === clip.bpm &&
      clipEnd(clip) >= clipEnd(last)
    ) {
      healed[healed.length - 1] = {
        ...last,
        length: clipEnd(clip) - last.start,
        fadeOut: clip.fadeOut,
        fadeOutAfter: clip.fadeOutAfter,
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

/** `placesIn` gives the frames of the timeline, in order, at which to cut a clip. */
function split(
  draft: Session,
  base: Session,
  ids: readonly string[],
  placesIn: (clip: AnyClip) => number[],
): void {
  const nextId = clipIdSequence(base.tracks);
  const piecesOf = (clip: Clip): Clip[] =>
    piecesOutside(
      clip,
      placesIn(clip).map((at) => ({ start: at, end: at })),
    );
  changeTracksOf(draft, base, ids, (clips, isNamed) =>
    withOwnIds(
      keepingFades(clips, (all) => all.flatMap((clip) => (isNamed(clip) ? piecesOf(clip) : clip))),
      nextId,
    ),
  );
  changeNoteClipsOf(draft, base, ids, (clips, isNamed) =>
    clips.flatMap((clip) => {
      if (!isNamed(clip)) return clip;
      const placed = inFrames(base, clip);
      const beats = placesIn(placed)
        .filter((at) => at > placed.start && at < clipEnd(placed))
        .map((at) => tempoMapOf(base).beatNear(at));
      return notesOutside(
        [clip],
        beats.map((beat) => ({ start: beat, end: beat })),
        nextId,
      );
    }),
  );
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
    change: (clip, edit) =>
      withFadesInside({ ...trim(clip, edit.edge, edit.byFrames), crossfade: true }, clip),
    changeNotes: (clip, { edge, byFrames }, timing) =>
      trimNoteClip(clip, edge, beatMovedBy(timing, edge === 'start' ? clip.beat : endBeatOf(clip), byFrames)),
    example: (draw) => ({
      clips: draw.anyClips(),
      edge: draw.pick(['start', 'end'] as const),
      byFrames: draw.shift(),
    }),
  }),

  /** Positive moves the audio later under clips that stay put. */
  slipClips: defineClipEdit({
    fields: fields({ clips: ids, byFrames }),
    label: ({ clips }) => `Slip ${count(clips, 'clip')}`,
    change: (clip, edit) => ({ ...clip, offset: Math.max(0, clip.offset - edit.byFrames) }),
    changeNotes: (clip, { byFrames }, timing) =>
      slipNoteClip(clip, beatMovedBy(timing, clip.beat, byFrames) - clip.beat),
    example: (draw) => ({ clips: draw.anyClips(), byFrames: draw.shift() }),
  }),

  splitClips: defineEdit({
    fields: fields({ clips: ids, at: frame }),
    label: ({ clips }) => `Split ${count(clips, 'clip')}`,
    apply: (draft, { clips, at }, base) => split(draft, base, clips, () => [at]),
    example: (draw) => ({ clips: draw.anyClips(), at: draw.frame() + draw.pick([0, 100, 400]) }),
  }),

  /** Splits each clip at places of its own, which are so many frames `after` its start. */
  sliceClips: defineEdit({
    fields: fields({
      cuts: listOf(
        fields({ clip: id, after: listOf(frame, part.LIMITS.clipsOnTrack) }),
        part.LIMITS.clipsOnTrack,
      ),
    }),
    label: ({ cuts }) => `Split ${count(cuts, 'clip')}`,
    apply(draft, { cuts }, base) {
      const places = new Map(
        cuts.map(({ clip, after }) => [clip, [...after].sort((first, second) => first - second)]),
      );
      split(
        draft,
        base,
        [...places.keys()],
        ({ id, start }) => places.get(id)?.map((frames) => start + frames) ?? [],
      );
    },
    example: (draw) => ({
      cuts: draw.anyClips().map((clip) => ({ clip, after: [draw.upTo(3000), draw.upTo(300)] })),
    }),
  }),

  /** Heals neighbours that continue one source. Other clips of audio join by a bounce, and any of notes can be joined. */
  joinClips: defineEdit({
    fields: fields({ clips: ids }),
    label: ({ clips }) => `Join ${count(clips, 'clip')}`,
    apply(draft, edit, base) {
      let isHealed = false;
      changeTracksOf(draft, base, edit.clips, (clips, isNamed) => {
        const joined = keepingFades(clips, (all) => [
          ...all.filter((clip) => !isNamed(clip)),
          ...heal(all.filter(isNamed)),
        ]);
        isHealed ||= joined.length < clips.length;
        return joined;
      });
      changeNoteClipsOf(draft, base, edit.clips, (clips, isNamed) => {
        const heard = new Set(clips.filter((clip) => isNamed(clip) && !clip.mute));
        isHealed ||= heard.size > 0;
        return heard.size > 0
          ? [...clips.filter((clip) => !heard.has(clip)), joinNoteClips([...heard])]
          : [...clips];
      });
      if (!isHealed)
        throw new WavedeskError(
          'These clips do not continue one another. Consolidate them to make one clip.',
        );
    },
    example(draw) {
      const { clips, noteClips } = draw.track();
      if (noteClips.length > 0) return { clips: draw.some(noteClips) };
      const first = draw.pick(clips);
      return { clips: clips.filter((clip) => areInStep(first, clip)).map((clip) => clip.id) };
    },
  }),

  setClips: defineClipEdit({
    fields: fields({ clips: ids, changes: fields({}, part.clipSettings) }),
    label: ({ clips, changes }) => `${verbOf(changes)} ${count(clips, 'clip')}`,
    change: (clip, { changes }) => changed(clip, changes),
    changeNotes: (clip, { changes: { name, mute, ...others } }) =>
      Object.keys(others).length > 0 ? refuseNotes(clip) : merged(clip, { name, mute }),
    example: (draw) => ({
      clips: draw.clips(),
      changes: draw.pick<ClipChanges>([
        { fadeIn: draw.frame(), fadeInShape: draw.pick(FADE_SHAPES) },
        { fadeOut: draw.frame(), fadeOutShape: draw.pick(FADE_SHAPES) },
        { gainDb: -draw.upTo(12) },
        { loop: draw.range() },
        { mute: draw.maybe() },
        { crossfade: draw.maybe() },
        { channel: draw.pick([0, 1, null]) },
        { name: 'Named' },
      ]),
    }),
  }),

  reverseClip: defineClipEdit({
    fields: fields({ clip: id, sourceFrames: frame }),
    label: () => 'Reverse clip',
    change: (clip, { sourceFrames }) => reverse(clip, sourceFrames),
    example: (draw) => ({ clip: draw.clips()[0], sourceFrames: draw.frame() }),
  }),
};
