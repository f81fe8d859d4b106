import { tempoMapOf } from '../../tempo/tempo-map.ts';
import { areInStep, clipEnd, cropClip } from '../clips.ts';
import { cropNoteClip } from '../notes/clips.ts';
import { clipIdSequence, inOrderOfStart, makeClip } from '../parts.ts';
import { byId, trackById } from '../queries.ts';
import { clips as newClips, frameRange, id } from '../schema.ts';
import { piecesOutside, withOwnIds } from '../timed/clips.ts';
import type { Clip, FrameRange, Track } from '../types.ts';
import { fields, flag } from '../validation.ts';
import { defineEdit } from './define.ts';
import { coveredBy } from './note-takes.ts';
import { nameOf } from './words.ts';

const CROSSFADE_SECONDS = 0.01;

const overlaps = (first: Clip, second: Clip): boolean =>
  first.start < clipEnd(second) && second.start < clipEnd(first);

/** True if `take` holds all of `clip`, so that covering the clip loses nothing. */
const holds = (take: Clip, clip: Clip): boolean =>
  take.start <= clip.start && clipEnd(take) >= clipEnd(clip) && areInStep(take, clip);

/** A clip that runs on to `range`'s edges, as far as a take that holds it has audio. */
function extended(clip: Clip, range: FrameRange, takes: readonly Clip[]): Clip {
  const take = takes.find((other) => holds(other, clip));
  const longer =
    take &&
    cropClip(take, { start: Math.min(clip.start, range.start), end: Math.max(clipEnd(clip), range.end) });
  return longer ? { ...clip, start: longer.start, offset: longer.offset, length: longer.length } : clip;
}

/**
 * Lays a piece over a track's clips. Those that run on under its edges keep a little, to crossfade with it. Where that
 * little is all that is left of a clip, it goes, and the neighbour that it crossfaded with runs on in its place.
 */
function cover(
  { clips, takes }: Pick<Track, 'clips' | 'takes'>,
  piece: Clip,
  sampleRate: number,
  nextId: () => string,
): Clip[] {
  const crossfadeFrames = Math.round(CROSSFADE_SECONDS * sampleRate);
  const overlap = Math.min(crossfadeFrames, Math.floor(piece.length / 3));
  const [start, end] = [piece.start, clipEnd(piece)];
  const hole: FrameRange = { start: start + overlap, end: end - overlap };
  const left = clips
    .flatMap((clip) => piecesOutside(clip, [hole]))
    .filter((clip) => clip.length === 0 || clip.start < start || clipEnd(clip) > end);
  const slivers = left.filter(
    (clip) =>
      overlaps(clip, piece) &&
      clip.start >= start - 2 * crossfadeFrames &&
      clipEnd(clip) <= end + 2 * crossfadeFrames,
  );
  const replaced = new Set<Clip>();
  const showing = left.map((clip) => {
    if (slivers.includes(clip) || clip.mute) return clip;
    const isBefore = clip.start < start;
    const sliver = slivers.find((other) => overlaps(other, clip));
    if (!sliver && (clipEnd(clip) < start || clip.start > end)) return clip;
    const longer = extended(clip, isBefore ? { start, end: hole.start } : { start: hole.end, end }, takes);
    if (sliver && (isBefore ? clipEnd(longer) >= start : longer.start <= end)) replaced.add(sliver);
    return longer;
  });
  const kept = withOwnIds(
    showing.filter((clip) => !replaced.has(clip)),
    nextId,
  );
  return inOrderOfStart([...kept, { ...piece, id: nextId(), crossfade: true }]);
}

export const takeEdits = {
  /**
   * Recorded passes, oldest first, each covering the ones before. What they cover is kept in take lanes.
   * `spare` passes go into lanes alone, and change nothing that is heard.
   */
  addTakes: defineEdit({
    fields: fields({ track: id, takes: newClips }, { spare: flag }),
    label: ({ track }, session) => `Record ${nameOf(session, track)}`,
    apply(draft, edit, base) {
      const nextId = clipIdSequence(base.tracks);
      let { clips, takes } = trackById(base, edit.track);
      for (const pass of edit.takes.map((take) => makeClip(take, ''))) {
        const covered = clips.filter((clip) => overlaps(clip, pass));
        if (covered.length > 0 || edit.spare) {
          const unkept = covered.filter((clip) => !takes.some((take) => holds(take, clip)));
          takes = [...takes, ...[...unkept, pass].map((clip) => ({ ...clip, id: nextId() }))];
        }
        if (!edit.spare) clips = cover({ clips, takes }, pass, base.sampleRate, nextId);
      }
      Object.assign(trackById(draft, edit.track), { clips, takes });
    },
    example: (draw) => ({
      track: draw.track().id,
      takes: [draw.newClip(), draw.newClip()],
      spare: draw.upTo(4) === 0,
    }),
  }),

  compTake: defineEdit({
    fields: fields({ track: id, take: id, ...frameRange }),
    label: ({ track }, session) => `Comp ${nameOf(session, track)}`,
    apply(draft, edit, base) {
      const { clips, takes, ...notes } = trackById(base, edit.track);
      const noteTake = notes.noteTakes.find((take) => take.id === edit.take);
      if (noteTake) {
        const map = tempoMapOf(base);
        const played = cropNoteClip(noteTake, {
          start: map.beatNear(edit.start),
          end: map.beatNear(edit.end),
        });
        const lists = played && coveredBy(notes, played, clipIdSequence(base.tracks));
        return void Object.assign(trackById(draft, edit.track), lists);
      }
      const piece = cropClip(byId(takes, edit.take, 'take'), edit);
      if (piece)
        trackById(draft, edit.track).clips = cover(
          { clips, takes },
          piece,
          base.sampleRate,
          clipIdSequence(base.tracks),
        );
    },
    example(draw) {
      const track = draw.track();
      return { track: track.id, take: draw.pick([...track.takes, ...track.noteTakes]).id, ...draw.range() };
    },
  }),

  removeTake: defineEdit({
    fields: fields({ track: id, take: id }),
    label: () => 'Delete take',
    apply(draft, edit, base) {
      const { takes, noteTakes } = trackById(base, edit.track);
      const take = byId([...takes, ...noteTakes], edit.take, 'take');
      const track = trackById(draft, edit.track);
      if ('file' in take) track.takes = takes.filter((other) => other !== take);
      else track.noteTakes = noteTakes.filter((other) => other !== take);
    },
    example(draw) {
      const track = draw.track();
      return { track: track.id, take: draw.pick([...track.takes, ...track.noteTakes]).id };
    },
  }),
};
