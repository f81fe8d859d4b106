import { allocateFloat32, unscoped } from '../../kernels/memory.ts';
import { kaiser, sinc } from '../spectral/windows.ts';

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

/** How many arrays `designSincTables` gives. An effect may prepare more of its own after them. */
export const SINC_TABLE_COUNT = WIDENINGS.length;

const NOT_DESIGNED: readonly Float32Array[] = [];

let design: readonly Float32Array[] | undefined;
let tables: readonly SincTable[] | undefined;

/** One side of a windowed sinc, whose crossings are exactly 0. */
function makePrototype(): Float64Array {
  const points = (BASE_TAPS / 2) * POINTS_PER_CROSSING;
  const window = kaiser(8);
  return Float64Array.from({ length: points + 1 }, (_, point) =>
    point > 0 && point % POINTS_PER_CROSSING === 0
      ? 0
      : sinc(point / POINTS_PER_CROSSING) * window(point / points),
  );
}

function designRows(prototype: Float64Array, widening: number): Float32Array {
  const taps = BASE_TAPS * widening;
  const phases = POINTS_PER_CROSSING / widening;
  const rows = new Float32Array((phases + 1) * taps);
  for (let phase = 0; phase <= phases; phase++) {
    for (let tap = 0; tap < taps; tap++) {
      rows[phase * taps + tap] = prototype[Math.abs((tap - taps / 2 + 1) * phases - phase)] / widening;
    }
  }
  return rows;
}

/** The rows of every table. This is too slow for the audio thread, so effects do it as they are prepared. */
export function designSincTables(): readonly Float32Array[] {
  if (design !== undefined) return design;
  const prototype = makePrototype();
  return (design = WIDENINGS.map((widening) => designRows(prototype, widening)));
}

/** Loads the tables, once for each thread. A constructor calls it, so that processing never has to. */
export function sincTables(designed: readonly Float32Array[] = NOT_DESIGNED): readonly SincTable[] {
  return (tables ??= load(designed.length > 0 ? designed : designSincTables()));
}

function load(designed: readonly Float32Array[]): SincTable[] {
  return WIDENINGS.map((widening, index) => {
    const rows = unscoped(() => allocateFloat32(designed[index].length));
    rows.set(designed[index]);
    return { rows, taps: BASE_TAPS * widening, phases: POINTS_PER_CROSSING / widening };
  });
}

/** The table that removes what reading at `rate` would alias. At whole frames and rate 1 it is exact. */
export function sincTableFor(rate: number): SincTable {
  let index = 0;
  while (index < WIDENINGS.length - 1 && WIDENINGS[index] * 1.07 < Math.abs(rate)) index++;
  return sincTables()[index];
}
