import type { NumberParam } from '../effects/parameters.ts';

/** Past every range, and short of overflow. */
const MOST_OCTAVES = 64;

/** The depth of a frequency is in octaves, and any other in the parameter's own unit. */
export const isInOctaves = ({ unit }: Pick<NumberParam, 'unit'>): boolean => unit === 'Hz';

/** A typed depth such as `2 oct`, as a bare number. */
export const withoutOctaves = (text: string): string => text.replace(/\s*oct(aves?)?\.?\s*$/i, '');

export type ModulatedRange = Pick<NumberParam, 'unit' | 'min' | 'max'>;

/** What modulation makes of a parameter. It stops at the ends of its range, but an angle goes round its circle. */
export class ModulatedValue {
  value = 0;
  /** The sum of each depth times its modulator's output. */
  offset = 0;
  readonly isCircular: boolean;
  readonly #isInOctaves: boolean;
  readonly #min: number;
  readonly #max: number;

  constructor(range: ModulatedRange) {
    this.isCircular = range.unit === 'degrees' && range.max - range.min === 360;
    this.#isInOctaves = isInOctaves(range);
    this.#min = range.min;
    this.#max = range.max;
  }

  /** Moves `value` by `offset`. */
  shift(): void {
    if (this.#isInOctaves) this.value *= 2 ** Math.min(MOST_OCTAVES, this.offset);
    else this.value += this.offset;
    if (this.isCircular && (this.value < this.#min || this.value > this.#max))
      this.value -= 360 * Math.floor((this.value - this.#min) / 360);
    this.value = Math.min(this.#max, Math.max(this.#min, this.value));
  }
}

export function modulated(range: ModulatedRange, value: number, offset: number): number {
  const result = Object.assign(new ModulatedValue(range), { value, offset });
  result.shift();
  return result.value;
}

export type Bounds = readonly [lowest: number, highest: number];

/** All that a parameter can reach, from the bounds of its own value, and each depth with the bounds of its output. */
export function modulatedBounds(
  range: ModulatedRange,
  own: Bounds,
  terms: readonly { readonly depth: number; readonly bounds: Bounds }[],
): Bounds {
  const [down, up] = [Math.min, Math.max].map((pick) =>
    terms.reduce((sum, { depth, bounds }) => sum + pick(depth * bounds[0], depth * bounds[1]), 0),
  );
  const goesRound = own[0] + down < range.min || own[1] + up > range.max;
  if (goesRound && new ModulatedValue(range).isCircular) return [range.min, range.max];
  return [modulated(range, own[0], down), modulated(range, own[1], up)];
}
