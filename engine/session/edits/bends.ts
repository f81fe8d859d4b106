// Edits that bend a clip's time: warp markers, a speed curve, and following the tempo.
import * as z from 'zod/mini';
import { WavedeskError } from '../../errors.ts';
import { kitKeyOf, lockedTogether, originOf, setsOf } from '../bends/kit.ts';
import { playedAtTape, speedCurveOf, tapeAtPlayed, warpMapOf } from '../bends/maps.ts';
import { hasSpeedCurve, ownDelayOf } from '../bends/names.ts';
import { reframed, unpaced } from '../bends/reframe.ts';
import { BEND_LIMITS, speed } from '../bends/schema.ts';
import { startFollowing, stopFollowing } from '../bends/switching.ts';
import { NO_BENDS, type SpeedPoint, type WarpMarker } from '../bends/types.ts';
import { markerFramesOf, pinned, tidyFrame } from '../bends/warp.ts';
import { clipEnd, clipName, repeats } from '../clips.ts';
import * as part from '../schema.ts';
import { frame, ids } from '../schema.ts';
import type { Clip, FrameRange, Session } from '../types.ts';
import { fields, flag, listOf } from '../validation.ts';
import { changeTracksOf, requireClips } from './clip-lists.ts';
import { defineEdit, type Draw } from './define.ts';
import { count } from './words.ts';

const spanOf = (set: readonly Clip[]): FrameRange => ({
  start: Math.min(...set.map(({ start }) => start)),
  end: Math.max(...set.map(clipEnd)),
});

/** Clips whose sources began together still do, though their own starts differ. The earliest decides. */
function keptInStep(before: readonly Clip[], after: readonly Clip[]): Clip[] {
  return after.map((clip, index) => {
    const alike = before.filter((other) => originOf(other) === originOf(before[index]) && !other.loop);
    const earliest = alike.find(({ start }) => start === spanOf(alike).start);
    const leader = earliest && !clip.loop ? after[before.indexOf(earliest)] : clip;
    if (originOf(leader) === originOf(clip) || kitKeyOf(leader) !== kitKeyOf(clip)) return clip;
    const offset = clip.start - originOf(leader);
    return { ...clip, offset, length: clip.length && Math.max(1, clip.offset + clip.length - offset) };
  });
}

/** Changes the clips that sound together in an edit group as one. */
function changeSets(
  draft: Session,
  base: Session,
  clips: readonly string[],
  change: (set: Clip[]) => Clip[],
): void {
  requireClips(base, clips);
  const changed = new Map(
    setsOf(base, clips)
      .flatMap((set) => keptInStep(set, change(set)))
      .map((clip) => [clip.id, clip]),
  );
  changeTracksOf(draft, base, clips, (all) => all.map((clip) => changed.get(clip.id) ?? clip));
}

/** Each kit's first clip decides for all of it, so a microphone that was nudged later keeps its distance. */
function byKit(set: readonly Clip[], warpFor: (leader: Clip) => WarpMarker[]): Clip[] {
  const warps = new Map<string, WarpMarker[]>();
  return set.map((clip) => {
    const key = clip.kit.length > 0 ? kitKeyOf(clip) + JSON.stringify(clip.warp) : clip.id;
    if (!warps.has(key)) warps.set(key, warpFor(clip));
    return { ...clip, warp: warps.get(key) ?? clip.warp };
  });
}

function refuseLoops(set: readonly Clip[], what: string): void {
  const looped = set.find(repeats);
  if (looped)
    throw new WavedeskError(`"${clipName(looped)}" loops, so it cannot have ${what}. Consolidate it first.`);
}

/** The clip with other markers, on the same part of its tape. */
function rewarped(clip: Clip, warp: WarpMarker[]): Clip {
  const own = unpaced(clip);
  return reframed({ ...own, warp }, (played) => playedAtTape({ ...own, warp }, tapeAtPlayed(own, played)));
}

/** A kit that nothing is left to stretch is only a delay. */
function withoutIdleKit(clip: Clip): Clip {
  if (clip.bpm !== null || clip.stretch !== 1 || clip.warp.length > 0 || clip.reverse || hasSpeedCurve(clip))
    return clip;
  const delay = Math.round(ownDelayOf(clip));
  if (clip.offset < delay) return clip;
  return { ...reframed(clip, (played) => played - delay), kit: NO_BENDS.kit };
}

function withSpeedCurve(clip: Clip, given: readonly SpeedPoint[]): Clip {
  const tapeAt = (at: number): number => tapeAtPlayed(clip, Math.max(at, clip.start) - originOf(clip));
  const start = tapeAt(clip.start);
  // The curve before the clip goes, so the same sound now lies at another place of the tape.
  const shift = speedCurveOf(clip.speedCurve).positionAt(start) - start;
  const speedCurve = given.map(({ at, speed }) => ({ at: tidyFrame(tapeAt(at) + shift), speed }));
  if (Math.abs(shift) < 1e-3) return { ...clip, speedCurve };
  const atShift = start + shift - warpMapOf(clip.warp).outputAt(start);
  const later = clip.warp.filter(({ source }) => source > start + 1);
  const warp = [
    ...(later.length > 0 && start + shift > 0 ? [{ source: start + shift, at: start + shift }] : []),
    ...later.map(({ source, at }) => ({ source: source + shift, at: at + atShift })),
  ];
  return { ...reframed(unpaced(clip), (played) => played + atShift * clip.stretch), speedCurve, warp };
}

