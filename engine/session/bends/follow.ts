// Lays each clip that has a `bpm` on the tempo map, so that one of its beats lasts one of the song's.
import { WavedeskError } from '../../errors.ts';
import { strung } from '../../tempo/splice.ts';
import { tempoMapOf, type Timing } from '../../tempo/tempo-map.ts';
import { TICKS_PER_QUARTER } from '../../tempo/types.ts';
import { clipEnd, clipName, cropClip, repeats, sourceFrameAt } from '../clips.ts';
import { clipIdSequence, inOrderOfStart } from '../parts.ts';
import { LIMITS } from '../schema.ts';
import { withOwnIds } from '../timed/clips.ts';
import type { Clip, Session, Tempo, Track } from '../types.ts';
import { kitKeyOf, originOf } from './kit.ts';
import { ownAtPlayed, playedAtOwn } from './maps.ts';
import { reframed } from './reframe.ts';
import { NO_BENDS, type PacePoint } from './types.ts';

/** A clip's start, its length and a change of tempo are each rounded to a frame. */
const ROUNDING_FRAMES = 2;

type Following = Clip & { readonly bpm: number };
type Move = (frame: number) => number;

const follows = (clip: Clip): clip is Following => clip.bpm !== null;
const ownBeatFrames = (bpm: number, { sampleRate }: Timing): number => (60 * sampleRate) / bpm;

/** The pace at which a source at `bpm`, whose own frame `ownFrame` is heard at `start`, keeps to the map up to `end`. */
export function paceFor(
  bpm: number,
  ownFrame: number,
  start: number,
  end: number,
  timing: Timing,
): PacePoint[] {
  const map = tempoMapOf(timing);
  const piece = {
    tempo: timing.tempo,
    start: map.beatNear(start),
    end: end < Infinity ? map.beatNear(end) : end,
  };
  const tempo = strung([piece]);
  const rate = tempo.bpm / bpm;
  const points = (tempo.changes ?? []).flatMap(({ beat, bpm: stated, ramp, rampBpm }) =>
    stated === undefined
      ? []
      : {
          from: ownFrame + beat * ownBeatFrames(bpm, timing),
          rate: stated / bpm,
          ...(ramp && { ramp }),
          ...(rampBpm && { rampRate: rampBpm / bpm }),
        },
  );
  if (points.every((point) => point.rate === rate && !point.rampRate))
    return rate === 1 ? NO_BENDS.pace : [{ from: 0, rate }];
  return [
    { from: 0, rate },
    ...(points[0].ramp && ownFrame > 0 ? [{ from: ownFrame, rate }] : []),
    ...points,
  ];
}

const knownInTime = new WeakMap<Clip, Tempo>();

/** Whether the pace that it has will do where it lies. What it does not play does not count. */
function isInTime(clip: Following, timing: Timing): boolean {
  if (knownInTime.get(clip) === timing.tempo) return true;
  if (repeats(clip) && clip.pace.length > 1) return false;
  const map = tempoMapOf(timing);
  const corners = [
    ...(timing.tempo.changes ?? []).map(({ beat }) => map.frameAt(beat) - clip.start),
    ...clip.pace.map(({ from }) => playedAtOwn(clip, from) - clip.offset),
  ].filter((frames) => frames > 0);
  const length =
    clip.length || corners.reduce((most, frames) => Math.max(most, frames), 0) + timing.sampleRate;
  const lateAt = (frames: number): number =>
    ownAtPlayed(clip, clip.offset + frames) -
    ownAtPlayed(clip, clip.offset) -
    (map.beatAt(clip.start + frames) - map.beatAt(clip.start)) * ownBeatFrames(clip.bpm, timing);
  const places = [0, ...corners.filter((frames) => frames < length).sort((a, b) => a - b), length];
  const isRight = places.every((frames, index) =>
    [frames, (frames + (places[index + 1] ?? frames)) / 2].every(
      (at) => Math.abs(lateAt(at)) <= ROUNDING_FRAMES,
    ),
  );
  if (isRight) knownInTime.set(clip, timing.tempo);
  return isRight;
}

/** The frame of a beat. One that is a tick but for rounding is that tick's, so that neighbours still touch. */
function frameNear(beat: number, timing: Timing): number {
  const map = tempoMapOf(timing);
  const [exact, tick] = [beat, Math.round(beat * TICKS_PER_QUARTER) / TICKS_PER_QUARTER].map((at) =>
    map.frameAt(at),
  );
  return Math.round(Math.abs(tick - exact) < ROUNDING_FRAMES ? tick : exact);
}

/** A loop repeats one piece of sound, so where the tempo varies each of its turns becomes a clip. */
function turnsOf(whole: Following, before: Following, ownStart: number, timing: Timing): Clip[] {
  const map = tempoMapOf(timing);
  const [loopStart, loopEnd] = [before.loop?.start, before.loop?.end].map((at) =>
    ownAtPlayed(before, at ?? 0),
  );
  const turns: Clip[] = [];
  let [start, ownFrame, beat] = [whole.start, ownStart, map.beatNear(whole.start)];
  for (let count = 0; start < clipEnd(whole); count++) {
    if (count > LIMITS.clipsOnTrack)
      throw new WavedeskError(`"${clipName(whole)}" loops too often to follow a tempo that changes.`);
    beat += (loopEnd - ownFrame) / ownBeatFrames(whole.bpm, timing);
    const turn = cropClip(whole, { start, end: (start = frameNear(beat, timing)) });
    const pace = turn && paceFor(whole.bpm, ownFrame, turn.start, clipEnd(turn), timing);
    if (turn && pace)
      turns.push({ ...turn, pace, offset: Math.round(playedAtOwn({ pace }, ownFrame)), loop: null });
    ownFrame = loopStart;
  }
  return turns;
}

