// The keys beside the notes, the ruler above them and the lane below.
import { CANVAS_FONT, SMALL_CANVAS_FONT, fillTextWithin } from '../../arrange/paint/text.ts';
import { clamp } from '../../../engine/dsp/units.ts';
import type { ControlLane } from '../../../engine/session/notes/types.ts';
import type { Surface } from '../../controls/canvas.ts';
import { theme } from '../../controls/theme.svelte.ts';
import { isBlack } from '../../instruments/keys.ts';
import { LANE_MARGIN } from '../lane-input.ts';
import { pointsOf, rangeOfLane, valueAt } from '../lanes.ts';
import type { Roll } from '../roll.svelte.ts';
import { fillWith, paintLines, paintUnheard, shownBars, shownLines, shownRows } from './backdrop.ts';

/** A piano looks the same in either theme. */
const PIANO = { white: '#dfe2e8', black: '#20242b', gap: '#9aa1ad', text: '#3a404a' };
const BLACK_KEY_SHARE = 0.58;

function paintPiano(
  surface: Surface,
  roll: Roll,
  lit: ReadonlySet<number>,
  pointed: number | undefined,
): void {
  const { context, width, height } = surface;
  const { view, rows } = roll;
  fillWith(surface, PIANO.white);
  context.fillRect(0, 0, width, height);
  [context.font, context.textAlign] = [SMALL_CANVAS_FONT, 'right'];
  const shown = shownRows(roll);
  for (const row of shown) {
    const [key, y] = [rows.keys[row], view.yOf(row)];
    const keyWidth = isBlack(key) ? Math.round(width * BLACK_KEY_SHARE) : width;
    fillWith(surface, PIANO.gap);
    if (isBlack(key)) context.fillRect(0, y + Math.floor(view.rowHeight / 2), width, 1);
    else if (key % 12 === 0 || key % 12 === 5) context.fillRect(0, y + view.rowHeight - 1, width, 1);
    fillWith(surface, PIANO.black);
    if (isBlack(key)) context.fillRect(0, y, keyWidth, view.rowHeight - 1);
    fillWith(surface, roll.color, lit.has(key) ? 1 : 0.4);
    if (lit.has(key) || key === pointed) context.fillRect(0, y, keyWidth, view.rowHeight - 1);
  }
  for (const row of shown.filter((other) => rows.keys[other] % 12 === 0 || rows.keys[other] === pointed)) {
    const isDark = isBlack(rows.keys[row]);
    fillWith(surface, isDark ? PIANO.white : PIANO.text);
    context.fillText(
      roll.nameOf(rows.keys[row]),
      width * (isDark ? BLACK_KEY_SHARE : 1) - 4,
      view.yOf(row + 0.5),
    );
  }
}

/** `pointed` is the key of the pointer or the cursor. */
export function paintKeys(
  surface: Surface,
  roll: Roll,
  lit: ReadonlySet<number>,
  pointed: number | undefined,
): void {
  const { context, width } = surface;
  const { view, rows } = roll;
  const { colors } = theme;
  context.textBaseline = 'middle';
  if (!roll.isKit && !rows.isFolded) return paintPiano(surface, roll, lit, pointed);
  context.font = CANVAS_FONT;
  for (const row of shownRows(roll)) {
    const [key, y] = [rows.keys[row], view.yOf(row)];
    fillWith(
      surface,
      lit.has(key) ? roll.color : colors[key === pointed ? 'surface-3' : 'surface-2'],
      lit.has(key) ? 0.5 : 1,
    );
    context.fillRect(0, y, width, view.rowHeight - 1);
    fillWith(surface, colors[key === pointed || lit.has(key) ? 'text' : 'text-muted']);
    if (view.rowHeight >= 10)
      fillTextWithin(context, roll.nameOf(key), 8, y + view.rowHeight / 2, width - 12);
  }
}