const drawClip = (draw: Draw): Clip => draw.pick(draw.session.tracks.flatMap(({ clips }) => clips));

export const bendEdits = {
  /** Frames are the timeline's. A pin that does not move only adds a marker. The clips of a group become a kit. */
  warpClips: defineEdit({
    fields: fields({ clips: ids, pins: listOf(fields({ from: frame, to: frame }), BEND_LIMITS.points) }),
    label: ({ pins }) =>
      `${pins.every(({ from, to }) => from === to) ? 'Add' : 'Move'} ${count(pins, 'warp marker')}`,
    apply: (draft, { clips, pins }, base) =>
      changeSets(draft, base, clips, (set) => {
        refuseLoops(set, 'warp markers');
        const span = spanOf(set);
        const inside = pins
          .filter(
            ({ from }) => from >= span.start && (from <= span.end || set.some(({ length }) => length === 0)),
          )
          .sort((first, second) => first.from - second.from);
        return inside.length === 0
          ? set
          : byKit(lockedTogether(set), (leader) => pinned(leader, inside, span));
      }),
    example(draw) {
      const { id, start, length } = drawClip(draw);
      const [from, to] = [0, 1].map(() => start + Math.round((length * (2 + draw.upTo(5))) / 8));
      return { clips: [id, ...draw.clips()], pins: [{ from, to }] };
    },
  }),

  /** The marker at the timeline's frame `at`, or else all of them. Each clip keeps its start and its part of the file. */
  unwarpClips: defineEdit({
    fields: fields({ clips: ids }, { at: frame }),
    label: ({ at }) => (at === undefined ? 'Remove warp markers' : 'Remove warp marker'),
    apply: (draft, { clips, at }, base) =>
      changeSets(draft, base, clips, (set) => {
        const kept = byKit(set, (leader) => {
          const frames = markerFramesOf(leader);
          return leader.warp.filter((_, index) => at !== undefined && Math.abs(frames[index] - at) > 1);
        });
        const unwarped = set.map((clip, index) =>
          kept[index].warp.length === clip.warp.length ? clip : rewarped(clip, kept[index].warp),
        );
        return keptInStep(set, unwarped).map(withoutIdleKit);
      }),
    example: (draw) => ({ clips: draw.clips() }),
  }),

  /** Replaces the curve from each clip's start on, whose sound stays. Frames are the timeline's. */
  setSpeedCurve: defineEdit({
    fields: fields({ clips: ids, points: listOf(fields({ at: frame, speed }), BEND_LIMITS.points) }),
    label: ({ points }) => `${points.length > 0 ? 'Change' : 'Remove'} speed curve`,
    apply: (draft, { clips, points }, base) =>
      changeSets(draft, base, clips, (set) => {
        if (points.length > 0) refuseLoops(set, 'a speed curve');
        const inOrder = [...points].sort((first, second) => first.at - second.at);
        return set.map((clip) => withSpeedCurve(clip, inOrder));
      }),
    example(draw) {
      const { id, start, length } = drawClip(draw);
      const points = [start + draw.upTo(length), start + length].map((at) => ({
        at,
        speed: draw.pick([0, 0.7, 2]),
      }));
      return { clips: [id], points: draw.upTo(4) === 0 ? [] : points };
    },
  }),

  /** With `bpm`, the clips are taken to be at that tempo, and stretch to the song's. Otherwise they sound as they did. */
  followTempo: defineEdit({
    fields: fields({ clips: ids, follows: flag }, { bpm: part.clipBpm }).check(
      z.refine(
        ({ follows, bpm }) => follows || bpm === undefined,
        'without a bpm, unless the clips are to follow',
      ),
    ),
    label: ({ clips, follows }) =>
      `${follows ? 'Make' : 'Stop'} ${count(clips, 'clip')} ${follows ? 'follow' : 'following'} the tempo`,
    apply: (draft, { clips, follows, bpm }, base) =>
      changeSets(draft, base, clips, (set) => {
        const span = spanOf(set);
        if (!follows)
          return set.map((clip) =>
            clip.bpm === null ? clip : withoutIdleKit(stopFollowing(clip, span, base)),
          );
        return lockedTogether(set).map((clip) => {
          if (bpm !== undefined) return { ...unpaced(clip), bpm, crossfade: true };
          return clip.bpm === null ? startFollowing(clip, span, base) : clip;
        });
      }),
    example: (draw) => ({
      clips: draw.clips().slice(0, 2),
      ...draw.pick([{ follows: true }, { follows: true, bpm: 100 }, { follows: false }]),
    }),
  }),
};
