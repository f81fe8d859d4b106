// Edits that take time out or put it in. All that has a place in time follows.
import * as z from 'zod/mini';
import { strung } from '../../tempo/splice.ts';
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import { defaultTrack } from '../defaults.ts';
import { inOrderOfBeat } from '../notes/parts.ts';
import { parseSession } from '../parse.ts';
import { findFader, trackById } from '../queries.ts';
import { LIMITS, frame, frameRange, id, ids, sampleRate } from '../schema.ts';
import { cutOut } from '../timed/clips.ts';
import { excerptOf, type Excerpt } from '../timed/excerpt.ts';
import { unionOf, type Landing } from '../timed/kind.ts';
import {
  WHOLE_SONG,
  atSampleRate,
  atTempo,
  changeTimed,
  closeGaps,
  onTracks,
  openGap,
  recount,
} from '../timed/list.ts';
import { bringsTempo } from '../timed/tempo.ts';
import { notesOutside } from '../timed/note-clips.ts';
import { clipIdSequence } from '../parts.ts';
import type { Fader, FrameRange, Session, Track } from '../types.ts';
import { fields, flag, listOf, oneOf, wholeIn } from '../validation.ts';
import { defineEdit } from './define.ts';
import { requireInstrument } from './note-tracks.ts';
import { identityFor } from './strips.ts';
import { count } from './words.ts';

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
    if (!target && source.clips.length + source.noteClips.length > 0) {
      const identity = identityFor(session, source.name);
      target = {
        ...defaultTrack(identity.id, identity.name),
        color: identity.color,
        instrument: source.instrument,
      };
      session = { ...session, tracks: [...session.tracks, target] };
    }
    if (target && source.noteClips.length > 0) requireInstrument(target);
    if (target) sources.set(target.id, source);
  }
  return { session, sources };
}

/** A copy at the session's rate, and where it lands. Unless it brings its own tempo, it takes the one that it finds. */
function fitted(
  base: Session,
  original: Session,
  excerpt: Excerpt,
  start: number,
  isSection: boolean,
): { copy: Session; landing: Landing } {
  const copy = atSampleRate(original, base.sampleRate);
  const frames = Math.max(1, Math.round(excerpt.frames * (base.sampleRate / original.sampleRate)));
  const beats = tempoMapOf(copy).beatNear(frames);
  const landing = {
    start,
    end: start + frames,
    beats,
    replaces: excerpt.kind !== 'clips',
    bringsTempo: true,
  };
  if (isSection && bringsTempo(copy.tempo, base.tempo)) return { copy, landing };

  const map = tempoMapOf(base);
  const beat = map.beatNear(start);
  const keepsBeats = excerpt.tracks.every((track) => trackById(copy, track).timebase === 'beats');
  const end = keepsBeats ? Math.max(start + 1, Math.round(map.frameAt(beat + beats))) : landing.end;
  return {
    copy: atTempo(copy, strung([{ tempo: base.tempo, start: beat, end: Infinity }])),
    landing: { ...landing, end, beats: keepsBeats ? beats : map.beatNear(end) - beat, bringsTempo: false },
  };
}

const cutOptions = { ripple: flag, withAutomation: flag };

/** Without `tracks`, from the whole song. */
function removeRanges(
  base: Session,
  ranges: readonly FrameRange[],
  {
    tracks,
    ripple,
    withAutomation = false,
  }: { tracks?: string[]; ripple?: boolean; withAutomation?: boolean },
): Session {
  const named = new Set(tracks?.map((track) => trackById(base, track)) ?? base.tracks);
  const gaps = unionOf(ranges.filter(({ start, end }) => end > start));
  if (gaps.length === 0) return base;
  if (ripple) return closeGaps(base, tracks ? onTracks(tracks, withAutomation) : WHOLE_SONG, gaps);
  const nextId = clipIdSequence(base.tracks);
  const map = tempoMapOf(base);
  const beatGaps = gaps.map(({ start, end }) => ({ start: map.beatNear(start), end: map.beatNear(end) }));
  const cut = (track: Track): Track =>
    named.has(track)
      ? {
          ...track,
          clips: cutOut(track.clips, gaps, nextId),
          noteClips: inOrderOfBeat(notesOutside(track.noteClips, beatGaps, nextId)),
        }
      : track;
  return { ...base, tracks: base.tracks.map(cut) };
}

export const timeEdits = {
  removeRange: defineEdit({
    fields: fields({ tracks: ids, ...frameRange }, cutOptions),
    label: ({ ripple }) => `${ripple ? 'Ripple delete' : 'Delete'} range`,
    apply: (draft, edit, base) => void Object.assign(draft, removeRanges(base, [edit], edit)),
    example: (draw) => ({
      tracks: draw.some(draw.session.tracks),
      ...draw.range(),
      ripple: draw.maybe(),
      withAutomation: draw.maybe(),
    }),
  }),

  /** Without `tracks` it acts on the whole song, and a ripple carries along all that has a place in time. */
  removeRanges: defineEdit({
    fields: fields(
      { ranges: listOf(fields(frameRange), LIMITS.clipsOnTrack) },
      { tracks: ids, ...cutOptions },
    ),
    label: ({ ranges, ripple }) => `${ripple ? 'Ripple delete' : 'Delete'} ${count(ranges, 'range')}`,
    apply: (draft, edit, base) => void Object.assign(draft, removeRanges(base, edit.ranges, edit)),
    example: (draw) => ({
      ranges: [draw.range(), draw.range()].map(({ start, end }) => ({ start, end: (start + end) / 2 })),
      tracks: draw.maybe() ? draw.some(draw.session.tracks) : undefined,
      ripple: draw.maybe(),
    }),
  }),

  /** With `ripple`, what lies from `at` on moves later first: the whole song for a section that keeps its tracks. */
  paste: defineEdit({
    fields: fields({ excerpt, at: frame }, { firstTrack: id, ripple: flag, withAutomation: flag }),
    label: () => 'Paste',
    apply(draft, { excerpt, at, firstTrack, ripple, withAutomation = false }, base) {
      const original = parseSession(excerpt.session);
      const isSection = excerpt.kind === 'section' && firstTrack === undefined;
      const { copy, landing } = fitted(base, original, excerpt, at, isSection);
      const { session, sources } = placeTracks(base, copy, excerpt.tracks, firstTrack);
      const sourceOf = (fader: Fader | null): object | undefined =>
        (fader && sources.get(fader.id)) ??
        (!isSection ? undefined : fader ? findFader({ ...copy, tracks: [] }, fader.id) : copy);
      const roomy = ripple
        ? openGap(session, isSection ? WHOLE_SONG : onTracks(sources.keys(), withAutomation), landing)
        : landing.bringsTempo
          ? recount(session, landing)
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
      const clips = draw.upTo(3) === 0 ? draw.anyClips() : undefined;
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
