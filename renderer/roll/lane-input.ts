// The pointer and the keys in the lane under the notes.
import { SLACK_BEATS, inOrderOfBeat } from '../../engine/session/notes/parts.ts';
import type { ControlLane, Note } from '../../engine/session/notes/types.ts';
import { hasMod, shortcutOf } from '../commands/shortcuts.ts';
import { askWhole, changeVelocity, putCursor } from './actions.ts';
import { drag, type Pointer } from './drag.ts';
import { changeNotes, idsOf, inTurn } from './edits.ts';
import {
  fittedTo,
  isPedal,
  laneName,
  pointsOf,
  rangeOfLane,
  setPoints,
  slope,
  valueAt,
  type Point,
} from './lanes.ts';
import type { Roll } from './roll.svelte.ts';

/** Room above and below the values, so that both ends can be reached and seen. */
export const LANE_MARGIN = 5;
const REACH_PIXELS = 6;

function pointAt({ view, lane }: Roll, { x, y }: Pointer, height: number): Point {
  const { min, max } = rangeOfLane(lane);
  const share = (height - LANE_MARGIN - y) / (height - 2 * LANE_MARGIN);
  const isCentred = lane?.type === 'bend' && Math.abs(y - height / 2) <= 2;
  return { beat: view.beatAt(x), value: isCentred ? 0 : fittedTo(lane, min + share * (max - min)) };
}

/** It sets the notes that it passes. If it begins on a selected one, it sets only those. */
function drawVelocities(roll: Roll, press: PointerEvent, height: number): void {
  const reach = REACH_PIXELS / roll.view.pixelsPerBeat;
  const velocities = new Map<Note, number>();
  let notes: readonly Note[] | undefined;
  let last: Point | undefined;
  const after = (): Note[] => [...velocities].map(([note, velocity]) => ({ ...note, velocity }));
  drag(roll, press, {
    move(pointer) {
      const to = pointAt(roll, pointer, height);
      const from = last ?? to;
      const isPassed = ({ beat }: Note): boolean =>
        beat > Math.min(from.beat, to.beat) - reach && beat < Math.max(from.beat, to.beat) + reach;
      notes ??=
        roll.selectedNotes.length > 1 || roll.selectedNotes.some(isPassed)
          ? roll.selectedNotes
          : roll.clip.notes;
      if (pointer.event.shiftKey) velocities.clear();
      for (const note of notes.filter(isPassed)) {
        const share =
          Math.abs(to.beat - from.beat) < reach ? 1 : (note.beat - from.beat) / (to.beat - from.beat);
        velocities.set(
          note,
          fittedTo(null, from.value + Math.min(1, Math.max(0, share)) * (to.value - from.value)),
        );
      }
      if (!pointer.event.shiftKey || !last) last = to;
      roll.draft = { notes: after(), hidden: new Set(idsOf([...velocities.keys()])) };
      return `Velocity ${to.value}`;
    },
    end: () => changeNotes(roll, 'Change the velocity of', [...velocities.keys()], after()),
  });
}

/** Freely, or with Shift in a straight line. With Ctrl it erases. */
function drawControl(roll: Roll, lane: ControlLane, press: PointerEvent, height: number): void {
  const old = pointsOf(roll, lane);
  const erases = hasMod(press);
  const snaps = isPedal(lane) || lane.type === 'program';
  let [drawn, last]: [Point[], Point | undefined] = [[], undefined];
  const range = (): { start: number; end: number } => {
    const reach = erases ? REACH_PIXELS / roll.view.pixelsPerBeat : 0;
    return { start: Math.max(0, drawn[0].beat - reach), end: drawn[drawn.length - 1].beat + reach + 1e-6 };
  };
  drag(roll, press, {
    move(pointer) {
      const to = pointAt(roll, pointer, height);
      if (snaps) to.beat = Math.max(0, roll.grid.nearest(to.beat));
      const piece = slope(lane, last ?? to, to);
      const isOutside = ({ beat }: Point): boolean =>
        beat < piece[0].beat || beat > piece[piece.length - 1].beat;
      drawn = pointer.event.shiftKey ? piece : inOrderOfBeat([...drawn.filter(isOutside), ...piece]);
      if (!pointer.event.shiftKey || !last) last = to;
      const { start, end } = range();
      const kept = old.filter(({ beat }) => beat < start || beat >= end);
      roll.draft = {
        controls: inOrderOfBeat([...kept, ...(erases ? [] : drawn.map((point) => ({ ...lane, ...point })))]),
      };
      return erases ? 'Erase' : `${laneName(lane)} ${to.value}`;
    },
    async end() {
      if (!erases || roll.draft?.controls?.length !== old.length)
        await setPoints(roll, lane, range(), erases ? [] : drawn);
      roll.draft = null;
    },
  });
}

