// Makes whole note clips from the little that a file or an edit has to say.
import { TICKS_PER_QUARTER } from '../../tempo/types.ts';
import { NOTE_LIMITS } from './schema.ts';
import type { NewNote, NewNoteClip, NewNoteControl, Note, NoteClip, NoteControl } from './types.ts';

export const USUAL_VELOCITY = 100;
const EMPTY_CLIP_BEATS = 4;
/** Two places that are closer than this differ only by rounding. */
export const SLACK_BEATS = 1e-8;

export const nearestTick = (beat: number): number => Math.round(beat * TICKS_PER_QUARTER) / TICKS_PER_QUARTER;

/** Takes the rounding out of a sum of beats, so that what lay on a tick still does. */
export function tidy(beat: number): number {
  const tick = nearestTick(beat);
  // Adding 0 turns -0, which JSON cannot hold, into 0.
  return (Math.abs(tick - beat) < SLACK_BEATS ? tick : beat) + 0;
}

export const endBeatOf = ({ beat, beats }: Pick<Note, 'beat' | 'beats'>): number => tidy(beat + beats);

export function inOrderOfBeat<Item extends { beat: number }>(items: readonly Item[]): Item[] {
  return [...items].sort((first, second) => first.beat - second.beat);
}

export function notesInOrder(notes: readonly Note[]): Note[] {
  return [...notes].sort((first, second) => first.beat - second.beat || first.key - second.key);
}

/** Notes that are added get this id and those after it, in the order in which they are given. */
export function nextNoteId(notes: readonly { id?: number }[]): number {
  return notes.reduce((highest, { id = 0 }) => Math.max(highest, id), 0) + 1;
}

/** Every note is made here, so that all have one hidden class. */
export function makeNote({ beat, beats, key, velocity = USUAL_VELOCITY }: NewNote, id: number): Note {
  return { id, beat, beats, key, velocity };
}

export function makeControl({ beat, type, number = 0, value }: NewNoteControl): NoteControl {
  return { beat, type, number, value };
}

/** Stated ids are kept, except a repeat. */
export function makeNotes(notes: readonly NewNote[]): Note[] {
  const given = new Set<number>();
  let nextId = nextNoteId(notes);
  return notesInOrder(
    notes.map((note) => {
      const id = note.id === undefined || given.has(note.id) ? nextId++ : note.id;
      given.add(id);
      return makeNote(note, id);
    }),
  );
}

export function makeNoteClip(clip: NewNoteClip, id: string): NoteClip {
  const { name = '', beat = 0, offset = 0, loop = null, mute = false } = clip;
  const notes = makeNotes(clip.notes ?? []);
  const controls = inOrderOfBeat((clip.controls ?? []).map(makeControl));
  const lastBeat = notes.reduce((end, note) => Math.max(end, endBeatOf(note)), 0);
  const { beats = lastBeat > offset ? tidy(lastBeat - offset) : EMPTY_CLIP_BEATS } = clip;
  return { id, name, beat, beats, offset, loop, mute, notes, controls };
}

/** At least as many as the clip plays. Each turn of a loop counts, even an empty one. */
function eventCountOf({ beats, loop, notes, controls }: NoteClip): number {
  const turns = loop ? Math.ceil(beats / (loop.end - loop.start) - SLACK_BEATS) : 1;
  return Math.max(1, turns) * Math.max(1, notes.length + controls.length);
}

const isTooLate = (clip: NoteClip): boolean =>
  Math.max(endBeatOf(clip), clip.offset + clip.beats, clip.notes.at(-1)?.beat ?? 0) > NOTE_LIMITS.beat;

/** The limit that a track's clips or takes are past, as the end of "It can hold at most …"; or null. */
export function limitPassedBy(clips: readonly NoteClip[]): string | null {
  const { beat, clipsOnTrack, eventsOnTrack } = NOTE_LIMITS;
  if (clips.length > clipsOnTrack) return `${clipsOnTrack} note clips on a track`;
  if (clips.some(isTooLate)) return `${beat} beats`;
  return clips.reduce((count, clip) => count + eventCountOf(clip), 0) > eventsOnTrack
    ? `${eventsOnTrack} notes and controls on a track, counting each turn of a loop`
    : null;
}

/** As the file holds it, without what is at its default. */
export function noteClipJson({
  id,
  name,
  beat,
  beats,
  offset,
  loop,
  mute,
  notes,
  controls,
}: NoteClip): object {
  return {
    id,
    ...(name !== '' && { name }),
    beat,
    beats,
    ...(offset !== 0 && { offset }),
    ...(loop && { loop }),
    ...(mute && { mute }),
    notes,
    ...(controls.length > 0 && {
      controls: controls.map(({ beat, type, number, value }) =>
        type === 'controller' || type === 'key-pressure'
          ? { beat, type, number, value }
          : { beat, type, value },
      ),
    }),
  };
}
