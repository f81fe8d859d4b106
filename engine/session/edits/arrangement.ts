// Edits that move clips and time about, with the automation that belongs to them.
import { clamp } from '../../dsp/units.ts';
import { clipEnd, cropClip } from '../clips.ts';
import { findParam } from '../params.ts';
import { clipIdSequence, inOrderOfStart } from '../parts.ts';
import { trackById, type PlacedClip } from '../queries.ts';
import { LIMITS, byFrames, frameRange, ids } from '../schema.ts';
import type { AutomationLane, Clip, FrameRange, Session } from '../types.ts';
import { fields, flag, wholeIn } from '../validation.ts';
import { changeTracksOf, requireClips } from './clip-lists.ts';
import { defineEdit } from './define.ts';
import { closeGap, pasteRanges, rangesWithPoints, unionOf, withoutRanges } from './lanes.ts';
import { count } from './words.ts';

/** The clips with a hole cut in them. */
export function clearRange(clips: readonly Clip[], { start, end }: FrameRange, nextId: () => string): Clip[] {
  return clips.flatMap((clip) => {
    if (end <= start || clipEnd(clip) <= start || clip.start >= end || clip.length === 0) return clip;
    const before = cropClip(clip, { start: 0, end: start });
    const after = cropClip(clip, { start: end, end: Infinity });
    return [before, before && after ? { ...after, id: nextId() } : after].filter((part) => part !== null);
  });
}

/** For each track's index, the time that these clips cover on it. */
function coverageOf(placed: readonly PlacedClip[]): Map<number, FrameRange[]> {
  const spans = new Map<number, FrameRange[]>(placed.map(({ trackIndex }) => [trackIndex, []]));
  for (const { trackIndex, clip } of placed)
    spans.get(trackIndex)?.push({ start: clip.start, end: clipEnd(clip) });
  return new Map([...spans].map(([trackIndex, ranges]) => [trackIndex, unionOf(ranges)]));
}

function ripple(
  draft: Session,
  trackIndex: number,
  clips: readonly Clip[],
  gaps: readonly FrameRange[],
  withAutomation: boolean,
): void {
  const removedBefore = (frame: number): number =>
    gaps.reduce((sum, { start, end }) => sum + clamp(frame - start, 0, end - start), 0);
  const track = draft.tracks[trackIndex];
  track.clips = inOrderOfStart(
    clips.map((clip) => ({ ...clip, start: clip.start - removedBefore(clip.start) })),
  );
  if (!withAutomation) return;
  for (const lane of track.automation) lane.points = gaps.reduceRight(closeGap, lane.points);
}

function carryAutomation(
  draft: Session,
  base: Session,
  placed: readonly PlacedClip[],
  byFrames: number,
  byTracks: number,
  isCopy: boolean,
): void {
  const moves = [...coverageOf(placed)].flatMap(([trackIndex, ranges]) =>
    base.tracks[trackIndex].automation
      .filter(({ param }) => byTracks === 0 || !param.startsWith('effects.'))
      .filter(({ param }) => findParam(base, base.tracks[trackIndex + byTracks], param))
      .map((lane) => ({ trackIndex, lane, ranges: rangesWithPoints(lane.points, ranges) }))
      .filter((move) => move.ranges.length > 0),
  );
  const laneOf = (trackIndex: number, param: string): AutomationLane => {
    const { automation } = draft.tracks[trackIndex];
    return (
      automation.find((lane) => lane.param === param) ??
      automation[automation.push({ param, points: [] }) - 1]
    );
  };
  // All are lifted before any is laid down, since one may land where another was.
  for (const { trackIndex, lane, ranges } of isCopy ? [] : moves)
    laneOf(trackIndex, lane.param).points = withoutRanges(lane.points, ranges);
  for (const { trackIndex, lane, ranges } of moves) {
    const target = laneOf(trackIndex + byTracks, lane.param);
    target.points = pasteRanges(target.points, lane.points, ranges, byFrames);
  }
}

const rippleOptions = { ripple: flag, withAutomation: flag };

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
    fields: fields({ clips: ids }, rippleOptions),
    label: ({ clips, ripple }) => `${ripple ? 'Ripple delete' : 'Delete'} ${count(clips, 'clip')}`,
    apply(draft, { clips, ripple: closesGaps, withAutomation = false }, base) {
      if (!closesGaps)
        return changeTracksOf(draft, base, clips, (all, isNamed) => all.filter((clip) => !isNamed(clip)));
      const gone = new Set(clips);
      for (const [trackIndex, gaps] of coverageOf(requireClips(base, clips))) {
        ripple(
          draft,
          trackIndex,
          base.tracks[trackIndex].clips.filter(({ id }) => !gone.has(id)),
          gaps,
          withAutomation,
        );
      }
    },
    example: (draw) => ({
      clips: draw.clips().slice(0, 2),
      ripple: draw.maybe(),
      withAutomation: draw.maybe(),
    }),
  }),

  removeRange: defineEdit({
    fields: fields({ tracks: ids, ...frameRange }, rippleOptions),
    label: ({ ripple }) => `${ripple ? 'Ripple delete' : 'Delete'} range`,
    apply(draft, { tracks, start, end, ripple: closesGap, withAutomation = false }, base) {
      if (end <= start) return;
      const nextId = clipIdSequence(base.tracks);
      for (const track of new Set(tracks.map((id) => trackById(base, id)))) {
        const trackIndex = base.tracks.indexOf(track);
        const remaining = clearRange(track.clips, { start, end }, nextId);
        if (closesGap) ripple(draft, trackIndex, remaining, [{ start, end }], withAutomation);
        else draft.tracks[trackIndex].clips = inOrderOfStart(remaining);
      }
    },
    example: (draw) => ({
      tracks: draw.some(draw.session.tracks),
      ...draw.range(),
      ripple: draw.maybe(),
      withAutomation: draw.maybe(),
    }),
  }),
};
