// Edits that move and remove clips, with the automation that belongs to them.
import { clamp } from '../../dsp/units.ts';
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import { countPointsUpTo } from '../automation.ts';
import { clipEnd } from '../clips.ts';
import { isBeforeFader } from '../modulators.ts';
import { inOrderOfBeat } from '../notes/parts.ts';
import {
  allClipsOf,
  beatMovedBy,
  findNoteClips,
  isAudioClip,
  type AnyClip,
  type Placed,
} from '../notes/placed.ts';
import { byBeats } from '../notes/schema.ts';
import { findParam, shapeOf } from '../params.ts';
import { clipIdSequence, inOrderOfStart } from '../parts.ts';
import { LIMITS, byFrames, ids } from '../schema.ts';
import { movedTo } from '../timed/clips.ts';
import { closing, countGapsBefore, unionOf } from '../timed/kind.ts';
import { withLane, withRangesOf } from '../timed/lanes.ts';
import { changeTimed, onTracks } from '../timed/list.ts';
import { notesMovedTo } from '../timed/note-clips.ts';
import type { FrameRange, Session } from '../types.ts';
import { fields, flag, wholeIn } from '../validation.ts';
import { changeNoteClipsOf, changeTracksOf, requireClips } from './clip-lists.ts';
import { defineEdit } from './define.ts';
import { requireInstrument } from './note-tracks.ts';
import { count } from './words.ts';

/** For each track's index, the time that these clips cover on it. */
function coverageOf(placed: readonly Placed<AnyClip>[]): Map<number, FrameRange[]> {
  const spans = new Map<number, FrameRange[]>(placed.map(({ trackIndex }) => [trackIndex, []]));
  for (const { trackIndex, clip } of placed)
    spans.get(trackIndex)?.push({ start: clip.start, end: clipEnd(clip) });
  return new Map([...spans].map(([trackIndex, ranges]) => [trackIndex, unionOf(ranges)]));
}

/** A gap ends where a clip that runs on past it begins, so that all which follows keeps its formation. */
function gapsLeft(covered: readonly FrameRange[], remaining: readonly AnyClip[]): FrameRange[] {
  const gaps = covered.map((range) => ({ ...range }));
  for (const clip of remaining) {
    const index = countGapsBefore(covered, clip.start);
    if (index < gaps.length && clip.start >= covered[index].start && clipEnd(clip) > covered[index].end)
      gaps[index].end = Math.min(gaps[index].end, clip.start);
  }
  return gaps.filter(({ start, end }) => end > start);
}

/** The clips that remain move but are never cut, since they were not chosen. */
function rippleDelete(base: Session, clips: readonly string[], withAutomation: boolean): Session {
  const gone = new Set(clips);
  const gapsByTrack = new Map<string, FrameRange[]>();
  const tracks = [...base.tracks];
  const map = tempoMapOf(base);
  for (const [trackIndex, covered] of coverageOf(requireClips(base, clips))) {
    const track = base.tracks[trackIndex];
    const stays = ({ id }: { id: string }): boolean => !gone.has(id);
    const gaps = gapsLeft(covered, allClipsOf(base, track).filter(stays));
    const beatGaps = gaps.map(({ start, end }) => ({ start: map.beatNear(start), end: map.beatNear(end) }));
    if (gaps.length > 0) gapsByTrack.set(track.id, gaps);
    tracks[trackIndex] = {
      ...track,
      clips: movedTo(track.clips.filter(stays), closing(gaps)),
      noteClips: notesMovedTo(track.noteClips.filter(stays), closing(beatGaps)),
    };
  }
  const reach = onTracks(gapsByTrack.keys(), withAutomation);
  return changeTimed(
    { ...base, tracks },
    (fader, field) => field !== 'clips' && field !== 'noteClips' && reach(fader, field),
    (timed, value, place) => timed.close(value, gapsByTrack.get(place.owner?.id ?? '') ?? [], place),
  );
}

function carryAutomation(
  draft: Session,
  base: Session,
  placed: readonly Placed<AnyClip>[],
  byFrames: number,
  byTracks: number,
  isCopy: boolean,
): void {
  const moves = [...coverageOf(placed)].flatMap(([trackIndex, covered]) =>
    base.tracks[trackIndex].automation
      .filter(({ param }) => byTracks === 0 || !isBeforeFader(param))
      .filter(({ param }) => findParam(base, base.tracks[trackIndex + byTracks], param))
      .map((lane) => {
        // Under a clip that holds no point there is nothing to move.
        const holdsPoint = ({ start, end }: FrameRange): boolean =>
          countPointsUpTo(lane.points, end) > countPointsUpTo(lane.points, start - 1);
        return { trackIndex, lane, ranges: covered.filter(holdsPoint) };
      })
      .filter(({ ranges }) => ranges.length > 0),
  );
  const lanes = base.tracks.map(({ automation }) => automation);
  // All are lifted before any is laid down, since one may land where another was.
  for (const { trackIndex, lane, ranges } of isCopy ? [] : moves) {
    const points = lane.points.filter(
      ({ at }) => at < (ranges[countGapsBefore(ranges, at - 1)]?.start ?? Infinity),
    );
    lanes[trackIndex] = withLane(lanes[trackIndex], { ...lane, points });
  }
  for (const { trackIndex, lane, ranges } of moves) {
    const target = trackIndex + byTracks;
    const source = { ...lane, points: shapeOf(base.tracks[trackIndex], lane) };
    lanes[target] = withRangesOf(base, base.tracks[target], lanes[target], source, ranges, byFrames);
  }
  lanes.forEach((automation, index) => (draft.tracks[index].automation = automation));
}

