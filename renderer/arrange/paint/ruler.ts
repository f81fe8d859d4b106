import type { Surface } from '../../controls/canvas.ts';
import { theme } from '../../controls/theme.svelte.ts';
import type { FrameRange } from '../../../engine/session/types.ts';
import { linesOf, type Grid } from '../grid.ts';
import { viewport } from '../viewport.svelte.ts';
import { CANVAS_FONT, SMALL_CANVAS_FONT } from './text.ts';

/** A bar that a change of metre cuts short may have no room for the next one's label. */
const LEAST_LABEL_PIXELS = 24;

function* visibleLines(grid: Grid): Generator<{ x: number; text?: string }> {
  let freeX = -Infinity;
  for (const { frame, isLabelled } of linesOf(grid, viewport.startFrame, viewport.endFrame)) {
    const x = Math.round(viewport.xOf(frame));
    const hasLabel = isLabelled && x >= freeX;
    if (hasLabel) freeX = x + LEAST_LABEL_PIXELS;
    yield { x, text: hasLabel ? grid.label(frame) : undefined };
  }
}

export function paintRuler({ context, height }: Surface, grid: Grid, range: FrameRange | null): void {
  const { colors } = theme;
  if (range) {
    const left = Math.max(0, viewport.xOf(range.start));
    context.fillStyle = colors['accent-soft'];
    context.fillRect(left, 0, Math.max(0, Math.min(viewport.width, viewport.xOf(range.end)) - left), height);
  }
  context.font = CANVAS_FONT;
  for (const { x, text } of visibleLines(grid)) {
    context.fillStyle = colors['line-strong'];
    context.fillRect(x, text ? 3 : height - 4, 1, height);
    context.fillStyle = colors.text;
    if (text) context.fillText(text, x + 4, 12);
  }
}

/** The other unit, in small print. */
export function paintSecondRuler({ context, height }: Surface, grid: Grid): void {
  const { colors } = theme;
  context.font = SMALL_CANVAS_FONT;
  for (const { x, text } of visibleLines(grid)) {
    if (!text) continue;
    context.fillStyle = colors['line-strong'];
    context.fillRect(x, 3, 1, height - 6);
    context.fillStyle = colors['text-muted'];
    context.fillText(text, x + 4, height - 4);
  }
}
