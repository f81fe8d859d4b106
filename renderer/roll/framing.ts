// Fitting the view to a clip, and steering it with the wheel.
import { clamp } from '../../engine/dsp/units.ts';
import type { Note } from '../../engine/session/notes/types.ts';
import { readWheel } from '../arrange/wheel.ts';
import { playhead } from '../state/playhead.svelte.ts';
import { playedBeatAt } from './grid.ts';
import type { Roll } from './roll.svelte.ts';

/** A clip opens whole unless its cells would be narrower than this, and too small to hit. */
const LEAST_CELL_PIXELS = { notes: 6, steps: 16 };
const MIDDLE_C = 60;

export function fitRows(roll: Roll, notes: readonly Note[] = roll.clip.notes, leastHeight = 9): void {
  const { rows, view } = roll;
  const named = roll.isKit || roll.showsSteps || rows.isFolded;
  const heights = named ? { min: 14, max: 32 } : { min: leastHeight, max: 14 };
  if (rows.keys.length * heights.min <= view.height) return view.showRows(0, rows.keys.length - 1, heights);
  const keys = notes.length > 0 ? [...new Set(notes.map(({ key }) => key))] : [roll.cursor.key];
  view.showRows(rows.nearestRowOf(Math.max(...keys)) - 1, rows.nearestRowOf(Math.min(...keys)) + 1, heights);
}

/** The selection, or else the whole clip. */
export function fit(roll: Roll): void {
  const notes = roll.selectedNotes;
  const end = notes.reduce((last, { beat, beats }) => Math.max(last, beat + beats), 0);
  roll.view.showBeats(notes.length > 1 ? { start: notes[0].beat, end } : roll.heard);
  fitRows(roll, notes.length > 1 ? notes : roll.clip.notes, 4);
}

export function showFirst(roll: Roll): void {
  const { view, grid, heard, clip } = roll;
  const mostBeats = (grid.step * view.width) / LEAST_CELL_PIXELS[roll.showsSteps ? 'steps' : 'notes'];
  const played = playedBeatAt(clip, grid.map.beatNear(Math.round(playhead.frame))) ?? heard.start;
  const next = clip.notes.find(({ beat }) => beat >= played)?.beat ?? played;
  const latest = Math.max(heard.start, heard.end - mostBeats);
  const start = clamp(grid.barAt(next).start, heard.start, latest);
  view.showBeats({ start, end: Math.min(start + mostBeats, Math.max(heard.end, grid.barAt(start).end)) });
  const shown = clip.notes.filter(({ beat }) => beat >= start && beat < view.endBeat);
  const key = shown.at(0)?.key ?? (roll.isKit ? Math.max(36, roll.rows.keyAt(Infinity)) : MIDDLE_C);
  roll.cursor = {
    beat: Math.max(0, grid.cellAt(start).start),
    key: roll.rows.keyAt(roll.rows.nearestRowOf(key)),
  };
  fitRows(roll, shown);
}

/** As on the timeline. `box` is that of the notes. */
export function steer({ view }: Roll, event: WheelEvent, box: DOMRect): void {
  event.preventDefault();
  const { x, y, factor } = readWheel(event);
  if (event.ctrlKey || event.metaKey) view.zoom(factor, Math.max(0, event.clientX - box.left));
  else if (event.altKey) view.zoomRows(-Math.sign(y), clamp(event.clientY - box.top, 0, box.height));
  else if (event.shiftKey) view.scrollBy(x || y, 0);
  else view.scrollBy(x, y);
}
