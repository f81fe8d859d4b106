// The edits that the piano roll makes, by pointer and by key alike.
import { clamp } from '../../engine/dsp/units.ts';
import type { Edit, EditOf } from '../../engine/session/edits/types.ts';
import { SLACK_BEATS, endBeatOf, nextNoteId, tidy } from '../../engine/session/notes/parts.ts';
import { ownBeatAt } from '../../engine/session/notes/played.ts';
import type { Note, NoteClip } from '../../engine/session/notes/types.ts';
import { attempt } from '../commands/table.ts';
import { host } from '../host/host.svelte.ts';
import { heardRangeOf, lengthText } from './grid.ts';
import type { Cell, Roll } from './roll.svelte.ts';

const FIELDS = ['beat', 'beats', 'key', 'velocity'] as const;
let lastAction: Promise<unknown> = Promise.resolve();

/** Keys can come faster than the host answers, and each must act on what the one before it made. */
export function inTurn(action: () => unknown): Promise<unknown> {
  return (lastAction = lastAction.then(() => attempt(action)));
}

export const idsOf = (notes: readonly Note[]): number[] => notes.map(({ id }) => id);

export function describeNotes(roll: Roll, notes: readonly Note[]): string {
  if (notes.length === 0) return 'No notes';
  const [{ key, beat, beats, velocity }] = notes;
  const place = roll.grid.placeText(beat);
  if (notes.length > 1) return `${notes.length} notes from ${roll.nameOf(key)}, ${place}`;
  return `${roll.nameOf(key)}, ${place}, ${lengthText(beats)} long, velocity ${velocity}`;
}

/** Moves the end of what is heard: the loop's, if the clip reaches that, or else the clip's. */
export function endEdit(clip: NoteClip, end: number): Edit {
  const { id, loop } = clip;
  const offset = ownBeatAt(clip, 0);
  const beats = tidy(end - offset);
  if (!loop || (end <= loop.end && heardRangeOf(clip).end < loop.end))
    return { type: 'setNoteClip', clip: id, changes: { beats } };
  const changes = { offset, loop: { start: loop.start, end }, beats: Math.max(clip.beats, beats) };
  return { type: 'setNoteClip', clip: id, changes };
}

/** A note that is put past the end makes the clip longer, by whole bars. */
function withRoomFor(roll: Roll, placed: readonly Note[], edit: Edit, label: string): Edit {
  const last = placed.reduce((latest, { beat }) => Math.max(latest, beat), -Infinity);
  if (last < heardRangeOf(roll.clip).end - SLACK_BEATS) return edit;
  return { type: 'batch', label, edits: [edit, endEdit(roll.clip, roll.grid.barAt(last).end)] };
}

const labelOf = (verb: string, { length }: readonly Note[]): string =>
  `${verb} ${length === 1 ? 'note' : `${length} notes`}`;

async function commit(roll: Roll, edit: Edit | null): Promise<boolean> {
  const { draft } = roll;
  const isDone = edit !== null && (await host.edit(edit));
  // The next gesture may have begun.
  if (roll.draft === draft) roll.draft = null;
  return isDone;
}

/** They become the selection, whatever ids they came with. */
export async function addNotes(roll: Roll, added: readonly Note[], verb = 'Add'): Promise<void> {
  const firstId = nextNoteId(roll.clip.notes);
  const label = labelOf(verb, added);
  const notes = added.map(({ beat, beats, key, velocity }) => ({ beat, beats, key, velocity }));
  const edit = withRoomFor(roll, added, { type: 'addNotes', clip: roll.clip.id, notes }, label);
  const named: Edit =
    edit.type === 'batch' || verb === 'Add' ? edit : { type: 'batch', label, edits: [edit] };
  if (!(await commit(roll, added.length > 0 ? named : null))) return;
  roll.select(added.map((_, index) => ({ id: firstId + index })));
  roll.say(`Added ${describeNotes(roll, added)}`);
}