/** All move by the same beats, so that they keep their places in the bar wherever the tempo changes. */
function moveNoteClips(
  draft: Session,
  base: Session,
  edit: { clips: readonly string[]; byFrames: number; byBeats?: number; byTracks: number },
  nextId: (() => string) | null,
): void {
  const placed = findNoteClips(base, edit.clips);
  if (placed.length === 0) return;
  const earliest = placed.reduce((beat, { clip }) => Math.min(beat, clip.beat), Infinity);
  const byBeats = Math.max(-earliest, edit.byBeats ?? beatMovedBy(base, earliest, edit.byFrames) - earliest);
  const lifted = new Set(nextId ? [] : edit.clips);
  const touched = new Set(placed.flatMap(({ trackIndex }) => [trackIndex, trackIndex + edit.byTracks]));
  for (const index of touched) {
    const arriving = placed.flatMap(({ trackIndex, clip }) =>
      trackIndex + edit.byTracks === index ? { ...clip, id: nextId?.() ?? clip.id } : [],
    );
    if (arriving.length > 0) requireInstrument(base.tracks[index]);
    draft.tracks[index].noteClips = inOrderOfBeat([
      ...base.tracks[index].noteClips.filter(({ id }) => !lifted.has(id)),
      ...notesMovedTo(arriving, (beat) => beat + byBeats),
    ]);
  }
}

export const arrangementEdits = {
  /**
   * The move stops at frame 0 and at the first and last track, so the clips keep their formation.
   * Note clips go `byBeats`, or else as far as `byFrames` takes the earliest.
   */
  moveClips: defineEdit({
    fields: fields(
      { clips: ids, byFrames },
      { byBeats, byTracks: wholeIn(-LIMITS.tracks, LIMITS.tracks), copy: flag, withAutomation: flag },
    ),
    label: ({ clips, copy }) => `${copy ? 'Copy' : 'Move'} ${count(clips, 'clip')}`,
    apply(draft, edit, base) {
      const placed = requireClips(base, edit.clips);
      if (placed.length === 0) return;
      const byFrames = placed.reduce((frames, { clip }) => Math.max(frames, -clip.start), edit.byFrames);
      const byTracks = clamp(
        edit.byTracks ?? 0,
        -placed[0].trackIndex,
        base.tracks.length - 1 - placed[placed.length - 1].trackIndex,
      );
      if (byFrames === 0 && byTracks === 0 && !edit.byBeats && !edit.copy) return;

      const nextId = edit.copy ? clipIdSequence(base.tracks) : null;
      const lifted = new Set(edit.copy ? [] : edit.clips);
      const ofAudio = placed.flatMap(({ trackIndex, clip }) =>
        isAudioClip(clip) ? { trackIndex, clip } : [],
      );
      const touched = ofAudio.flatMap(({ trackIndex }) => [trackIndex, trackIndex + byTracks]);
      const lists = new Map(
        [...new Set(touched)].map((index) => [
          index,
          base.tracks[index].clips.filter(({ id }) => !lifted.has(id)),
        ]),
      );
      for (const { trackIndex, clip } of ofAudio) {
        lists
          .get(trackIndex + byTracks)
          ?.push({ ...clip, id: nextId?.() ?? clip.id, start: clip.start + byFrames, crossfade: true });
      }
      for (const [index, clips] of lists) draft.tracks[index].clips = inOrderOfStart(clips);
      moveNoteClips(draft, base, { ...edit, byFrames, byTracks }, nextId);
      if (edit.withAutomation) carryAutomation(draft, base, placed, byFrames, byTracks, edit.copy ?? false);
    },
    example: (draw) => ({
      clips: draw.anyClips(),
      byFrames: draw.shift(),
      byTracks: draw.upTo(3) - 1,
      copy: draw.maybe(),
      withAutomation: draw.maybe(),
    }),
  }),

  removeClips: defineEdit({
    fields: fields({ clips: ids }, { ripple: flag, withAutomation: flag }),
    label: ({ clips, ripple }) => `${ripple ? 'Ripple delete' : 'Delete'} ${count(clips, 'clip')}`,
    apply(draft, { clips, ripple, withAutomation = false }, base) {
      if (ripple) return void Object.assign(draft, rippleDelete(base, clips, withAutomation));
      changeTracksOf(draft, base, clips, (all, isNamed) => all.filter((clip) => !isNamed(clip)));
      changeNoteClipsOf(draft, base, clips, (all, isNamed) => all.filter((clip) => !isNamed(clip)));
    },
    example: (draw) => ({
      clips: draw.anyClips().slice(0, 2),
      ripple: draw.maybe(),
      withAutomation: draw.maybe(),
    }),
  }),
};
