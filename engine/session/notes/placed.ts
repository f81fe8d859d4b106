// Note clips as the timeline has them, in frames, beside the clips of audio.
import { tempoMapOf, type TempoMap, type Timing } from '../../tempo/tempo-map.ts';
import { clipName } from '../clips.ts';
import type { Clip, Session, Track } from '../types.ts';
import { noteClipName } from './clips.ts';
import { endBeatOf, nearestTick } from './parts.ts';
import type { NoteClip } from './types.ts';

/** A note clip with its place in frames, under the names that an audio clip has for them. */
export interface NoteClipInFrames extends Pick<Clip, 'id' | 'start' | 'length' | 'mute'> {
  readonly noteClip: NoteClip;
}

export type AnyClip = Clip | NoteClipInFrames;

export const isAudioClip = (clip: AnyClip): clip is Clip => 'file' in clip;
export const isNoteClip = (clip: AnyClip): clip is NoteClipInFrames => 'noteClip' in clip;

export const anyClipName = (clip: AnyClip): string =>
  isAudioClip(clip) ? clipName(clip) : noteClipName(clip.noteClip);

/** A beat that lies halfway between two frames goes to the later, however its sum was rounded. */
export const frameOfBeat = (map: TempoMap, beat: number): number => Math.round(map.frameAt(beat) + 1e-4);

export function inFrames(timing: Timing, noteClip: NoteClip): NoteClipInFrames {
  const map = tempoMapOf(timing);
  const start = frameOfBeat(map, noteClip.beat);
  const length = Math.max(1, frameOfBeat(map, endBeatOf(noteClip)) - start);
  return { id: noteClip.id, start, length, mute: noteClip.mute, noteClip };
}

/** The beat that lies some frames from another. A distance that was measured elsewhere may miss a tick by a frame. */
export function beatMovedBy(timing: Timing, beat: number, byFrames: number): number {
  const map = tempoMapOf(timing);
  if (byFrames === 0) return beat;
  const frame = frameOfBeat(map, beat) + byFrames;
  const tick = nearestTick(map.beatAt(frame));
  const isOnTicks =
    beat === nearestTick(beat) && tick !== beat && Math.abs(frameOfBeat(map, tick) - frame) <= 1;
  return isOnTicks ? tick : map.beatNear(frame);
}

const known = new WeakMap<Track, { readonly map: TempoMap; readonly clips: readonly AnyClip[] }>();

/** A track's clips of both kinds, in order of start. */
export function allClipsOf(timing: Timing, track: Track): readonly AnyClip[] {
  if (track.noteClips.length === 0) return track.clips;
  const map = tempoMapOf(timing);
  const found = known.get(track);
  if (found?.map === map) return found.clips;
  const clips = [...track.clips, ...track.noteClips.map((clip) => inFrames(timing, clip))];
  clips.sort((first, second) => first.start - second.start);
  if (Object.isFrozen(track)) known.set(track, { map, clips });
  return clips;
}

export interface Placed<Kind> {
  readonly track: Track;
  readonly trackIndex: number;
  readonly clip: Kind;
}

function findAmong<Kind extends { id: string }>(
  session: Session,
  ids: Iterable<string>,
  clipsOf: (track: Track) => readonly Kind[],
): Placed<Kind>[] {
  const wanted = new Set(ids);
  return session.tracks.flatMap((track, trackIndex) =>
    clipsOf(track)
      .filter((clip) => wanted.has(clip.id))
      .map((clip) => ({ track, trackIndex, clip })),
  );
}

/** The note clips among these ids, in the order of tracks and then of time. */
export const findNoteClips = (session: Session, ids: Iterable<string>): Placed<NoteClip>[] =>
  findAmong(session, ids, ({ noteClips }) => noteClips);

/** The same for clips of both kinds. */
export const findAllClips = (session: Session, ids: Iterable<string>): Placed<AnyClip>[] =>
  findAmong(session, ids, (track) => allClipsOf(session, track));
