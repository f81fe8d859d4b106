// What lies behind the notes and the lane: rows, lines, and the dimming of what the clip does not play.
import type { Surface } from '../../controls/canvas.ts';
import { theme } from '../../controls/theme.svelte.ts';
import { isBlack } from '../../instruments/keys.ts';
import type { Bar } from '../grid.ts';
import type { Roll } from '../roll.svelte.ts';
import { rollSettings } from '../settings.ts';

const LEAST_LINE_PIXELS = 6;

export function shownRows({ view, rows }: Roll): number[] {
  const [first, last] = [view.rowAt(0), Math.min(rows.keys.length - 1, view.rowAt(view.height))];
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, index) => first + index);
}

/** Every bar in view, or every second, fourth and so on, so that they are at least so far apart. */
export function shownBars({ grid, view }: Roll, leastPixels: number): Bar[] {
  const [first, last] = [grid.barAt(view.startBeat).index, grid.barAt(view.endBeat).index];
  const wanted = (Math.max(1, last - first) * leastPixels) / view.width;
  const stride = 2 ** Math.max(0, Math.ceil(Math.log2(wanted)));
  const bars: Bar[] = [];
  for (let index = Math.floor(first / stride) * stride; index <= last; index += stride)
    bars.push(grid.bar(index));
  return bars;
}

/** The beats within the bars in view, every `stepOf(bar)`, if there is room for them. */
export function shownLines(
  roll: Roll,
  stepOf: (bar: Bar) => number,
  leastPixels = LEAST_LINE_PIXELS,
): number[] {
  return shownBars(roll, leastPixels).flatMap((bar) => {
    const step = stepOf(bar);
    const count =
      step * roll.view.pixelsPerBeat < leastPixels ? 0 : Math.ceil((bar.end - bar.start) / step - 1e-6);
    return Array.from({ length: count }, (_, index) => bar.start + index * step);
  });
}

export function fillWith({ context }: Surface, style: string, alpha = 1): void {
  context.fillStyle = style;
  context.globalAlpha = alpha;
}

/** Rows that invite a note are the lighter ones: the white keys, or the scale's. */
export function paintRows(surface: Surface, roll: Roll): void {
  const { context, width } = surface;
  const { view, rows, scale, isKit } = roll;
  const { colors } = theme;
  for (const row of shownRows(roll)) {
    const [key, y] = [rows.keys[row], view.yOf(row)];
    const isLight = isKit ? row % 2 === 0 : scale ? scale.has(key % 12) : !isBlack(key);
    fillWith(
      surface,
      colors[roll.showsSteps ? 'surface-1' : isLight ? 'surface-2' : 'surface-0'],
      isLight ? 1 : 0.5,
    );
    context.fillRect(0, y, width, view.rowHeight);
    if (scale && key % 12 === rollSettings.root.value) {
      fillWith(surface, colors.accent, 0.12);
      context.fillRect(0, y, width, view.rowHeight);
    }
    if (roll.showsSteps) continue;
    fillWith(surface, colors[!isKit && key % 12 === 0 ? 'line-strong' : 'line'], 0.6);
    context.fillRect(0, y + view.rowHeight - 1, width, 1);
  }
}

export function paintLines(surface: Surface, roll: Roll, height: number, hasCells = true): void {
  const { colors } = theme;
  const draw = (beats: readonly number[], style: string, alpha: number): void => {
    fillWith(surface, style, alpha);
    for (const beat of beats) surface.context.fillRect(Math.round(roll.view.xOf(beat)), 0, 1, height);
  };
  if (hasCells) {
    draw(
      shownLines(roll, () => roll.grid.step),
      colors.line,
      0.7,
    );
    draw(
      shownLines(roll, (bar) => bar.countBeats),
      colors['line-strong'],
      0.55,
    );
  }
  draw(
    shownBars(roll, 4 * LEAST_LINE_PIXELS).map(({ start }) => start),
    colors['text-muted'],
    0.45,
  );
}

export function paintUnheard(surface: Surface, { view, heard }: Roll): void {
  const { context, width, height } = surface;
  const [left, right] = [heard.start, heard.end].map((beat) => Math.round(view.xOf(beat)));
  fillWith(surface, theme.colors['surface-0'], 0.62);
  if (left > 0) context.fillRect(0, 0, Math.min(width, left), height);
  if (right < width) context.fillRect(Math.max(0, right + 1), 0, width, height);
}
