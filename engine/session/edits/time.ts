// Edits that take time out or put it in. All that has a place in time follows.
import * as z from 'zod/mini';
import { defaultTrack } from '../defaults.ts';
import { parseSession } from '../parse.ts';
import { findFader, trackById } from '../queries.ts';
import { LIMITS, frame, frameRange, id, ids, sampleRate } from '../schema.ts';
import { cutOut } from '../timed/clips.ts';
import { excerptOf, type Excerpt } from '../timed/excerpt.ts';
import { WHOLE_SONG, atSampleRate, changeTimed, closeGap, onTracks, openGap } from '../timed/list.ts';
import { clipIdSequence } from '../parts.ts';
import type { Fader, Session, Track } from '../types.ts';
import { fields, flag, oneOf, wholeIn } from '../validation.ts';
import { defineEdit } from './define.ts';
import { identityFor } from './strips.ts';

const excerpt = fields({
  kind: oneOf(['clips', 'range', 'section']),
  tracks: ids,
  frames: wholeIn(1, LIMITS.frame),
  session: z.custom<Excerpt['session']>((value) => typeof value === 'object', 'a session'),
});

/**
 * The copied track that each track gets, by id. They go back where they came from, or keep their formation from
 * `firstTrack` down. One that has nowhere to go gets a new track.
 */
function placeTracks(
  base: Session,
  copy: Session,
  copiedIds: readonly string[],
  firstTrack: string | undefined,
): { session: Session; sources: Map<string, Track> } {
  const copied = copiedIds.map((track) => trackById(copy, track));
  const byTracks =
    firstTrack === undefined
      ? null
      : base.tracks.indexOf(trackById(base, firstTrack)) - copy.tracks.indexOf(copied[0]);
  const sources = new Map<string, Track>();
  let session = base;
  for (const source of copied) {
    let target =
      byTracks === null
        ? base.tracks.find((track) => track.id === source.id)
        : base.tracks[copy.tracks.indexOf(source) + byTracks];
    if (!target && source.clips.length > 0) {
      const identity = identityFor(session, source.name);
      target = { ...defaultTrack(identity.id, identity.name), color: identity.color };
      session = { ...session, tracks: [...session.tracks, target] };
    }
    if (target) sources.set(target.id, source);
  }
  return { session, sources };
}

export const timeEdits = {
  removeRange: defineEdit({
    fields: fields({ tracks: ids, ...frameRange }, { ripple: flag, withAutomation: flag }),
    label: ({ ripple }) => `${ripple ? 'Ripple delete' : 'Delete'} range`,
    apply(draft, { tracks, start, end, ripple, withAutomation = false }, base) {
      const named = new Set(tracks.map((track) => trackById(base, track)));
      if (end <= start) return;
      if (ripple)
        return void Object.assign(draft, closeGap(base, onTracks(tracks, withAutomation), { start, end }));
      const nextId = clipIdSequence(base.tracks);
      for (const track of named)
        trackById(draft, track.id).clips = cutOut(track.clips, [{ start, end }], nextId);
    },
    example: (draw) => ({
      tracks: draw.some(draw.session.tracks),
      ...draw.range(),
      ripple: draw.maybe(),
      withAutomation: draw.maybe(),
    }),
  }),

  /** Takes a section out of the whole song. */
  removeTime: defineEdit({
    fields: fields(frameRange),
    label: () => 'Ripple delete range',
    apply(draft, { start, end }, base) {
      if (end > start) Object.assign(draft, closeGap(base, WHOLE_SONG, { start, end }));
    },
    example: (draw) => draw.range(),
  }),

  /** With `ripple`, what lies from `at` on moves later first: the whole song for a section that keeps its tracks. */
  paste: defineEdit({
    fields: fields({ excerpt, at: frame }, { firstTrack: id, ripple: flag, withAutomation: flag }),
    label: () => 'Paste',
    apply(draft, { excerpt, at, firstTrack, ripple, withAutomation = false }, base) {
      const original = parseSession(excerpt.session);
      const copy = atSampleRate(original, base.sampleRate);
      const frames = Math.max(1, Math.round(excerpt.frames * (base.sampleRate / original.sampleRate)));
      const landing = { start: at, end: at + frames, replaces: excerpt.kind !== 'clips' };
      const isSection = excerpt.kind === 'section' && firstTrack === undefined;
      const { session, sources } = placeTracks(base, copy, excerpt.tracks, firstTrack);
      const sourceOf = (fader: Fader | null): object | undefined =>
        (fader && sources.get(fader.id)) ??
        (!isSection ? undefined : fader ? findFader({ ...copy, tracks: [] }, fader.id) : copy);
      const roomy = ripple
        ? openGap(session, isSection ? WHOLE_SONG : onTracks(sources.keys(), withAutomation), landing)
        : session;
      const pasted = changeTimed(
        roomy,
        (fader, field) => field in (sourceOf(fader) ?? {}),
        (timed, value, place, field) =>
          timed.paste(value, Reflect.get(sourceOf(place.owner) ?? {}, field), landing, place),
      );
      Object.assign(draft, pasted);
    },
    example(draw) {
      const { session } = draw;
      const tracks = draw.maybe() ? session.tracks.map((track) => track.id) : draw.some(session.tracks);
      const clips = draw.upTo(3) === 0 ? draw.clips() : undefined;
      const withAutomation = draw.maybe();
      return {
        excerpt: excerptOf(session, { ...draw.range(), tracks, clips, withAutomation }),
        at: draw.frame(),
        firstTrack: draw.upTo(3) === 0 ? draw.track().id : undefined,
        ripple: draw.maybe(),
        withAutomation,
      };
    },
  }),

  /** Nothing moves in time. */
  setSampleRate: defineEdit({
    fields: fields({ sampleRate }),
    label: () => 'Change sample rate',
    apply: (draft, edit, base) => void Object.assign(draft, atSampleRate(base, edit.sampleRate)),
    example: (draw) => ({ sampleRate: draw.pick([44_100, 48_000]) }),
  }),
};