export function pressLane(roll: Roll, press: PointerEvent, height: number): void {
  if (press.button !== 0) return;
  if (roll.lane) drawControl(roll, roll.lane, press, height);
  else drawVelocities(roll, press, height);
}

/** What the keys would change, or undefined where there is no note. */
export const laneValue = (roll: Roll): number | undefined =>
  roll.lane
    ? valueAt(roll, roll.lane, roll.grid.cellAt(roll.cursor.beat).end - 1e-6)
    : roll.selectedNotes.at(0)?.velocity;

function walk(roll: Roll, direction: -1 | 1): void {
  const { cursor, grid, clip, lane } = roll;
  if (lane) return putCursor(roll, { ...cursor, beat: grid.beside(cursor.beat, direction) });
  const from = roll.selectedNotes.at(0);
  const index = from
    ? clip.notes.indexOf(from) + direction
    : clip.notes.findIndex(({ beat }) => beat >= cursor.beat);
  const note = clip.notes[index] as Note | undefined;
  if (!note) return;
  roll.select([note]);
  putCursor(roll, note);
}

function setValue(roll: Roll, valueOf: (value: number) => number): unknown {
  const { lane, grid, cursor } = roll;
  if (!lane) return roll.selectedNotes.length > 0 && changeVelocity(roll, valueOf);
  const { start, end } = grid.cellAt(cursor.beat);
  const point = { beat: Math.max(0, start), value: fittedTo(lane, valueOf(laneValue(roll) ?? 0)) };
  return setPoints(roll, lane, { start: point.beat, end }, [point]);
}

async function typeValue(roll: Roll): Promise<unknown> {
  const { min, max } = rangeOfLane(roll.lane);
  const old = laneValue(roll);
  const value = old === undefined ? null : await askWhole(laneName(roll.lane), old, min, max);
  return value !== null && setValue(roll, () => value);
}

/** Joins the point before the cursor to the value at it. */
function ramp(roll: Roll, lane: ControlLane): unknown {
  const { start, end } = roll.grid.cellAt(roll.cursor.beat);
  const from = pointsOf(roll, lane).findLast(({ beat }) => beat < start - SLACK_BEATS);
  if (!from) return roll.say('There is no earlier point to slope from');
  return setPoints(
    roll,
    lane,
    { start: from.beat, end },
    slope(lane, from, { beat: start, value: laneValue(roll) ?? 0 }),
  );
}

function erase(roll: Roll, lane: ControlLane): unknown {
  const { start, end } = roll.grid.cellAt(roll.cursor.beat);
  const hasAny = pointsOf(roll, lane).some(({ beat }) => beat >= start && beat < end);
  return hasAny
    ? setPoints(roll, lane, { start: Math.max(0, start), end }, [])
    : roll.say('No point is here');
}

/** It is a slider, and has a slider's keys. */
export function pressLaneKey(roll: Roll, event: KeyboardEvent): void {
  const { lane } = roll;
  const unit = lane?.type === 'bend' ? 128 : lane && isPedal(lane) ? 127 : 1;
  const by = (steps: number) => (): unknown => setValue(roll, (value) => value + steps * unit);
  const actions: Record<string, (() => unknown) | undefined> = {
    Left: () => walk(roll, -1),
    Right: () => walk(roll, 1),
    Up: by(1),
    Down: by(-1),
    PageUp: by(16),
    PageDown: by(-16),
    Enter: () => typeValue(roll),
    ...(lane && {
      'Shift+Enter': () => ramp(roll, lane),
      Delete: () => erase(roll, lane),
      Backspace: () => erase(roll, lane),
    }),
  };
  const action = actions[shortcutOf(event) ?? ''];
  if (!action) return;
  event.preventDefault();
  void inTurn(action);
}
