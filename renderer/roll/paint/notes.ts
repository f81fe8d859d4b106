// The notes, as bars or as steps, with their ghosts and what the pointer and the keys are doing to them.
import type { Note } from '../../../engine/session/notes/types.ts';
import { inksFor } from '../../arrange/paint/inks.ts';
import { SMALL_CANVAS_FONT } from '../../arrange/paint/text.ts';
import type { Surface } from '../../controls/canvas.ts';
import { theme } from '../../controls/theme.svelte.ts';
import { stepOf } from '../edits.ts';
import { ghostsOf } from '../ghosts.ts';
import type { Roll } from '../roll.svelte.ts';
import { rollSettings } from '../settings.ts';
import { fillWith, paintLines, paintRows, paintUnheard, shownLines, shownRows } from './backdrop.ts';

/** With more in view, notes lose their corners and names, and those that touch are filled as one. */
const MOST_DETAILED_NOTES = 800;
const LEAST_STEP_PIXELS = 7;
const NAME_PIXELS = 28;

/** Joins what touches within a row. Spans must come in order of their start. */
function runFiller(
  { context, width }: Surface,
  { view, rows, grid }: Roll,
): { add(key: number, start: number, end: number): void; finish(): void } {
  const { startBeat, pixelsPerBeat, rowHeight, top, height } = view;
  const [lefts, rights] = [0, 1].map(() => new Int32Array(rows.keys.length).fill(-9));
  // Where a step is under a pixel, so narrow a gap is only rounding.
  const gapPixels = grid.step * pixelsPerBeat < 1 ? 2 : 0;
  const fill = (row: number): void => {
    if (rights[row] > 0)
      context.fillRect(lefts[row], row * rowHeight - top + 1, rights[row] - lefts[row], rowHeight - 2);
  };
  return {
    add(key, start, end) {
      const row = rows.rowOf(key);
      const left = Math.max(0, Math.round((start - startBeat) * pixelsPerBeat));
      if (
        row < 0 ||
        end < startBeat ||
        left > width ||
        (row + 1) * rowHeight < top ||
        row * rowHeight > top + height
      )
        return;
      const right = Math.min(width, Math.max(left + 1, Math.round((end - startBeat) * pixelsPerBeat) - 1));
      if (left > rights[row] + gapPixels || left < lefts[row]) {
        fill(row);
        lefts[row] = left;
        rights[row] = right;
      } else if (right > rights[row]) rights[row] = right;
    },
    finish: () => lefts.forEach((_, row) => fill(row)),
  };
}

function paintGhosts(surface: Surface, roll: Roll): void {
  const { shift } = roll.grid;
  for (const { color, notes } of ghostsOf(roll)) {
    const runs = runFiller(surface, roll);
    fillWith(surface, color, 0.2);
    for (const { note, start, end } of notes) runs.add(note.key, start - shift, end - shift);
    runs.finish();
  }
}

function fillRounded(
  { context }: Surface,
  x: number,
  y: number,
  width: number,
  height: number,
  radius: number,
): void {
  context.beginPath();
  context.roundRect(x, y, width, height, radius);
  context.fill();
}

/** Alternate beats have alternate shades, as on a drum machine. */
function paintEmptySteps(surface: Surface, roll: Roll): void {
  const { view, grid } = roll;
  const rows = shownRows(roll);
  for (const beat of shownLines(roll, () => grid.step, LEAST_STEP_PIXELS)) {
    const [bar, cell] = [grid.barAt(beat), grid.cellAt(beat)];
    if (cell.end < view.startBeat || cell.start > view.endBeat) continue;
    const isOdd = Math.floor((beat - bar.start) / Math.max(bar.countBeats, 1) + 1e-6) % 2 === 1;
    const [left, right] = [cell.start, cell.end].map((edge) => Math.round(view.xOf(edge)));
    fillWith(surface, theme.colors[isOdd ? 'surface-3' : 'surface-4'], isOdd ? 0.7 : 0.75);
    for (const row of rows)
      surface.context.fillRect(left + 2, view.yOf(row) + 1, right - left - 3, view.rowHeight - 3);
  }
}