/** Bars are numbered as in the song. A band shows what the clip plays, with a handle at its end. */
export function paintRuler(surface: Surface, roll: Roll): void {
  const { context, width, height } = surface;
  const { view, grid, heard } = roll;
  const { colors } = theme;
  const [left, right] = [heard.start, heard.end].map((beat) =>
    clamp(Math.round(view.xOf(beat)), -20, width + 20),
  );
  fillWith(surface, roll.color, 0.2);
  context.fillRect(left, 0, right - left, height);
  fillWith(surface, roll.color);
  context.fillRect(left, height - 2, right - left, 2);
  [context.font, context.textBaseline] = [SMALL_CANVAS_FONT, 'middle'];
  fillWith(surface, colors['text-muted']);
  for (const beat of shownLines(roll, (bar) => bar.countBeats, 44)) {
    const [bar, x] = [grid.barAt(beat), Math.round(view.xOf(beat))];
    const count = Math.round((beat - bar.start) / bar.countBeats);
    if (count === 0 || x === right) continue;
    context.fillRect(x, height - 7, 1, 5);
    context.fillText(`${bar.index + 1}.${count + 1}`, x + 4, height / 2);
  }
  context.font = CANVAS_FONT;
  fillWith(surface, colors.text);
  for (const { index, start } of shownBars(roll, 48)) {
    const x = Math.round(view.xOf(start));
    context.fillRect(x, 3, 1, height - 5);
    context.fillText(`${index + 1}`, x + 5, height / 2);
  }
  fillWith(surface, roll.color);
  context.fill(new Path2D(`M${right + 1} 0v${height}h-2v-${height - 9}l-8 -9z`));
}

function yIn({ height }: Surface, lane: ControlLane | null, value: number): number {
  const { min, max } = rangeOfLane(lane);
  return Math.round(height - LANE_MARGIN - ((value - min) / (max - min)) * (height - 2 * LANE_MARGIN));
}

/** Where stems crowd, each column of pixels shows its highest. */
function paintVelocities(surface: Surface, roll: Roll): void {
  const { context, width, height } = surface;
  const { startBeat, pixelsPerBeat } = roll.view;
  for (const [index, notes] of roll.notesInView.entries()) {
    fillWith(surface, index === 1 ? theme.colors.text : roll.color);
    const highest = new Uint8Array(width);
    const hasHeads = notes.length < width || notes[notes.length - width].beat < startBeat;
    for (let place = 0; place < notes.length; place++) {
      const { beat, velocity } = notes[place];
      const x = ((beat - startBeat) * pixelsPerBeat + 0.5) | 0;
      if (x < 0 || x >= width) continue;
      if (velocity > highest[x]) highest[x] = velocity;
      if (hasHeads) context.fillRect(x, yIn(surface, null, velocity) - 1, 6, 3);
    }
    highest.forEach((velocity, x) => {
      if (velocity > 0)
        context.fillRect(x, yIn(surface, null, velocity), hasHeads && pixelsPerBeat > 16 ? 2 : 1, height);
    });
  }
}

function paintControl(surface: Surface, roll: Roll, lane: ControlLane): void {
  const { context, width } = surface;
  const { view } = roll;
  const rest = yIn(surface, lane, 0);
  let [x, y] = [-2, yIn(surface, lane, valueAt(roll, lane, -1))];
  const line = new Path2D();
  line.moveTo(x, rest);
  line.lineTo(x, y);
  const holdUntil = (next: number): void => {
    line.lineTo(x, y);
    line.lineTo((x = next), y);
  };
  for (const { beat, value } of roll.draft?.controls ?? pointsOf(roll, lane)) {
    const next = Math.round(view.xOf(beat));
    if (next > width) break;
    if (next > x) holdUntil(next);
    y = yIn(surface, lane, value);
  }
  holdUntil(width + 2);
  line.lineTo(x, rest);
  fillWith(surface, roll.color, 0.25);
  context.fill(line);
  [context.globalAlpha, context.strokeStyle, context.lineWidth] = [1, roll.color, 1.5];
  context.stroke(line);
}

export function paintLane(surface: Surface, roll: Roll): void {
  paintLines(surface, roll, surface.height);
  if (roll.lane) paintControl(surface, roll, roll.lane);
  else paintVelocities(surface, roll);
  paintUnheard(surface, roll);
}
