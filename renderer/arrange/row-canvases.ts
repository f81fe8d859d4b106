import { prepareCanvas, type Surface } from '../controls/canvas.ts';
import type { Row } from './rows.ts';

export interface RowsView {
  readonly startFrame: number;
  readonly framesPerPixel: number;
  readonly scrollTop: number;
  readonly width: number;
}

export interface RowPainter {
  /** All that a row's picture depends on, beside its size and the view. The values are compared by identity. */
  inputsOf(row: Row): readonly unknown[];
  paint(surface: Surface, row: Row): void;
}

interface Sheet {
  readonly canvas: HTMLCanvasElement;
  /** Null until it shows its row. */
  painted: { readonly view: RowsView; readonly inputs: readonly unknown[] } | null;
  /** Counts up, so that the row that has waited longest goes first. */
  turn: number;
}

/** How long painting may take in one screen frame. */
const BUDGET_MS = 2.5;

/**
 * A canvas for each visible row, so that an edit or a scroll repaints only the rows that it changes. When a frame has
 * no time for them all, the rest keep their old picture, moved and stretched into place, until a later frame.
 */
export class RowCanvases {
  readonly #parent: HTMLElement;
  readonly #askAgain: () => void;
  #sheets = new Map<string, Sheet>();
  #turnCount = 0;
  #spentMs = 0;
  #isBehind = false;
  #awaitsFrame = false;

  /** `askAgain` is called in a new frame while rows are waiting, and should lead to `show`. */
  constructor(parent: HTMLElement, askAgain: () => void) {
    this.#parent = parent;
    this.#askAgain = askAgain;
  }

  show(rows: readonly Row[], view: RowsView, painter: RowPainter): void {
    const placed = this.#sheetsFor(rows).sort((first, second) => first.sheet.turn - second.sheet.turn);
    const shared = [view.startFrame, view.framesPerPixel, view.width, devicePixelRatio];
    this.#isBehind = false;
    for (const { row, sheet } of placed) {
      const inputs = [...shared, row.height, ...painter.inputsOf(row)];
      const isStale = inputs.some((input, index) => input !== sheet.painted?.inputs[index]);
      if (isStale && this.#spentMs >= BUDGET_MS) this.#isBehind = true;
      else if (isStale) {
        const startMs = performance.now();
        const [width, height] = [view.width, row.height];
        painter.paint({ context: prepareCanvas(sheet.canvas, width, height), width, height }, row);
        Object.assign(sheet, { painted: { view, inputs }, turn: ++this.#turnCount });
        this.#spentMs += performance.now() - startMs;
      }
    }
    // Afterwards, because setting a canvas's font makes the browser work out every style that has changed.
    for (const { row, sheet } of placed) place(sheet, row, view);
    if (this.#awaitsFrame) return;
    this.#awaitsFrame = true;
    requestAnimationFrame(() => {
      this.#awaitsFrame = false;
      this.#spentMs = 0;
      if (this.#isBehind) this.#askAgain();
    });
  }

  /** A row that comes into view takes the canvas of one that has left. */
  #sheetsFor(rows: readonly Row[]): { row: Row; sheet: Sheet }[] {
    const keys = new Set(rows.map(({ key }) => key));
    const spare = [...this.#sheets].flatMap(([key, { canvas }]) => (keys.has(key) ? [] : canvas));
    const newCanvas = (): HTMLCanvasElement => this.#parent.appendChild(document.createElement('canvas'));
    const placed = rows.map((row) => ({
      row,
      sheet: this.#sheets.get(row.key) ?? { canvas: spare.pop() ?? newCanvas(), painted: null, turn: 0 },
    }));
    for (const canvas of spare) canvas.remove();
    this.#sheets = new Map(placed.map(({ row, sheet }) => [row.key, sheet]));
    return placed;
  }
}

function place({ canvas, painted }: Sheet, row: Row, view: RowsView): void {
  canvas.hidden = painted === null;
  if (painted === null) return;
  const { startFrame, framesPerPixel, width } = painted.view;
  const x = (startFrame - view.startFrame) / view.framesPerPixel;
  // On a whole pixel of the screen, or it would blur.
  const y = Math.round((row.top - view.scrollTop) * devicePixelRatio) / devicePixelRatio;
  Object.assign(canvas.style, {
    width: `${width}px`,
    height: `${row.height}px`,
    transform: `translate(${x}px, ${y}px) scaleX(${framesPerPixel / view.framesPerPixel})`,
  });
}
