// What the pointer does among the notes.
import { endBeatOf, tidy } from '../../engine/session/notes/parts.ts';
import type { Note } from '../../engine/session/notes/types.ts';
import { describeShortcut, hasMod } from '../commands/shortcuts.ts';
import { hint } from './audition.ts';
import { drag, pointerIn, type Gesture, type Pointer } from './drag.ts';
import {
  addNotes,
  changeNotes,
  describeNotes,
  idsOf,
  inTurn,
  moved,
  newNoteAt,
  notesIn,
  removeNotes,
  resized,
} from './edits.ts';
import { lengthText } from './grid.ts';
import { withinVelocity } from './reshape.ts';
import type { Cell, Roll } from './roll.svelte.ts';
import { rollSettings } from './settings.ts';

const EDGE_PIXELS = 6;
/** However short a note is, it can be hit. */
const LEAST_NOTE_PIXELS = 4;
const LEAST_FREE_BEATS = 1 / 64;

export interface Hit {
  readonly note: Note;
  readonly edge: 'start' | 'end' | null;
}

/** So that the second half of a double click does not delete what the first drew. */
let pressesSinceDrawing = Infinity;

/** Null below the last row. */
export function cellAt({ view, rows, grid }: Roll, { x, y }: Pointer): Cell | null {
  const key = rows.keys[view.rowAt(y)] as number | undefined;
  return key === undefined ? null : { beat: Math.max(0, grid.cellAt(view.beatAt(x)).start), key };
}

export function hitAt(roll: Roll, pointer: Pointer): Hit | null {
  const { view } = roll;
  const cell = cellAt(roll, pointer);
  if (!cell) return null;
  const [beat, leastBeats] = [view.beatAt(pointer.x), LEAST_NOTE_PIXELS / view.pixelsPerBeat];
  const note = roll.showsSteps
    ? notesIn(roll, cell).at(0)
    : roll
        .notesNear(beat - leastBeats, beat + leastBeats)
        .findLast(
          (other) =>
            other.key === cell.key &&
            other.beat <= beat &&
            beat < other.beat + Math.max(other.beats, leastBeats),
        );
  if (!note || roll.showsSteps) return note ? { note, edge: null } : null;
  const [left, right] = [view.xOf(note.beat), view.xOf(endBeatOf(note))];
  const reach = Math.min(EDGE_PIXELS, (right - left) / 4);
  if (reach < 1.5) return { note, edge: null };
  return { note, edge: pointer.x > right - reach ? 'end' : pointer.x < left + reach ? 'start' : null };
}

/** How far an edge goes: to a line, or by whole steps so that it keeps its feel, whichever is nearer. Shift frees it. */
function snapped({ grid, view }: Roll, edge: number, fromBeat: number, { x, event }: Pointer): number {
  const wanted = view.beatAt(x) - fromBeat;
  if (event.shiftKey) return wanted;
  const [toLine, bySteps] = [grid.nearest(edge + wanted) - edge, grid.step * Math.round(wanted / grid.step)];
  const isStill = Math.abs(wanted) * view.pixelsPerBeat < EDGE_PIXELS && bySteps === 0;
  return tidy(isStill || Math.abs(bySteps - wanted) <= Math.abs(toLine - wanted) ? bySteps : toLine);
}

function drawing(roll: Roll, cell: Cell): Gesture {
  let note = newNoteAt(roll, cell);
  roll.select([]);
  hint(roll, [note]);
  pressesSinceDrawing = 0;
  return {
    move({ x, event, hasMoved }) {
      const end = roll.view.beatAt(x);
      const { end: cellEnd } = roll.grid.cellAt(Math.max(note.beat, end));
      const beats = event.shiftKey ? Math.max(LEAST_FREE_BEATS, end - note.beat) : cellEnd - note.beat;
      if (hasMoved) note = { ...note, beats: tidy(beats) };
      roll.draft = { notes: [note] };
      return lengthText(note.beats);
    },
    end() {
      roll.takeAsPen(note);
      return addNotes(roll, [note]);
    },
  };
}

