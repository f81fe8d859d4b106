// What the piano roll's commands do with the cursor and the selection.
import { clamp } from '../../engine/dsp/units.ts';
import { SLACK_BEATS, endBeatOf, tidy } from '../../engine/session/notes/parts.ts';
import { MAX_KEY, type Note } from '../../engine/session/notes/types.ts';
import type { Direction } from '../arrange/actions/navigate.ts';
import { notationOf } from '../controls/notation.ts';
import { askValue } from '../dialogs/dialogs.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { hint, sound } from './audition.ts';
import {
  addNotes,
  changeNotes,
  describeNotes,
  endEdit,
  moved,
  newNoteAt,
  notesIn,
  removeNotes,
  resized,
} from './edits.ts';
import { withinVelocity } from './reshape.ts';
import type { Cell, Roll } from './roll.svelte.ts';

const CHORD_MS = 700;
/** From the line at or before the first of them. */
let copied: readonly Note[] = [];

export function putCursor(roll: Roll, cell: Cell): void {
  roll.cursor = cell;
  roll.view.reveal(roll.grid.cellAt(cell.beat), roll.rows.nearestRowOf(cell.key));
}

/** The cursor selects what it lands on, or with `extends`, all from where it began. */
export function goTo(roll: Roll, cell: Cell, isExtending = false): void {
  const from = roll.cursor;
  putCursor(roll, cell);
  const place = `${roll.nameOf(cell.key)}, ${roll.grid.placeText(cell.beat)}`;
  if (isExtending) {
    const anchor = roll.anchor ?? from;
    const [low, high] = [anchor.key, cell.key].sort((first, second) => first - second);
    const start = roll.grid.cellAt(Math.min(anchor.beat, cell.beat)).start + SLACK_BEATS;
    const end = roll.grid.cellAt(Math.max(anchor.beat, cell.beat)).end - SLACK_BEATS;
    roll.select(
      roll.clip.notes.filter(
        (note) => note.key >= low && note.key <= high && note.beat < end && endBeatOf(note) > start,
      ),
    );
    roll.anchor = anchor;
    return roll.say(`${roll.selected.size} selected, up to ${place}`);
  }
  const notes = notesIn(roll, cell);
  const isNew = notes.some(({ id }) => !roll.selected.has(id));
  roll.select(notes);
  if (isNew) hint(roll, notes);
  else if (cell.key !== from.key) hint(roll, [newNoteAt(roll, cell)]);
  const outside = roll.scale && !roll.scale.has(cell.key % 12) ? ', outside the scale' : '';
  if (notes.length === 0) roll.say(`${place}, empty${outside}`);
  else roll.say(isNew ? describeNotes(roll, notes) + outside : `${place}, held`);
}

export function stepCursor(roll: Roll, across: -1 | 0 | 1, upRows: number, isExtending = false): void {
  const { cursor, rows, grid } = roll;
  const beat = across === 0 ? cursor.beat : grid.beside(cursor.beat, across);
  goTo(roll, { beat, key: rows.keyAt(rows.nearestRowOf(cursor.key) - upRows) }, isExtending);
}

/** In the clip's order, so a chord is gone through from its lowest note. */
export function goToNote(roll: Roll, direction: Direction): void {
  const { clip, cursor, selectedNotes } = roll;
  const after = clip.notes.findIndex(({ beat, key }) => (beat - cursor.beat || key - cursor.key) >= 0);
  const between = (after < 0 ? clip.notes.length : after) - Number(direction < 0);
  const index = selectedNotes.length === 1 ? clip.notes.indexOf(selectedNotes[0]) + direction : between;
  const note = clip.notes[index] as Note | undefined;
  if (!note) return roll.say(direction > 0 ? 'No later note' : 'No earlier note');
  putCursor(roll, note);
  roll.select([note]);
  hint(roll, [note]);
  roll.say(describeNotes(roll, [note]));
}

export function selectNotes(roll: Roll, notes: readonly Note[]): void {
  roll.select(notes);
  roll.say(`${describeNotes(roll, notes)} selected`);
}

export function toggleNote(roll: Roll): Promise<void> {
  const notes = notesIn(roll, roll.cursor);
  if (notes.length > 0) return removeNotes(roll, notes);
  const note = newNoteAt(roll, roll.cursor);
  hint(roll, [note]);
  return addNotes(roll, [note]);
}

/** For entering a line: the cursor moves on to the note's end. */
export async function enterNote(roll: Roll): Promise<void> {
  const note = notesIn(roll, roll.cursor).at(0) ?? newNoteAt(roll, roll.cursor);
  hint(roll, [note]);
  if (note.id === 0) await addNotes(roll, [note]);
  putCursor(roll, { beat: endBeatOf(note), key: note.key });
}