/**
 * Gives clips that play one source in step a pace in common. The sound at the frame `anchor` stays on its beat, and
 * `move` gives the new frame for each of their edges. Without it they keep their parts of the source.
 */
function laid(set: readonly Following[], timing: Timing, anchor: number, move?: Move): Clip[][] {
  const [first] = set;
  const map = tempoMapOf(timing);
  const beatFrames = ownBeatFrames(first.bpm, timing);
  const ownAt = (frame: number): number => ownAtPlayed(first, frame - originOf(first));
  const zeroBeat = map.beatNear(move?.(anchor) ?? anchor) - ownAt(anchor) / beatFrames;
  const place: Move = (frame) =>
    Math.max(
      Math.round(map.frameAt(zeroBeat)),
      move?.(frame) ?? (frame === anchor ? frame : frameNear(zeroBeat + ownAt(frame) / beatFrames, timing)),
    );
  const start = place(set.reduce((least, clip) => Math.min(least, clip.start), Infinity));
  const end = set.reduce(
    (most, clip) => Math.max(most, clip.length ? place(clipEnd(clip)) : Infinity),
    start + 1,
  );
  const ownStart = Math.max(0, (map.beatNear(start) - zeroBeat) * beatFrames);
  const pace = paceFor(first.bpm, ownStart, start, end, timing);
  const origin = start - Math.round(playedAtOwn({ pace }, ownStart));
  return set.map((clip) => {
    const along = reframed(clip, (frame) => playedAtOwn({ pace }, ownAtPlayed(clip, frame)));
    const placed = {
      ...along,
      bpm: clip.bpm,
      pace,
      start: place(clip.start),
      offset: place(clip.start) - origin,
      length: clip.length && Math.max(1, place(clipEnd(clip)) - place(clip.start)),
    };
    return repeats(placed) && pace.length > 1 ? turnsOf(placed, clip, ownStart, timing) : [placed];
  });
}

const clipsOf = ({ clips, takes }: Track): Clip[] => [...clips, ...takes];
const hasFollowing = ({ clips, takes }: Track): boolean => clips.some(follows) || takes.some(follows);

/** The pieces of a split, and the microphones of a kit, have to be laid as one. */
function inStepSets(clips: readonly Following[]): Following[][] {
  const sets = new Map<string, Following[]>();
  for (const clip of clips) {
    const { start, length, loop } = clip;
    const key = JSON.stringify([kitKeyOf(clip), clip.bpm, originOf(clip), loop && [start, length, loop]]);
    (sets.get(key) ?? sets.set(key, []).get(key))?.push(clip);
  }
  return [...sets.values()].map((set) => set.sort((first, second) => first.start - second.start));
}

function relaid(session: Session, clips: Following[], lay: (set: Following[]) => Clip[][]): Session {
  const inLoop = (clip: Following): Following =>
    clip.loop ? { ...clip, offset: sourceFrameAt(clip, 0) } : clip;
  const results = new Map<string, Clip[]>();
  for (const set of inStepSets(clips.map(inLoop)))
    lay(set).forEach((pieces, index) => results.set(set[index].id, pieces));
  const nextId = clipIdSequence(session.tracks);
  const replaced = (list: Clip[], order: (list: Clip[]) => Clip[]): Clip[] =>
    list.some(({ id }) => results.has(id))
      ? order(
          withOwnIds(
            list.flatMap((clip) => results.get(clip.id) ?? clip),
            nextId,
          ),
        )
      : list;
  const tracks = session.tracks.map((track) => {
    const [clips, takes] = [replaced(track.clips, inOrderOfStart), replaced(track.takes, (list) => list)];
    return clips === track.clips && takes === track.takes ? track : { ...track, clips, takes };
  });
  return { ...session, tracks };
}

/** For a session whose tempo has just changed. `move` gives the frame that a frame's beat has now. */
export function followNewTempo(session: Session, move: Move): Session {
  const clips = session.tracks.filter(hasFollowing).flatMap(clipsOf).filter(follows);
  if (clips.length === 0) return session;
  return relaid(session, clips, (set) => {
    const frames = move(set[0].start) - set[0].start;
    const shifted = set.map((clip) => ({ ...clip, start: clip.start + frames }));
    const isShift = set.every((clip) =>
      [clip.start, clipEnd(clip)].every((edge) => move(edge) === edge + frames),
    );
    return isShift && shifted.every((clip) => isInTime(clip, session))
      ? shifted.map((clip) => [clip])
      : laid(set, session, set[0].start, move);
  });
}

/**
 * The session with every clip in time. One that has been trimmed or slipped since `before` keeps its edges, and any
 * other its start and its part of the source.
 */
export function followTempo(session: Session, before?: Session): Session {
  const untouched = new Set(before?.tempo === session.tempo ? before.tracks : []);
  const astray = session.tracks
    .filter((track) => !untouched.has(track) && hasFollowing(track))
    .flatMap(clipsOf)
    .filter((clip): clip is Following => follows(clip) && !isInTime(clip, session));
  if (astray.length === 0) return session;
  const earlier = new Map(before?.tracks.flatMap(clipsOf).map((clip) => [clip.id, clip]));
  return relaid(session, astray, (set) => {
    const [clip] = set;
    const old = earlier.get(clip.id);
    const isSameSource = old && old.bpm === clip.bpm && kitKeyOf(old) === kitKeyOf(clip);
    const isInPlace =
      isSameSource &&
      (originOf(old) === originOf(clip) || (old.start === clip.start && old.length === clip.length));
    if (!isInPlace) return laid(set, session, clip.start);
    return laid(set, session, clip.loop ? clip.start : Math.max(old.start, clip.start), (frame) => frame);
  });
}