function paintNote(surface: Surface, roll: Roll, note: Note, isSelected: boolean, isStep: boolean): void {
  const { context, width: room } = surface;
  const { view, color } = roll;
  const { colors } = theme;
  const { start, end } = isStep
    ? roll.grid.cellAt(stepOf(roll, note))
    : { start: note.beat, end: note.beat + note.beats };
  const x = Math.max(-4, Math.round(view.xOf(start))) + (isStep ? 2 : 1);
  const width = Math.max(2, Math.min(room + 4, Math.round(view.xOf(end))) - x - Number(isStep));
  const [y, height] = [
    view.yOf(roll.rows.rowOf(note.key)) + Number(isStep),
    view.rowHeight - (isStep ? 3 : 1),
  ];
  const force = note.velocity / 127;
  fillWith(surface, isSelected ? colors.text : color);
  fillRounded(surface, x, y, width, height, 2.5);
  // A soft note is hollower than a hard one.
  const rim = isSelected && height > 8 && width > 5 ? 1.5 : 1;
  fillWith(surface, color);
  if (isSelected) fillRounded(surface, x + rim, y + rim, width - 2 * rim, height - 2 * rim, 1.5);
  fillWith(surface, colors['surface-1'], 0.85 * (1 - force) ** 1.2);
  fillRounded(surface, x + rim, y + rim, width - 2 * rim, height - 2 * rim, 1.5);
  fillWith(surface, force > 0.62 ? inksFor(color, colors).selectedText : colors.text);
  if (isStep && note.beat !== start)
    context.fillRect(Math.max(x, view.xOf(note.beat) + 1), y + 3, 1, height - 6);
  if (!isStep && !roll.isKit && width > NAME_PIXELS && height >= 10)
    context.fillText(roll.nameOf(note.key), Math.max(0, x) + 4, y + height / 2 + 0.5);
}

export function paintNotes(surface: Surface, roll: Roll): void {
  const { context } = surface;
  const { view, rows, grid } = roll;
  const isSteps = roll.showsSteps && grid.step * view.pixelsPerBeat >= LEAST_STEP_PIXELS;
  paintRows(surface, roll);
  if (isSteps) paintEmptySteps(surface, roll);
  paintLines(surface, roll, view.yOf(rows.keys.length), !isSteps);
  if (rollSettings.showsGhosts.value) paintGhosts(surface, roll);
  const [highest, lowest] = [rows.keyAt(view.rowAt(0)), rows.keyAt(view.rowAt(view.height))];
  const start = view.startBeat - grid.step;
  const groups = roll.notesInView.map((notes) => {
    const isCrowded =
      notes.length > 8 * MOST_DETAILED_NOTES && notes[notes.length - 8 * MOST_DETAILED_NOTES].beat > start;
    return isCrowded
      ? notes
      : notes.filter(({ key, beat, beats }) => key >= lowest && key <= highest && beat + beats > start);
  });
  const isDetailed = Math.max(groups[0].length, groups[1].length) <= MOST_DETAILED_NOTES;
  [context.font, context.textBaseline] = [SMALL_CANVAS_FONT, 'middle'];
  for (const [isSelected, notes] of groups.map((group, index) => [index === 1, group] as const)) {
    if (isDetailed) {
      for (const note of notes) paintNote(surface, roll, note, isSelected, isSteps);
      continue;
    }
    const runs = runFiller(surface, roll);
    fillWith(surface, isSelected ? theme.colors.text : roll.color);
    for (let index = 0; index < notes.length; index++) {
      const note = notes[index];
      runs.add(note.key, note.beat, note.beat + note.beats);
    }
    runs.finish();
  }
  paintUnheard(surface, roll);
}
