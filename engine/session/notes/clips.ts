// Cutting, trimming and joining note clips.
import { clamp } from '../../dsp/units.ts';
import { areEqual } from '../diff.ts';
import { controlsInForce } from './controls.ts';
import { SLACK_BEATS, endBeatOf, inOrderOfBeat, makeNoteClip, tidy } from './parts.ts';
import { ownBeatAt, playedControls, playedNotes, soundsIn } from './played.ts';
import { LEAST_BEATS, type BeatRange, type NoteClip } from './types.ts';

export const noteClipName = ({ name }: NoteClip): string => name || 'Notes';

/**
 * The part of a clip within a range, or null if there is none. It plays as it did there. Unless it loops, it lets go of
 * the notes beyond a cut, so that a long clip in many pieces is no larger than it was.
 */
export function cropNoteClip(clip: NoteClip, range: BeatRange): NoteClip | null {
  const [beat, endBeat] = [Math.max(clip.beat, range.start), Math.min(endBeatOf(clip), range.end)];
  const beats = tidy(endBeat - beat);
  if (beats < LEAST_BEATS) return null;
  const [cutsStart, cutsEnd] = [beat > clip.beat, endBeat < endBeatOf(clip)];
  if (!cutsStart && !cutsEnd) return clip;
  const offset = ownBeatAt(clip, beat - clip.beat);
  if (clip.loop) return { ...clip, beat, beats, offset };
  const kept = { start: cutsStart ? offset : 0, end: cutsEnd ? offset + beats : Infinity };
  const notes = clip.notes.filter((note) => soundsIn(note, kept));
  const controls = [
    ...controlsInForce(clip.controls.filter((control) => control.beat < kept.start)),
    ...clip.controls.filter((control) => control.beat >= kept.start && control.beat < kept.end),
  ];
  return { ...clip, beat, beats, offset, notes, controls };
}

/** Its notes stay where they are in the song, or in a loop, go round. */
function startingEarlier(clip: NoteClip, beats: number): NoteClip {
  const { loop } = clip;
  const lackingBeats = beats - clip.offset;
  if (loop && clip.offset >= loop.start) {
    const length = loop.end - loop.start;
    return { ...clip, offset: ownBeatAt(clip, length * Math.ceil(beats / length) - beats) };
  }
  if (lackingBeats <= 0) return { ...clip, offset: tidy(-lackingBeats) };
  const later = <Item extends { beat: number }>(item: Item): Item =>
    Object.assign({}, item, { beat: tidy(item.beat + lackingBeats) });
  return {
    ...clip,
    offset: 0,
    loop: loop && { start: tidy(loop.start + lackingBeats), end: tidy(loop.end + lackingBeats) },
    notes: clip.notes.map(later),
    controls: clip.controls.map(later),
  };
}

/** Moves an edge to a beat of the song. Notes that it passes are kept, and heard again if it goes back. */
export function trimNoteClip(clip: NoteClip, edge: 'start' | 'end', toBeat: number): NoteClip {
  if (edge === 'end') return { ...clip, beats: Math.max(LEAST_BEATS, tidy(toBeat - clip.beat)) };
  const beat = clamp(toBeat, 0, Math.max(clip.beat, endBeatOf(clip) - LEAST_BEATS));
  const beats = Math.max(LEAST_BEATS, tidy(endBeatOf(clip) - beat));
  return { ...slipNoteClip(clip, clip.beat - beat), beat, beats };
}

/** Positive moves the notes later under a clip that stays put. */
export function slipNoteClip(clip: NoteClip, byBeats: number): NoteClip {
  return byBeats > 0 ? startingEarlier(clip, byBeats) : { ...clip, offset: ownBeatAt(clip, -byBeats) };
}

/** Whether the second plays what the first would if it were longer, as the halves of a looped clip do. */
function runsOn(first: NoteClip, second: NoteClip): boolean {
  return (
    Math.abs(endBeatOf(first) - second.beat) < SLACK_BEATS &&
    Math.abs(ownBeatAt(first, first.beats) - ownBeatAt(second, 0)) < SLACK_BEATS &&
    areEqual([first.loop, first.notes, first.controls], [second.loop, second.notes, second.controls])
  );
}

/** One clip that plays what these do. There must be at least one, and none is muted. */
export function joinNoteClips(unordered: readonly NoteClip[]): NoteClip {
  const clips = inOrderOfBeat(unordered);
  const [{ id, name, beat }] = clips;
  const endBeat = clips.reduce((end, clip) => Math.max(end, endBeatOf(clip)), 0);
  const beats = tidy(endBeat - beat);
  if (clips.length > 1 && clips.slice(1).every((clip, index) => runsOn(clips[index], clip)))
    return { ...clips[0], beats };
  // What hangs over the outer edges stays, since a neighbour may carry it on.
  const whole = playedNotes(clips).map(({ note, start, end, beatsBefore, beatsAfter }) => ({
    note,
    start: start < beat + SLACK_BEATS ? start - beatsBefore : start,
    end: end > endBeat - SLACK_BEATS ? end + beatsAfter : end,
  }));
  const origin = whole.reduce((first, { start }) => Math.min(first, start), beat);
  const notes = whole.map(({ note: { key, velocity }, start, end }) => {
    return { beat: tidy(start - origin), beats: Math.max(LEAST_BEATS, tidy(end - start)), key, velocity };
  });
  const controls = playedControls(clips)
    .filter((control) => control.beat < endBeat - SLACK_BEATS)
    .map((control) => ({ ...control, beat: Math.max(0, tidy(control.beat - origin)) }));
  return makeNoteClip({ name, beat, beats, offset: tidy(beat - origin), notes, controls }, id);
}
