// Edits within one note clip. Beats are the clip's own, as its notes have them.
import { clamp } from '../../dsp/units.ts';
import { WavedeskError } from '../../errors.ts';
import { areOfOneLane } from '../notes/controls.ts';
import { inOrderOfBeat, makeControl, makeNote, nextNoteId, notesInOrder, tidy } from '../notes/parts.ts';
import { findNoteClips, type Placed } from '../notes/placed.ts';
import * as part from '../notes/schema.ts';
import { NOTE_LIMITS, beat, beats, byBeats, key, noteId, noteIds, velocity } from '../notes/schema.ts';
import { LEAST_BEATS, MAX_KEY, type NewNote, type Note, type NoteClip } from '../notes/types.ts';
import { id, name } from '../schema.ts';
import type { Session } from '../types.ts';
import { fields, flag, listOf, oneOf, validate, wholeIn } from '../validation.ts';
import { defineEdit, type Draw } from './define.ts';
import { count } from './words.ts';

export function requireNoteClip(session: Session, clip: string): Placed<NoteClip> {
  const [placed] = findNoteClips(session, [clip]);
  if (!placed) throw new WavedeskError(`There is no note clip "${clip}".`);
  return placed;
}

function changeClip(
  draft: Session,
  base: Session,
  clipId: string,
  change: (clip: NoteClip) => Partial<Pick<NoteClip, 'notes' | 'controls'>>,
): void {
  const { track, trackIndex, clip } = requireNoteClip(base, clipId);
  const changed = { ...clip, ...change(clip) };
  draft.tracks[trackIndex].noteClips = track.noteClips.map((other) => (other === clip ? changed : other));
}

/** The notes with these ids, and the others. An unknown id is refused. */
function partition({ id, notes }: NoteClip, ids: readonly number[]): [named: Note[], others: Note[]] {
  const wanted = new Set(ids);
  const [named, others]: Note[][] = [[], []];
  for (const note of notes) (wanted.delete(note.id) ? named : others).push(note);
  if (wanted.size > 0) throw new WavedeskError(`There is no note ${[...wanted][0]} in the clip "${id}".`);
  return [named, others];
}

/** Each keeps its place in the list unless it has passed another, so that the history holds only what changed. */
function replacing({ notes }: NoteClip, changed: readonly Note[]): Pick<NoteClip, 'notes'> {
  const byId = new Map(changed.map((note) => [note.id, note]));
  return { notes: notesInOrder(notes.map((note) => byId.get(note.id) ?? note)) };
}

export function withNotesAdded({ notes }: NoteClip, added: readonly NewNote[]): Pick<NoteClip, 'notes'> {
  const firstId = nextNoteId(notes);
  return { notes: notesInOrder([...notes, ...added.map((note, index) => makeNote(note, firstId + index))]) };
}

/** Beats on a coarse grid, so that edges often meet, and within the frames that `Draw` picks. */
export const drawBeat = (draw: Draw): number => draw.upTo(12) / 32;

export function drawNotes(draw: Draw): NewNote[] {
  return Array.from({ length: 1 + draw.upTo(4) }, () => ({
    beat: drawBeat(draw),
    beats: 1 / 32 + drawBeat(draw),
    key: draw.pick([48, 60, 64, 67]),
    velocity: 40 + draw.upTo(80),
  }));
}

export const drawNoteClip = (draw: Draw): NoteClip =>
  draw.pick(draw.session.tracks.flatMap(({ noteClips }) => noteClips));

function drawSome(draw: Draw): { clip: string; notes: number[] } {
  const { id, notes } = drawNoteClip(draw);
  const first = draw.pick(notes);
  return { clip: id, notes: notes.filter((note) => note === first || draw.maybe()).map((note) => note.id) };
}

