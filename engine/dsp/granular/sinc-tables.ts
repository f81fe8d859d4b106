import { allocateFloat32, unscoped } from '../../kernels/memory.ts';
import { sinc, windowFunction } from '../spectral/windows.ts';

/** A windowed sinc at `phases + 1` fractional positions. */
export interface SincTable {
  readonly rows: Float32Array;
  readonly taps: number;
  readonly phases: number;
}

const BASE_TAPS = 16;
const POINTS_PER_CROSSING = 480;
/** How far each table widens the sinc, which lowers its cutoff for faster reading. Each divides the points. */
const WIDENINGS = [1, 1.25, 1.5, 2, 2.5, 3, 4, 6, 8, 12, 16];

export const MAX_SINC_TAPS = BASE_TAPS * WIDENINGS[WIDENINGS.length - 1];
/** A read touches no frame further than this from its position. */
export const SINC_REACH_FRAMES = MAX_SINC_TAPS / 2;

let tables: readonly SincTable[] | undefined;

/** One side of a windowed sinc, whose crossings are exactly 0. */
function makePrototype(): Float64Array {
  const points = (BASE_TAPS / 2) * POINTS_PER_CROSSING;
  const window = windowFunction('kaiser', 8);
  return Float64Array.from({ length: points + 1 }, (_, point) =>
    point > 0 && point % POINTS_PER_CROSSING === 0
      ? 0
      : sinc(point / POINTS_PER_CROSSING) * window(0.5 + point / (2 * points)),
  );
}

function makeTable(prototype: Float64Array, widening: number): SincTable {
  const taps = BASE_TAPS * widening;
  const phases = POINTS_PER_CROSSING / widening;
  const rows = allocateFloat32((phases + 1) * taps);
  for (let phase = 0; phase <= phases; phase++) {
    for (let tap = 0; tap < taps; tap++) {
      rows[phase * taps + tap] = prototype[Math.abs((tap - taps / 2 + 1) * phases - phase)] / widening;
    }
  }
  return { rows, taps, phases };
}

/** Builds the tables, once for each thread. A constructor calls it, so that processing never has to. */
export function sincTables(): readonly SincTable[] {
  if (tables !== undefined) return tables;
  const prototype = makePrototype();
  return (tables = unscoped(() => WIDENINGS.map((widening) => makeTable(prototype, widening))));
}

/** The table that removes what reading at `rate` would alias. At whole frames and rate 1 it is exact. */
export function sincTableFor(rate: number): SincTable {
  let index = 0;
  while (index < WIDENINGS.length - 1 && WIDENINGS[index] * 1.07 < Math.abs(rate)) index++;
  return sincTables()[index];
}