/** Along one row, it fills steps, or empties them if it began on a full one. */
function stepping(roll: Roll, first: Cell, erases: boolean): Gesture {
  const [passed, notes] = [new Set<number>(), [] as Note[]];
  let last = first.beat;
  roll.select([]);
  if (!erases) hint(roll, [newNoteAt(roll, first)]);
  return {
    move({ x }) {
      const reached = Math.max(0, roll.grid.cellAt(roll.view.beatAt(x)).start);
      for (
        let beat = Math.min(last, reached);
        beat <= Math.max(last, reached);
        beat = roll.grid.beside(beat, 1)
      ) {
        if (passed.has(beat)) continue;
        passed.add(beat);
        const there = notesIn(roll, { ...first, beat });
        if (erases) notes.push(...there);
        else if (there.length === 0) notes.push(newNoteAt(roll, { ...first, beat }));
      }
      last = reached;
      roll.draft = erases ? { hidden: new Set(idsOf(notes)) } : { notes: [...notes] };
      return undefined;
    },
    end: () => (erases ? removeNotes : addNotes)(roll, notes),
  };
}

function selecting(roll: Roll, from: Pointer): Gesture {
  const { view, rows } = roll;
  const kept = from.event.shiftKey ? roll.selectedNotes : [];
  const [fromBeat, fromRow] = [view.beatAt(from.x), view.rowAt(from.y)];
  return {
    crossesRows: true,
    move({ x, y, hasMoved }) {
      const [start, end] = [fromBeat, view.beatAt(x)].sort((first, second) => first - second);
      const [top, bottom] = [fromRow, view.rowAt(y)].sort((first, second) => first - second);
      const within = (note: Note): boolean =>
        note.beat < end &&
        note.beat + note.beats > start &&
        rows.rowOf(note.key) >= top &&
        rows.rowOf(note.key) <= bottom;
      roll.marquee = hasMoved ? { start, end, top, bottom } : null;
      roll.select([...kept, ...(hasMoved ? roll.clip.notes.filter(within) : [])]);
      return undefined;
    },
    end: () => roll.say(`${describeNotes(roll, roll.selectedNotes)} selected`),
  };
}

/** Moves, copies, resizes or changes the velocity of the selection, by one of its notes. */
function holding(roll: Roll, { note, edge }: Hit, from: Pointer): Gesture {
  const { view } = roll;
  const wasSelected = roll.selected.has(note.id);
  const isAdding = from.event.shiftKey;
  if (!wasSelected) roll.select(isAdding ? [...roll.selectedNotes, note] : [note]);
  const before = roll.selectedNotes;
  const [index, hidden] = [before.indexOf(note), new Set(idsOf(before))];
  const [fromBeat, fromRow] = [view.beatAt(from.x), view.rowAt(from.y)];
  const mode = from.event.altKey ? 'velocity' : (edge ?? 'move');
  let [after, copies] = [before, false];
  hint(roll, [note]);

  function changed(pointer: Pointer): readonly Note[] {
    if (mode === 'velocity')
      return before.map((other) => ({
        ...other,
        velocity: withinVelocity(other.velocity + from.y - pointer.y),
      }));
    const byBeats = snapped(roll, mode === 'end' ? endBeatOf(note) : note.beat, fromBeat, pointer);
    if (mode === 'move') return moved(roll, before, byBeats, fromRow - view.rowAt(pointer.y));
    return resized(before, mode, byBeats, pointer.event.shiftKey ? LEAST_FREE_BEATS : roll.grid.step);
  }

  return {
    crossesRows: mode === 'move',
    move(pointer) {
      if (!pointer.hasMoved) return undefined;
      const lastKey = after[index].key;
      [after, copies] = [changed(pointer), mode === 'move' && hasMod(pointer.event)];
      const { key, beat, beats, velocity } = after[index];
      if (key !== lastKey) hint(roll, [after[index]]);
      roll.draft = { notes: after, hidden: copies ? undefined : hidden };
      if (mode === 'move') return `${roll.nameOf(key)}, ${roll.grid.placeText(beat)}`;
      return mode === 'velocity' ? `Velocity ${velocity}` : lengthText(beats);
    },
    end(hasMoved) {
      const held = after[index];
      roll.takeAsPen(held);
      roll.cursor = held;
      if (!hasMoved) {
        if (wasSelected) roll.select(isAdding ? before.filter((other) => other !== note) : [note]);
        return roll.say(`${describeNotes(roll, roll.selectedNotes)} selected`);
      }
      if (copies)
        return addNotes(roll, held.beat === note.beat && held.key === note.key ? [] : after, 'Copy');
      if (mode === 'velocity') hint(roll, [held]);
      const verb = {
        move: held.beat === note.beat ? 'Transpose' : 'Move',
        velocity: 'Change the velocity of',
      };
      return changeNotes(roll, mode === 'move' || mode === 'velocity' ? verb[mode] : 'Resize', before, after);
    },
  };
}

