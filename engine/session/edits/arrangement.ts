// Edits that move and remove clips, with the automation that belongs to them.
import { clamp } from '../../dsp/units.ts';
import { countPointsUpTo } from '../automation.ts';
import { clipEnd } from '../clips.ts';
import { findParam, shapeOf } from '../params.ts';
import { clipIdSequence, inOrderOfStart } from '../parts.ts';
import type { PlacedClip } from '../queries.ts';
import { LIMITS, byFrames, ids } from '../schema.ts';
import { movedTo } from '../timed/clips.ts';
import { closing, countGapsBefore, unionOf } from '../timed/kind.ts';
import { withLane, withRangesOf } from '../timed/lanes.ts';
import { changeTimed, onTracks } from '../timed/list.ts';
import type { Clip, FrameRange, Session } from '../types.ts';
import { fields, flag, wholeIn } from '../validation.ts';
import { changeTracksOf, requireClips } from './clip-lists.ts';
import { defineEdit } from './define.ts';
import { count } from './words.ts';

/** For each track's index, the time that these clips cover on it. */
function coverageOf(placed: readonly PlacedClip[]): Map<number, FrameRange[]> {
  const spans = new Map<number, FrameRange[]>(placed.map(({ trackIndex }) => [trackIndex, []]));
  for (const { trackIndex, clip } of placed)
    spans.get(trackIndex)?.push({ start: clip.start, end: clipEnd(clip) });
  return new Map([...spans].map(([trackIndex, ranges]) => [trackIndex, unionOf(ranges)]));
}

/** A gap ends where a clip that runs on past it begins, so that all which follows keeps its formation. */
function gapsLeft(covered: readonly FrameRange[], remaining: readonly Clip[]): FrameRange[] {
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
  for (const [trackIndex, covered] of coverageOf(requireClips(base, clips))) {
    const track = base.tracks[trackIndex];
    const remaining = track.clips.filter(({ id }) => !gone.has(id));
    const gaps = gapsLeft(covered, remaining);
    if (gaps.length > 0) gapsByTrack.set(track.id, gaps);
    tracks[trackIndex] = { ...track, clips: movedTo(remaining, closing(gaps)) };
  }
  const reach = onTracks(gapsByTrack.keys(), withAutomation);
  return changeTimed(
    { ...base, tracks },
    (fader, field) => field !== 'clips' && reach(fader, field),
    (timed, value, place) => timed.close(value, gapsByTrack.get(place.owner?.id ?? '') ?? [], place),
  );
}

function carryAutomation(
  draft: Session,
  base: Session,
  placed: readonly PlacedClip[],
  byFrames: number,
  byTracks: number,
  isCopy: boolean,
): void {
  const moves = [...coverageOf(placed)].flatMap(([trackIndex, covered]) =>
    base.tracks[trackIndex].automation
      .filter(({ param }) => byTracks === 0 || !param.startsWith('effects.'))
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

export const arrangementEdits = {
  /** The move stops at frame 0 and at the first and last track, so the clips keep their formation. */
  moveClips: defineEdit({
    fields: fields(
      { clips: ids, byFrames },
      { byTracks: wholeIn(-LIMITS.tracks, LIMITS.tracks), copy: flag, withAutomation: flag },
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
      if (byFrames === 0 && byTracks === 0 && !edit.copy) return;

      const nextId = edit.copy ? clipIdSequence(base.tracks) : null;
      const lifted = new Set(edit.copy ? [] : edit.clips);
      const touched = placed.flatMap(({ trackIndex }) => [trackIndex, trackIndex + byTracks]);
      const lists = new Map(
        [...new Set(touched)].map((index) => [
          index,
          base.tracks[index].clips.filter(({ id }) => !lifted.has(id)),
        ]),
      );
      for (const { trackIndex, clip } of placed) {
        lists
          .get(trackIndex + byTracks)
          ?.push({ ...clip, id: nextId?.() ?? clip.id, start: clip.start + byFrames, crossfade: true });
      }
      for (const [index, clips] of lists) draft.tracks[index].clips = inOrderOfStart(clips);
      if (edit.withAutomation) carryAutomation(draft, base, placed, byFrames, byTracks, edit.copy ?? false);
    },
    example: (draw) => ({
      clips: draw.clips(),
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
      if (ripple) Object.assign(draft, rippleDelete(base, clips, withAutomation));
      else changeTracksOf(draft, base, clips, (all, isNamed) => all.filter((clip) => !isNamed(clip)));
    },
    example: (draw) => ({
      clips: draw.clips().slice(0, 2),
      ripple: draw.maybe(),
      withAutomation: draw.maybe(),
    }),
  }),
};
