export const CANVAS_FONT = "500 11px 'Inter Variable', system-ui, sans-serif";
export const SMALL_CANVAS_FONT = CANVAS_FONT.replace('11px', '9px');

const MAX_MEASURED = 20_000;
const widths = new Map<string, number>();

function widthOf(context: CanvasRenderingContext2D, text: string): number {
  let width = widths.get(text);
  if (width === undefined) {
    if (widths.size > MAX_MEASURED) widths.clear();
    widths.set(text, (width = context.measureText(text).width));
  }
  return width;
}

/** Draws text in CANVAS_FONT, cut short if it does not fit. That is much faster than a clipping region. */
export function fillTextWithin(
  context: CanvasRenderingContext2D,
  text: string,
  x: number,
  y: number,
  room: number,
): void {
  let shown = text;
  let letters = text.length;
  while (widthOf(context, shown) > room) {
    letters = Math.min(letters - 1, Math.floor((letters * room) / widthOf(context, shown)));
    if (letters < 1) return;
    shown = `${text.slice(0, letters).replace(/[\ud800-\udbff]$/, '')}…`;
  }
  context.fillText(shown, x, y);
}