async function change(roll: Roll, verb: string, after: readonly Note[]): Promise<void> {
  const before = roll.selectedNotes;
  await changeNotes(roll, verb, before, after);
  if (after.length === 1) roll.takeAsPen(after[0]);
  if (after[0].beat !== before[0].beat || after[0].key !== before[0].key) putCursor(roll, after[0]);
  if (after[0].key !== before[0].key || after[0].velocity !== before[0].velocity) hint(roll, after);
  roll.anchor = null;
}

export const nudge = (roll: Roll, direction: Direction): Promise<void> =>
  change(roll, 'Move', moved(roll, roll.selectedNotes, direction * roll.grid.step, 0));

export const moveByRow = (roll: Roll, direction: Direction): Promise<void> =>
  change(roll, 'Transpose', moved(roll, roll.selectedNotes, 0, direction));

export async function transpose(roll: Roll, semitones: number): Promise<void> {
  const notes = roll.selectedNotes.map((note) => ({ ...note, key: note.key + semitones }));
  if (notes.every(({ key }) => key >= 0 && key <= MAX_KEY)) return change(roll, 'Transpose', notes);
  host.notify({ level: 'info', text: 'That would take a note off the keyboard.' });
}

export const resize = (roll: Roll, edge: 'start' | 'end', direction: Direction): Promise<void> =>
  change(roll, 'Resize', resized(roll.selectedNotes, edge, direction * roll.grid.step, roll.grid.step));

export const changeVelocity = (roll: Roll, velocityOf: (velocity: number) => number): Promise<void> =>
  change(
    roll,
    'Change the velocity of',
    roll.selectedNotes.map((note) => ({ ...note, velocity: withinVelocity(velocityOf(note.velocity)) })),
  );

export function askWhole(label: string, value: number, min: number, max: number): Promise<number | null> {
  return askValue({
    title: label,
    action: 'Set',
    label,
    value,
    notation: notationOf({ unit: '', min, max, integer: true }),
  });
}

/** The copy follows at a musical distance: whole bars, or for a short figure, a whole share of one. */
export async function duplicate(roll: Roll): Promise<void> {
  const { selectedNotes: notes, grid } = roll;
  const start = grid.nearest(notes[0].beat);
  const end = notes.reduce(
    (last, note) => Math.max(last, roll.showsSteps ? note.beat + grid.step : endBeatOf(note)),
    0,
  );
  const bar = grid.barAt(start);
  const [span, barBeats] = [Math.max(grid.step, grid.nearest(end) - start), bar.end - bar.start];
  const units = [bar.countBeats, barBeats].filter((unit) => span > unit / 2 + SLACK_BEATS);
  const unit = notes.length === 1 ? span : (units.at(-1) ?? span);
  const copies = moved(roll, notes, unit * Math.ceil(span / unit - SLACK_BEATS), 0);
  await addNotes(roll, copies, 'Duplicate');
  putCursor(roll, copies[0]);
}

export function copy(roll: Roll): void {
  const start = roll.grid.cellAt(roll.selectedNotes[0].beat).start;
  copied = roll.selectedNotes.map((note) => ({ ...note, beat: note.beat - start }));
  roll.say(`Copied ${describeNotes(roll, roll.selectedNotes)}`);
}

/** At the cursor, which moves on so that the next paste follows. */
export async function paste(roll: Roll): Promise<void> {
  if (copied.length === 0) return roll.say('No notes have been copied');
  const { grid, cursor } = roll;
  const start = Math.max(0, grid.cellAt(cursor.beat).start);
  const notes = copied.map((note) => ({ ...note, beat: tidy(start + note.beat) }));
  await addNotes(roll, notes, 'Paste');
  const end = notes.reduce((last, note) => Math.max(last, endBeatOf(note)), 0);
  putCursor(roll, { ...cursor, beat: grid.cellAt(end - 1e-6).end });
}

/** Plays and names all that sounds at the cursor. */
export function playChord(roll: Roll): void {
  const { start, end } = roll.grid.cellAt(roll.cursor.beat);
  const notes = roll.clip.notes.filter(
    (note) => note.beat < end - SLACK_BEATS && endBeatOf(note) > start + SLACK_BEATS,
  );
  sound(roll, notes, CHORD_MS);
  const names = notes.map(({ key }) => key).sort((first, second) => first - second);
  roll.say(names.map((key) => roll.nameOf(key)).join(', ') || 'Silence');
}

export async function moveEnd(roll: Roll, wanted: number): Promise<void> {
  const { clip, grid } = roll;
  const end = clamp(wanted, grid.cellAt(Math.max(clip.loop?.start ?? 0, roll.heard.start)).end, Infinity);
  if (await host.edit(endEdit(clip, end))) roll.say(`Ends at ${grid.placeText(end)}`);
}