function gestureAt(roll: Roll, pointer: Pointer): Gesture {
  const [cell, hit] = [cellAt(roll, pointer), hitAt(roll, pointer)];
  const { shiftKey, altKey } = pointer.event;
  const draws = rollSettings.draws.value && !shiftKey;
  if (cell) roll.cursor = cell;
  const isInSelection =
    hit && roll.selected.has(hit.note.id) && roll.selected.size > 1 && hasMod(pointer.event);
  if (cell && draws && roll.showsSteps && !(hit && altKey) && !isInSelection)
    return stepping(roll, cell, hit !== null);
  if (hit) return holding(roll, hit, pointer);
  return cell && draws ? drawing(roll, cell) : selecting(roll, pointer);
}

export const pointerOf = (event: MouseEvent): Pointer =>
  pointerIn((event.currentTarget as Element).getBoundingClientRect(), event);

export function pressNotes(roll: Roll, press: PointerEvent): void {
  const pointer = pointerOf(press);
  if (press.button === 0) {
    pressesSinceDrawing++;
    // A second press can come before the host has answered the first, whose note must not be drawn twice.
    const { key, beat } = cellAt(roll, pointer) ?? {};
    const isPending = roll.draft?.notes?.some(
      (note) => note.id === 0 && note.key === key && note.beat === beat,
    );
    if (!isPending) drag(roll, press, gestureAt(roll, pointer));
  } else if (press.button === 2) {
    const hit = hitAt(roll, pointer);
    roll.cursor = cellAt(roll, pointer) ?? roll.cursor;
    if (hit && !roll.selected.has(hit.note.id)) roll.select([hit.note]);
  }
}

/** Deletes a note, or makes one where there is none. */
export function doubleClickNotes(roll: Roll, event: MouseEvent): void {
  const pointer = pointerOf(event);
  const [cell, hit] = [cellAt(roll, pointer), hitAt(roll, pointer)];
  const { value: draws } = rollSettings.draws;
  if (!cell || (draws && (roll.showsSteps || !hit || pressesSinceDrawing < 2))) return;
  if (!hit) hint(roll, [newNoteAt(roll, cell)]);
  void inTurn(() => (hit ? removeNotes(roll, [hit.note]) : addNotes(roll, [newNoteAt(roll, cell)])));
}

/** For the status bar. */
export function hintFor({ showsSteps }: Roll, hit: Hit | null): string {
  const [mod, alt] = ['Mod', 'Alt'].map(describeShortcut);
  const { value: draws } = rollSettings.draws;
  if (draws && showsSteps)
    return `Click or drag to fill and empty steps · ${alt}+drag for velocity · Shift+drag to select`;
  if (hit?.edge) return 'Drag to resize · Shift lets go of the grid';
  if (hit)
    return `Drag to move · ${mod} copies · Shift lets go of the grid · ${alt}+drag for velocity · Double-click to delete`;
  return draws
    ? 'Click to add a note, or drag for its length · Shift+drag to select'
    : 'Drag to select · Double-click to add a note';
}
