import { appliesTo, type Param, type ParamSpecs, type ParamValues } from '../../engine/effects/parameters.ts';

export interface ParamGroup {
  /** Empty for the parameters that belong to no group. */
  readonly name: string;
  readonly params: readonly (readonly [name: string, spec: Param])[];
}

/** The controls that apply to these values, in groups that keep the order of the table. */
export function groupParams(specs: ParamSpecs, values: ParamValues): ParamGroup[] {
  const params = Object.entries(specs).filter(([, spec]) => appliesTo(spec, values) && !isDryWet(spec));
  const names = new Set(params.map(([, { group = '' }]) => group));
  return [...names].map((name) => ({ name, params: params.filter(([, { group = '' }]) => group === name) }));
}

const SHORTEST_ROW_PIXELS = 68;
const ROOMY_ROW_PIXELS = 96;

/** Two rows of controls as soon as they fit, and a third only where all three have room to spare. */
export function rowsIn(pixels: number): { rows: number; rowPixels: number } {
  const rows = pixels >= 3 * ROOMY_ROW_PIXELS ? 3 : pixels >= 2 * SHORTEST_ROW_PIXELS ? 2 : 1;
  return { rows, rowPixels: Math.min(ROOMY_ROW_PIXELS, Math.floor(pixels / rows)) };
}

/** The editor keeps an effect's dry/wet blend in its title bar, where it is always in the same place. */
export const isDryWet = (spec: Param): boolean => spec.kind === 'number' && spec.isDryWet === true;

/** How many cells a control takes in a row. */
export const spanOf = ({ kind }: Param): number => (kind === 'choice' || kind === 'file' ? 2 : 1);

/** The fewest columns in which a group's controls, kept in order, fit into `rows`. */
export function columnsFor({ params }: ParamGroup, rows: number): number {
  const spans = params.map(([, spec]) => spanOf(spec));
  for (let columns = Math.max(...spans); ; columns++) {
    let row = 1;
    let used = 0;
    for (const span of spans) {
      if (used + span > columns) [row, used] = [row + 1, 0];
      used += span;
    }
    if (row <= rows) return columns;
  }
}