export async function removeNotes(roll: Roll, wanted: readonly Note[]): Promise<void> {
  // The edit before this one may have taken some.
  const ids = new Set(idsOf(wanted));
  const notes = roll.clip.notes.filter(({ id }) => ids.has(id));
  const edit: Edit = { type: 'removeNotes', clip: roll.clip.id, notes: idsOf(notes) };
  if (!(await commit(roll, notes.length > 0 ? edit : null))) return;
  roll.select([]);
  roll.say(`Deleted ${describeNotes(roll, notes)}`);
}

/** Holds only what differs between two lists of the same notes, and is null if nothing does. */
export function changeEdit(
  clip: string,
  verb: string,
  before: readonly Note[],
  after: readonly Note[],
): EditOf<'setNotes'> | null {
  const notes = after.flatMap((note, index) => {
    const changed = FIELDS.filter((field) => note[field] !== before[index][field]);
    return changed.length === 0
      ? []
      : { id: note.id, ...Object.fromEntries(changed.map((field) => [field, note[field]])) };
  });
  return notes.length > 0 ? { type: 'setNotes', clip, notes, verb } : null;
}

export async function changeNotes(
  roll: Roll,
  verb: string,
  before: readonly Note[],
  after: readonly Note[],
): Promise<void> {
  const edit = changeEdit(roll.clip.id, verb, before, after);
  // It shows at once, however long the host takes.
  roll.draft ??= { notes: after, hidden: new Set(idsOf(before)) };
  const { end } = heardRangeOf(roll.clip);
  const movedOut = after.filter(({ beat }, index) => beat !== before[index].beat && before[index].beat < end);
  const isDone = await commit(roll, edit && withRoomFor(roll, movedOut, edit, labelOf(verb, after)));
  roll.say(isDone ? describeNotes(roll, after) : 'Nothing changed');
}

export const newNoteAt = (roll: Roll, { beat, key }: Cell): Note => ({
  id: 0,
  beat,
  beats: roll.newBeats,
  key,
  velocity: roll.pen.velocity,
});

/** Upwards by rows, so that in a folded scale it is by degrees. The move stops at the edges, and keeps their formation. */
export function moved(
  { rows }: Roll,
  notes: readonly Note[],
  wantedBeats: number,
  wantedRows: number,
): Note[] {
  const byBeats = Math.max(wantedBeats, -(notes.at(0)?.beat ?? 0));
  const byRows = notes.reduce((count, { key }) => {
    const row = rows.rowOf(key);
    return clamp(count, row - rows.keys.length + 1, row);
  }, wantedRows);
  return notes.map(({ id, beat, beats, key, velocity }) => ({
    id,
    beat: byBeats === 0 ? beat : tidy(beat + byBeats),
    beats,
    key: rows.keyAt(rows.rowOf(key) - byRows),
    velocity,
  }));
}

/** None gets shorter than `leastBeats`, unless it was. */
export function resized(
  notes: readonly Note[],
  edge: 'start' | 'end',
  byBeats: number,
  leastBeats: number,
): Note[] {
  return notes.map((note) => {
    const wanted = edge === 'end' ? byBeats : Math.min(note.beat, -byBeats);
    const growth = Math.max(wanted, Math.min(0, leastBeats - note.beats));
    const beat = edge === 'end' ? note.beat : tidy(note.beat - growth);
    return growth === 0 ? note : { ...note, beat, beats: tidy(note.beats + growth) };
  });
}

/** The notes of a row that sound in the cell at a beat, or in the step view, that begin nearest to it. */
export function notesIn(roll: Roll, { beat, key }: Cell): Note[] {
  const { start, end } = roll.grid.cellAt(beat);
  return roll.notesNear(start - roll.grid.step, end).filter((note) => {
    if (note.key !== key) return false;
    if (roll.showsSteps) return Math.abs(note.beat - start) < end - start && stepOf(roll, note) === start;
    return note.beat < end - SLACK_BEATS && endBeatOf(note) > start + SLACK_BEATS;
  });
}

/** A note that is a little early belongs to the step that it was meant for, and a swung one stays in its own. */
export const stepOf = ({ grid }: Roll, { beat }: Note): number => grid.cellAt(beat + grid.step / 4).start;