export const noteEdits = {
  /** They get the ids from `nextNoteId` on. */
  addNotes: defineEdit({
    fields: fields({ clip: id, notes: part.notes }),
    label: ({ notes }) => `Add ${count(notes, 'note')}`,
    apply: (draft, edit, base) =>
      changeClip(draft, base, edit.clip, (clip) => withNotesAdded(clip, edit.notes)),
    example: (draw) => ({ clip: drawNoteClip(draw).id, notes: drawNotes(draw) }),
  }),

  removeNotes: defineEdit({
    fields: fields({ clip: id, notes: noteIds }),
    label: ({ notes }) => `Delete ${count(notes, 'note')}`,
    apply: (draft, edit, base) =>
      changeClip(draft, base, edit.clip, (clip) => ({ notes: partition(clip, edit.notes)[1] })),
    example: drawSome,
  }),

  /** The move stops at beat 0 and at the ends of the keyboard, so the notes keep their formation. */
  moveNotes: defineEdit({
    fields: fields({ clip: id, notes: noteIds }, { byBeats, byKeys: wholeIn(-MAX_KEY, MAX_KEY), copy: flag }),
    label: ({ notes, copy, byBeats }) =>
      `${copy ? 'Copy' : byBeats ? 'Move' : 'Transpose'} ${count(notes, 'note')}`,
    apply: (draft, edit, base) =>
      changeClip(draft, base, edit.clip, (clip) => {
        const [named] = partition(clip, edit.notes);
        const byBeats = Math.max(edit.byBeats ?? 0, -(named.at(0)?.beat ?? 0));
        const byKeys = named.reduce((keys, { key }) => clamp(keys, -key, MAX_KEY - key), edit.byKeys ?? 0);
        const moved = named.map((note) =>
          makeNote({ ...note, beat: tidy(note.beat + byBeats), key: note.key + byKeys }, note.id),
        );
        return edit.copy ? withNotesAdded(clip, moved) : replacing(clip, moved);
      }),
    example: (draw) => ({
      ...drawSome(draw),
      byBeats: drawBeat(draw) - 1 / 8,
      byKeys: draw.upTo(25) - 12,
      copy: draw.maybe(),
    }),
  }),

  /** No note gets shorter than `leastBeats`, unless it was. */
  resizeNotes: defineEdit({
    fields: fields(
      { clip: id, notes: noteIds, edge: oneOf(['start', 'end']), byBeats },
      { leastBeats: beats },
    ),
    label: ({ notes }) => `Resize ${count(notes, 'note')}`,
    apply: (draft, { edge, byBeats, leastBeats = 1 / 64, ...edit }, base) =>
      changeClip(draft, base, edit.clip, (clip) => {
        const resized = partition(clip, edit.notes)[0].map((note) => {
          const wanted = edge === 'end' ? byBeats : Math.min(note.beat, -byBeats);
          const growth = clamp(wanted, Math.min(0, leastBeats - note.beats), NOTE_LIMITS.beat - note.beats);
          const beat = edge === 'end' ? note.beat : tidy(note.beat - growth);
          return makeNote(
            { ...note, beat, beats: Math.max(LEAST_BEATS, tidy(note.beats + growth)) },
            note.id,
          );
        });
        return replacing(clip, resized);
      }),
    example: (draw) => ({
      ...drawSome(draw),
      edge: draw.pick(['start', 'end'] as const),
      byBeats: drawBeat(draw) - 1 / 8,
    }),
  }),

  /** Gives each note values of its own. `verb` names it in the history, as in "Quantise". */
  setNotes: defineEdit({
    fields: fields(
      {
        clip: id,
        notes: listOf(fields({ id: noteId }, { beat, beats, key, velocity }), NOTE_LIMITS.eventsOnTrack),
      },
      { verb: name },
    ),
    label: ({ notes, verb = 'Change' }) => `${verb} ${count(notes, 'note')}`,
    apply: (draft, edit, base) =>
      changeClip(draft, base, edit.clip, (clip) => {
        const changes = new Map(edit.notes.map((change) => [change.id, change]));
        const changed = partition(clip, [...changes.keys()])[0].map((note) => {
          const {
            beat = note.beat,
            beats = note.beats,
            key = note.key,
            velocity,
          } = changes.get(note.id) ?? {};
          return makeNote({ beat, beats, key, velocity: velocity ?? note.velocity }, note.id);
        });
        return replacing(clip, changed);
      }),
    example(draw) {
      const { clip, notes } = drawSome(draw);
      return { clip, notes: notes.map((id) => ({ id, velocity: 1 + draw.upTo(127), beat: drawBeat(draw) })) };
    },
  }),

  /** Replaces the controls of one lane from `start` up to `end`, and by default all of them. */
  setControls: defineEdit({
    fields: fields(
      {
        clip: id,
        lane: fields({ type: part.controlType }, { number: key }),
        points: listOf(fields({ beat, value: part.controlValue }), NOTE_LIMITS.eventsOnTrack),
      },
      { start: beat, end: beat },
    ),
    label: ({ lane: { type, number }, points }) =>
      `${points.length > 0 ? 'Draw' : 'Delete'} ${type === 'controller' ? `${type} ${number}` : type.replace('-', ' ')}`,
    apply: (draft, { lane, points, start = 0, end = Infinity, ...edit }, base) =>
      changeClip(draft, base, edit.clip, ({ controls }) => {
        const drawn = points.map((point) => ({ ...lane, ...point }));
        const kept = controls.filter(
          (control) =>
            !areOfOneLane(control, { type: lane.type, number: lane.number ?? 0 }) ||
            control.beat < start ||
            control.beat >= end,
        );
        const checked = validate(fields({ points: part.controls }), { points: drawn }, 'The edit').points;
        return { controls: inOrderOfBeat([...kept, ...checked.map(makeControl)]) };
      }),
    example: (draw) => ({
      clip: drawNoteClip(draw).id,
      lane: draw.pick([{ type: 'controller', number: 64 }, { type: 'bend' }] as const),
      points: [0, 1].map(() => ({ beat: drawBeat(draw), value: draw.pick([0, 127]) })),
      start: drawBeat(draw),
    }),
  }),
};
